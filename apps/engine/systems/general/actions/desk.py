"""Commands about the drill rather than the railway. They are logged like any other."""

from random import Random

from pydantic import Field, JsonValue

from apps.engine.errors import SpecError
from apps.engine.kit.actions import EVERYONE, Action
from apps.engine.kit.fields import SeatId
from apps.engine.kit.judge import Judge
from apps.engine.kit.system import Kit
from apps.engine.systems.general.base import system
from apps.engine.units import from_seconds
from apps.engine.world.events import Arranged, Noted
from apps.engine.world.world import World


def _end(world: World) -> None:
    world.part(Judge).close_books()
    world.state.ending = "abandoned" if world.state.work_done_at is None else "completed"


@system.action
class StandDown(Action):
    """One seat signs off, and the drill goes on for the rest."""

    place: SeatId

    def apply(self, world: World, seat: str) -> None:
        world.emit(Noted(), f"{world.person(self.place)} signs off.", world.seats)
        if world.state.work_done_at is not None:
            world.part(Judge).call_in(self.place)


@system.action
class CloseDrill(Action):
    def apply(self, world: World, seat: str) -> None:
        world.emit(Noted(), "The drill is brought to an end.", world.seats)
        _end(world)


@system.action
class SignOff(Action):
    """End the drill. Before its goals are met, that abandons it."""

    roles = EVERYONE

    def apply(self, world: World, seat: str) -> None:
        StandDown(place=seat).apply(world, seat)
        _end(world)

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> None:
        return None


@system.action
class Occupy(Action):
    """Give a seat to a person, or back to a bot."""

    place: SeatId
    person: bool = True

    def apply(self, world: World, seat: str) -> None:
        state = world.state.seats[self.place]
        state.person = self.person
        if self.person:
            # Nothing that a person does is a scripted slip.
            state.slips_made = []
        holder = "A person" if self.person else "A bot"
        world.emit(Noted(), f"{holder} takes the seat of {world.call_sign(self.place)}.")
        world.stirred.add(self.place)


@system.action
class Inject(Action):
    fault: str
    values: dict[str, JsonValue] = Field(default={})
    delay_s: float = Field(0, ge=0, le=172_800)

    def impossible(self, world: World, seat: str) -> str | None:
        kind = world.part(Kit).happenings.get(self.fault)
        if kind is None:
            return f"There is no fault '{self.fault:.40}'."
        try:
            return kind.read(self.values).unknown(world)
        except SpecError as error:
            return f"Cannot inject that fault: {error.cause}."

    def apply(self, world: World, seat: str) -> None:
        world.emit(Arranged(), f"The assessor arranges a fault: {self.fault.replace('_', ' ')}.")
        world.schedule(from_seconds(self.delay_s), self.fault, self.values)


@system.action
class GiveSlip(Action):
    place: SeatId
    kind: str

    def impossible(self, world: World, seat: str) -> str | None:
        slip = world.part(Kit).slips.get(self.kind)
        if slip is None or world.role(self.place) not in slip.roles:
            return f"That seat has no slip '{self.kind:.40}'."
        return None

    def apply(self, world: World, seat: str) -> None:
        world.state.seats[self.place].slips_due.append(self.kind)
        summary = world.part(Kit).slips[self.kind].summary
        world.emit(
            Arranged(), f"The assessor gives {world.call_sign(self.place)} a slip. {summary}"
        )
