"""Opening a facility, admitting a train, and closing."""

from apps.engine.kit.findings import Broken, Excused, Findings, Owed, judged
from apps.engine.kit.phrases import Given, Told
from apps.engine.systems.ground.watching import Sightings
from apps.engine.systems.yard import events, readiness
from apps.engine.systems.yard.base import length, system
from apps.engine.systems.yard.effects.access import warning_of
from apps.engine.systems.yard.phrases import attending
from apps.engine.systems.yard.plan import OFF_THE_END, Plan
from apps.engine.systems.yard.spec import facility_of
from apps.engine.systems.yard.state import Locomotive, Shunting, YardCalls, locomotive_of
from apps.engine.world.world import World


def _opening_fault(world: World, seat: str) -> str | None:
    calls = world.part(YardCalls)
    if not calls.has(seat, attending.IntendToOpen.name):
        return "without telling control of the intention"
    if facility_of(world).access_to_attend and not calls.covers(seat, world.now):
        return "with no Yard Access Authority"
    is_told = calls.has(seat, attending.YardTraffic.name)
    return None if is_told else "without finding out what traffic was expected"


@system.rule("YA-10")
def opens_in_order(world: World, event: events.FacilityOpened) -> Findings:
    opened = f"{world.person(event.seat)} opened {facility_of(world).name}"
    fault = _opening_fault(world, event.seat)
    kept = f"{opened} with control told, and the traffic known."
    yield judged(event.seat, fault and f"{opened} {fault}.", kept)


@system.rule("YA-10")
def admits_only_in_charge(world: World, given: Given[attending.AdmitTrain]) -> Findings:
    if world.part(Shunting).attended_by != given.sender:
        text = f"{world.person(given.sender)} admitted a train without opening the facility."
        yield Broken(given.sender, text)


def _closing_fault(world: World, seat: str) -> str | None:
    calls = world.part(YardCalls)
    if left := list(readiness.unsecured_safeguards(Plan.of(world)).values()):
        return f"with {left[0]}"
    if not calls.has(seat, attending.IntendToClose.name):
        return "without telling control of the intention"
    is_held = seat in calls.access and not calls.access[seat].ended
    return "with the Yard Access Authority still open" if is_held else None


@system.rule("YA-10")
def closes_in_order(world: World, event: events.FacilityClosed) -> Findings:
    closed = f"{world.person(event.seat)} closed {facility_of(world).name}"
    fault = _closing_fault(world, event.seat)
    kept = f"{closed} with the running lines protected, and control told."
    yield judged(event.seat, fault and f"{closed} {fault}.", kept)


def _admitting_fault(
    world: World, one: Locomotive, given: Given[attending.AdmitTrain]
) -> str | None:
    plan, calls, said = Plan.of(world), world.part(YardCalls), given.phrase
    if said.road is None or not said.kmh:
        return "without giving the driver both a road and a speed"
    if said.road in plan.facility.roads and said.kmh > world.figure("facility_kmh"):
        return f"at {said.kmh} km/h, which is too fast for a facility"
    path, berth = plan.way_in(one, said.road), world.line.roads[said.road].berth
    if fault := readiness.line_fault(plan, one, path, said.road, None):
        return fault
    if berth and world.state.trains[one.train].length > berth.length - OFF_THE_END:
        return f"into {plan.name(said.road)}, which is too short for it"
    held = calls.access.get(given.sender)
    known = {*(held.others if held else ()), *calls.intentions.get(given.sender, {})}
    for seat in calls.holders(world.now, given.sender):
        if seat in known and not calls.has(given.sender, warning_of(one.train, said.road, seat)):
            return f"without warning {world.call_sign(seat)}"
    return readiness.trailing_fault(plan, path)


@system.rule("YA-11")
def admits_to_a_ready_road(world: World, given: Given[attending.AdmitTrain]) -> Findings:
    if (one := locomotive_of(world, given.receiver)) and one.shunter is None:
        admitted = f"{world.person(given.sender)} admitted {one.train}"
        fault = _admitting_fault(world, one, given)
        kept = f"{admitted} to a clear road, with the points set and everyone told."
        yield judged(given.sender, fault and f"{admitted} {fault}.", kept)


@system.rule("YA-11")
def owes_a_look(world: World, event: events.AdmittedTrainStood) -> Findings:
    if admission := world.part(Shunting).locomotives[event.train].admission:
        text = f"{world.person(admission.by)} never made sure that {event.train} was complete."
        yield Owed(admission.by, f"complete:{event.train}", text, world.period("yard_promptly_s"))


def _report_fault(world: World, told: Told[attending.ReportAdmitted]) -> str | None:
    train, at = world.state.trains[told.phrase.train], world.spot_of(told.sender)
    seen = world.part(Sightings).of(told.sender, train.number)
    is_beside = at is not None and abs(train.tail(world.now) - at) <= length(world, "arms_reach_m")
    if not ((seen and seen.gone_by) or is_beside):
        return "without having seen its last vehicle"
    if told.phrase.state == "complete" and not train.end_marker:
        return "as complete, when it had no end marker"
    return None


@system.rule("YA-11")
def sees_it_arrive_complete(world: World, told: Told[attending.ReportAdmitted]) -> Findings:
    one = world.part(Shunting).locomotives.get(told.phrase.train)
    if one is None or one.admission is None:
        return
    reported = f"{world.person(told.sender)} reported {one.train} in"
    fault = _report_fault(world, told)
    yield Excused(f"complete:{one.train}")
    yield judged(
        told.sender, fault and f"{reported} {fault}.", f"{reported}, having seen its rear."
    )
