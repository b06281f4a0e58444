"""The horn code that fits."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.lineside import gangs, horn
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.hazards import PERSON
from apps.engine.systems.lineside.shunting import is_shunt
from apps.engine.systems.lineside.signs import CROSSING
from apps.engine.units import Mm, from_metres
from apps.engine.world.events import MarkerReached, Started
from apps.engine.world.world import World

_CODE_FOR: Final[dict[str, horn.Code]] = {CROSSING: horn.FOR_A_CROSSING, PERSON: horn.WARNING}


def _wrong_code(number: str, what: str, sounded: list[horn.Code], due: horn.Code) -> str | None:
    if due in sounded:
        return None
    gave = horn.BLASTS[sounded[-1]] if sounded else "nothing"
    return f"{number} sounded {gave} for {what}, where the code is {horn.BLASTS[due]}."


@system.rule("DR-03")
def sounds_on_the_approach(world: World, event: MarkerReached) -> Findings:
    train, marker = world.state.trains[event.train], world.state.markers[event.marker]
    if event.kind in _CODE_FOR and not is_shunt(train):
        sounded, due = horn.sounded_for(world, train, marker.at), _CODE_FOR[event.kind]
        what = marker.what
    elif event.kind == gangs.HANDSIGNALLER and not is_shunt(train):
        sounded = horn.sounded_for(world, train, marker.at)
        what, due = "a worksite", horn.FOR_A_WORKSITE
        if due not in sounded and world.now - marker.since < world.period("handsignal_wait_s"):
            # The handsignaller may only just have stepped out.
            return
    elif event.kind == gangs.GANG:
        sounded = gangs.sounded_at(world, train, gangs.gangs(world)[marker.id])
        what, due = "a worksite", horn.FOR_A_WORKSITE
        if not sounded:
            # Silence at a gang whistle sign is a breach of that sign's own duty.
            return
    else:
        return
    kept = f"{train.number} sounded {horn.BLASTS[due]} for {what}."
    yield judged(world.driver(train.number), _wrong_code(train.number, what, sounded, due), kept)


def _to_be_warned(world: World) -> Iterator[tuple[str, Mm]]:
    for marker in world.state.markers.values():
        if marker.kind in {CROSSING, PERSON, gangs.GANG} and marker.visible:
            yield marker.what, marker.at
    for occupant in world.state.occupants.values():
        if occupant.kind == "workgroup":
            yield from ((occupant.what, end) for end in occupant.extent(world.now))


@system.rule("DR-03")
def sounds_before_moving(world: World, event: Started) -> Findings:
    train, driver = world.state.trains[event.train], world.driver(event.train)
    warned = horn.last_warned_of_moving(world, train)
    if warned is not None and world.now - warned <= world.period("horn_before_moving_s"):
        yield Kept(driver, f"{train.number} gave one short blast before it moved.")
    elif not is_shunt(train):
        reach = from_metres(world.figure("horn_nearby_m"))
        for what, at in _to_be_warned(world):
            if 0 <= train.distance_to(at, world.now) <= reach:
                yield Broken(
                    driver, f"{train.number} moved off close to {what} with no short blast."
                )
                return


@system.rule("DR-03")
def sounds_no_code_that_misleads(world: World, event: horn.HornSounded) -> Findings:
    """A horn may be tested at a stand, and a warning or acknowledgement fits anywhere."""
    train = world.state.trains[event.train]
    if not train.moving or event.code not in {horn.FOR_A_CROSSING, horn.FOR_A_WORKSITE}:
        return
    markers = world.state.markers.values()
    if event.code == horn.FOR_A_CROSSING:
        what, spots = "road crossing", [m.at for m in markers if m.kind.endswith("crossing")]
    else:
        on_foot = (world.spot_of(seat.id) for seat in world.seats.values() if seat.role in ON_FOOT)
        what, spots = (
            "worksite",
            [m.at for m in markers if m.kind in {gangs.GANG, gangs.HANDSIGNALLER}],
        )
        spots += [spot for spot in on_foot if spot is not None]
        spots += [one.head(world.now) for one in world.state.occupants.values()]
    reach = 2 * world.line.signal_sighting + gangs.sign_distance(world)
    if not any(abs(train.distance_to(at, world.now)) <= reach for at in spots):
        message = f"{train.number} sounded the code for a {what} with none anywhere near."
        yield Broken(world.driver(train.number), message, f"{train.number} {what} {train.trip}")
