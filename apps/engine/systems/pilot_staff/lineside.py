"""Signs on the ground, level crossings, and work on the track."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Final

from pydantic import Field

from apps.engine.kit.actions import Action
from apps.engine.kit.fields import one_of
from apps.engine.systems.circuits.detection import CROSSING
from apps.engine.systems.circuits.routes import STOP
from apps.engine.systems.pilot_staff import blanks, terms
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Sign, book_of
from apps.engine.units import METRE, Mm, from_metres, km_words
from apps.engine.world import events, rolling
from apps.engine.world.lineside import Marker
from apps.engine.world.picture import Sketched
from apps.engine.world.world import World

SHUNTING_LIMIT: Final = "shunting_limit"
WORKSITE: Final = "worksite"
_ARMS_LENGTH: Final[Mm] = 20 * METRE


@system.state
@dataclass(slots=True)
class PilotSigns:
    standing: dict[str, Sign] = field(default_factory=dict)


@dataclass(frozen=True)
class PilotSignPlaced(events.Event):
    seat: str
    kind: str


def marker_of(world: World, sign: Sign) -> Marker:
    what = f"the {terms.SIGNS[sign.kind]} at {km_words(sign.at)}"
    shows = {
        "stop_sign": STOP,
        "block_post": STOP,
        "speed_sign": f"{world.line.turnout_kmh} km/h",
    }.get(sign.kind, "")
    return Marker(sign.id, sign.kind, what, sign.at, sign.line, sign.facing, shows)


def put_up(world: World, sign: Sign) -> None:
    world.part(PilotSigns).standing[sign.id] = sign
    world.place(marker_of(world, sign))


def signs_beside(world: World, seat: str) -> list[Sign]:
    spot, standing = world.spot_of(seat), world.part(PilotSigns).standing.values()
    return [sign for sign in standing if spot is not None and abs(sign.at - spot) <= _ARMS_LENGTH]


@system.action
class PlacePilotSign(Action):
    """Where the handsignaller is standing. It takes the place of one like it on that spot."""

    roles = ("handsignaller",)
    kind: blanks.SignChoice = Field(title="Sign")
    line: blanks.LineChoice
    facing: blanks.Facing = Field(title="For trains running")
    side: blanks.SideChoice = Field(title="On their")
    light: Annotated[terms.Light, one_of(**terms.LIGHTS)] = Field("none", title="With")

    def impossible(self, world: World, seat: str) -> str | None:
        return "You are still on your way." if world.spot_of(seat) is None else None

    def apply(self, world: World, seat: str) -> None:
        at = world.spot_of(seat) or 0
        sign = Sign(self.kind, self.line, at, self.facing, self.side, self.light, seat, up=True)
        text = (
            f"{world.person(seat)} places a {terms.SIGNS[self.kind]} at {km_words(at)} on the"
            f" {world.line.roads[self.line].name}, on the {self.side} of {self.facing.title()}"
            f" trains, with {terms.LIGHTS[self.light]}."
        )
        world.emit(PilotSignPlaced(seat, self.kind), text, [seat])
        put_up(world, sign)


@system.action
class LiftPilotSign(Action):
    roles = ("handsignaller",)
    kind: blanks.SignChoice = Field(title="Sign")

    def impossible(self, world: World, seat: str) -> str | None:
        if not any(sign.kind == self.kind for sign in signs_beside(world, seat)):
            return "There is no such sign where you are standing."
        return None

    def apply(self, world: World, seat: str) -> None:
        beside = [sign for sign in signs_beside(world, seat) if sign.kind == self.kind]
        for sign in [sign for sign in beside if sign.worker == seat] or beside:
            del world.part(PilotSigns).standing[sign.id]
            world.lift(sign.id)
        text = f"{world.person(seat)} takes down the {terms.SIGNS[self.kind]}."
        world.emit(events.Noted(), text, [seat])


@system.action
class EndWorksite(Action):
    """Bring the workgroup off the track, and give the worksite up."""

    roles = ("protection_officer",)

    def impossible(self, world: World, seat: str) -> str | None:
        area = world.state.board.areas.get(f"{WORKSITE}-{seat}")
        return None if area and area.ended is None else "You have no worksite."

    def apply(self, world: World, seat: str) -> None:
        name = f"{WORKSITE}-{seat}"
        world.state.board.areas[name].ended = world.now
        if name in world.state.occupants:
            rolling.take_off(world, name)
        text = f"{world.person(seat)} brings the workgroup off the track, and ends the work."
        world.emit(events.Noted(), text, [seat])


@system.reaction
def cross_the_road(world: World, event: events.MarkerReached) -> None:
    """A crossing's track circuits give their warning only for the right running direction."""
    train, marker = world.state.trains[event.train], world.state.markers.get(event.marker)
    if event.kind != CROSSING or marker is None:
        return
    if world.line.roads[train.road].runs in {None, train.direction}:
        return
    spots = (world.spot_of(seat) for seat in world.in_role("handsignaller"))
    reach = from_metres(world.figure("at_post_m"))
    is_guarded = any(spot is not None and abs(spot - marker.at) <= reach for spot in spots)
    road = "held by the handsignaller" if is_guarded else "given no warning"
    text = f"{train.number} runs over {marker.what}, with road traffic {road}."
    world.emit(events.Noted(), text, [world.driver(train.number)])


@system.reaction
def draw_what_was_ordered(world: World, event: Sketched) -> None:
    if event.seat is None or world.role(event.seat) == "driver":
        return
    book, drawn = book_of(world, event.seat), event.picture
    seen = {marker.id for marker in drawn.markers}
    drawn.markers = [
        *drawn.markers,
        *(
            replace(marker_of(world, sign), shows="reported up" if sign.up else "ordered")
            for sign in book.signs
            if sign.id not in seen
        ),
    ]
    drawn.people = {w: post.at for w, post in book.posts.items() if post.ready} | drawn.people
