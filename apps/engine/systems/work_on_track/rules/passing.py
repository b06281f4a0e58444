"""A train going by: on the adjacent line, or through a worksite on a handsignal."""

from apps.engine.kit.findings import Broken, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Phrase, Said, Told
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.granting import LIMIT, limited_by
from apps.engine.systems.work_on_track.panels import adjacent_work
from apps.engine.systems.work_on_track.phrases.crews import AllClear, RequestAllClear
from apps.engine.systems.work_on_track.sitework import HANDSIGNAL, out_on_track
from apps.engine.systems.work_on_track.spec import job_of, officers
from apps.engine.systems.work_on_track.state import HandsignalShown, WorkBegun, party_of
from apps.engine.world.events import MarkerReached
from apps.engine.world.world import World


def _still_working(world: World, officer: str) -> str | None:
    """Machines may stand on their own line, so long as they have stopped."""
    machines = job_of(world, officer).machines
    things = (one for one in out_on_track(world, officer) if one.kind != "obstruction")
    return next((one.what for one in things if one.moving or one.id not in machines), None)


@system.rule("TA-08")
def owes_the_crew_an_answer(world: World, told: Told[RequestAllClear]) -> Findings:
    access = party_of(world, told.receiver).access
    if access and access.held.berth(world.line):
        message = f"{world.person(told.receiver)} left {world.call_sign(told.sender)} unanswered."
        key = f"answer {told.receiver}:{told.sender}"
        yield Owed(told.receiver, key, message, world.period("promptly_s"), renew=False)


@system.rule("TA-08")
def keeps_in_touch(world: World, said: Said[Phrase]) -> Findings:
    if said.sender in officers(world) and world.role(said.receiver) == "driver":
        yield Excused(f"answer {said.sender}:{said.receiver}")


@system.rule("TA-08")
def gives_the_all_clear_truly(world: World, told: Told[AllClear]) -> Findings:
    access = party_of(world, told.sender).access
    if access and access.held.berth(world.line):
        gave = f"{world.person(told.sender)} gave {world.call_sign(told.receiver)} the all clear"
        still = _still_working(world, told.sender)
        fault = f"{gave} with {still} still on the track." if still else None
        yield judged(told.sender, fault, f"{gave} once everyone was in a safe place.")


@system.rule("TA-08")
def stays_clear_for_the_train(world: World, event: WorkBegun) -> Findings:
    party = party_of(world, event.seat)
    if event.road and party.all_clear and party.access and party.access.held.berth(world.line):
        went = f"{world.person(event.seat)} started {event.what} again"
        yield Broken(event.seat, f"{went} before {party.all_clear[0]} had gone by.")


@system.rule("TA-08")
def passes_only_on_the_all_clear(world: World, event: MarkerReached) -> Findings:
    access = limited_by(world, event.marker) if event.kind == LIMIT else None
    works = adjacent_work(world, event.train) if access else []
    for work in (work for work in works if access and work.officer == access.officer):
        driver, place = world.driver(event.train), world.line.name_of(work.location)
        passed = f"{event.train} came up to the track force at {place}"
        fault = None if work.all_clear else f"{passed} without the all clear."
        yield judged(driver, fault, f"{passed} only after the all clear.")
        yield Excused(f"answer {work.officer}:{driver}")


@system.rule("AS-08")
def signals_a_train_on_truly(world: World, event: HandsignalShown) -> Findings:
    if event.show == "proceed":
        # Equipment left behind is the officer's to find before a train is let through.
        still = next((thing.what for thing in out_on_track(world, event.seat)), None)
        gave = f"{world.person(event.seat)} had a proceed handsignal shown"
        fault = f"{gave} with {still} on the track." if still else None
        yield judged(event.seat, fault, f"{gave} only once the track was clear.")


@system.rule("AS-04")
def enters_only_on_a_handsignal(world: World, event: MarkerReached) -> Findings:
    access = limited_by(world, event.marker) if event.kind == HANDSIGNAL else None
    party = party_of(world, access.officer) if access else None
    if party and party.handsignal == "proceed":
        yield Kept(world.driver(event.train), f"{event.train} entered a worksite on a handsignal.")
    elif party and event.train not in party.sprung_on:
        yield Broken(world.driver(event.train), f"{event.train} passed a stop handsignal.")
