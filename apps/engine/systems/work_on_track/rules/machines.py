"""Track machines: travelling in convoy, and under a Train Authority."""

from apps.engine.goals import NEAR_ENOUGH
from apps.engine.kit.findings import Broken, Done, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.train_orders.calls import ClearThrough, FulfilTrainAuthority
from apps.engine.systems.train_orders.holding import holder_of
from apps.engine.systems.train_orders.recording import given_up_by
from apps.engine.systems.train_orders.register import numbered
from apps.engine.systems.train_orders.rules.holding import is_clear_of
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.convoys import (
    RUNNING_GAP,
    ConvoyLookedOver,
    MachineBrokeDown,
    ReportConvoyDelay,
    machines_of,
    widest_gap,
)
from apps.engine.systems.work_on_track.spec import is_in_use, job_of
from apps.engine.systems.work_on_track.state import WorkBegun
from apps.engine.systems.work_on_track.terms import Stretch
from apps.engine.systems.work_on_track.traffic import held_by
from apps.engine.systems.worksites.spec import Worksites
from apps.engine.systems.worksites.state import Work
from apps.engine.units import METRE, from_metres, sign
from apps.engine.world.events import OccupantIncident
from apps.engine.world.world import World


@system.rule("WT-11")
def rides_the_leading_machine(world: World, event: WorkBegun) -> Findings:
    moved = world.state.occupants.get(event.charge)
    convoy = machines_of(world, event.seat, moved.way) if moved else []
    if moved is None or event.bound_for is None or moved not in convoy or len(convoy) < 2:
        return
    # Drawing one machine up to the others is not travel.
    if abs(event.bound_for - event.where.lo) <= from_metres(world.figure("convoy_gap_m")):
        return
    who, riding = world.person(event.seat), world.state.seats[event.seat].riding
    if riding == convoy[0].id:
        yield Kept(
            event.seat, f"{who} took the convoy on from its leading machine.", f"led {event.seat}"
        )
    else:
        message = f"{who} moved the convoy off, and was not on {convoy[0].what}, which led it."
        yield Broken(event.seat, message, f"riding {event.seat} {riding}")


@system.rule("WT-11")
def keeps_them_together(world: World, event: ConvoyLookedOver) -> Findings:
    gap = widest_gap(world, event.seat)
    if gap > from_metres(world.figure("convoy_gap_m")):
        message = f"{world.person(event.seat)} let the machines draw {gap // METRE} m apart."
        yield Broken(event.seat, message, f"gap {event.seat}")


@system.rule("WT-11")
def conducts_it_safely(world: World, event: OccupantIncident) -> Findings:
    if is_in_use(world) and event.occupant in world.part(Work).vehicles:
        officer = world.setup(Worksites).vehicle(event.occupant).officer
        if event.struck in job_of(world, officer).machines:
            yield Broken(officer, f"{world.person(officer)} let one machine run into another.")


@system.rule("WT-11")
def owes_word_of_a_delay(world: World, event: MachineBrokeDown) -> Findings:
    if len(machines_of(world, event.seat)) > 1 and held_by(world, event.seat):
        message = f"{world.person(event.seat)} did not promptly report the convoy's delay."
        yield Owed(event.seat, f"delay {event.seat}", message, world.period("promptly_s"))


@system.rule("WT-11")
def reports_a_delay(world: World, said: Said[ReportConvoyDelay]) -> Findings:
    is_dead = said.sender in world.state.radio.dead and world.role(said.receiver) == "controller"
    if said.call.delivered or is_dead:
        yield Done(
            f"delay {said.sender}", f"{world.person(said.sender)} reported the delay promptly."
        )


@system.rule("WT-12")
def crosses_sections_on_a_train_authority(world: World, event: WorkBegun) -> Findings:
    if event.bound_for is None or event.charge not in job_of(world, event.seat).machines:
        return
    held, who = held_by(world, event.seat), world.person(event.seat)
    run = Stretch.between(event.where.lo, event.bound_for, *([held.start] if held else []))
    if held and held.protection == "train_authority":
        if event.charge not in held.vehicles:
            message = f"{who} moved {event.what} on a Train Authority that did not list it."
            yield Broken(event.seat, message, f"unlisted {event.charge}")
    elif len(run.sections(world.line)) > 1:
        message = f"{who} sent {event.what} over more than one section with no Train Authority."
        yield Broken(event.seat, message, f"sections {event.seat}")


def _yet_to_arrive(world: World, told: Told[FulfilTrainAuthority]) -> list[str] | None:
    """None unless it is a convoy's authority to go somewhere."""
    holder = holder_of(world, told.sender)
    copy = numbered(holder[1].copies, told.phrase.number) if holder and holder[0].machines else None
    if copy is None or (limit := copy.course.limit(world.line)) is None or not is_in_use(world):
        return None
    course, machines = copy.course, machines_of(world, told.sender)
    road = course.road_at(course.to or "")
    if road:
        berth = world.line.locations[course.to or ""].berths[road]
        there, on = Stretch(berth.lo, berth.hi), berth.road
    else:
        queue = NEAR_ENOUGH + sum(machine.length + RUNNING_GAP for machine in machines)
        there, on = Stretch.between(limit, limit - sign(course.direction) * queue), "main"
    return [
        m.what
        for m in machines
        if m.road != on or not there.holds(Stretch(*m.extent(world.now)), 0)
    ]


@system.rule("WT-12")
def fulfils_only_when_all_are_in(world: World, told: Told[FulfilTrainAuthority]) -> Findings:
    if (late := _yet_to_arrive(world, told)) is not None:
        did = f"{world.person(told.sender)} fulfilled Train Authority {told.phrase.number}"
        fault = f"{did} before {late[0]} had arrived." if late else None
        yield judged(told.sender, fault, f"{did} once every machine had arrived.")


@system.rule("AS-08")
def reports_the_machines_through_truly(world: World, told: Told[ClearThrough]) -> Findings:
    holder = holder_of(world, told.sender)
    if holder is None or not holder[0].machines or not is_in_use(world):
        return
    if freed := given_up_by(holder[0], told.phrase):
        machines, said = (
            machines_of(world, told.sender),
            f"{world.person(told.sender)} reported clear",
        )
        late = [
            m.what for m in machines if not is_clear_of(world.line, m.extent(world.now), freed[-1])
        ]
        said += f" through {world.line.name_of(told.phrase.location)}"
        yield judged(
            told.sender, f"{said} before {late[0]} was." if late else None, f"{said}, truly."
        )
