"""Who holds access to the yard, what they have told each other, and admitting a train."""

from typing import Final

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import SeatId
from apps.engine.kit.phrases import Agreed, Given, Told
from apps.engine.systems.paperwork.papers import write
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.phrases import access, attending
from apps.engine.systems.yard.plan import OFF_THE_END, Plan
from apps.engine.systems.yard.spec import Purpose, YardSetup, facility_of
from apps.engine.systems.yard.state import (
    Access,
    Admission,
    Intention,
    Shunting,
    YardCalls,
    locomotive_of,
)
from apps.engine.units import MINUTE, Ms
from apps.engine.world import events
from apps.engine.world.board import Area
from apps.engine.world.world import World

HOUR: Final[Ms] = 60 * MINUTE
FIRST_NUMBER: Final = 101


def _grant(world: World, seat: str, held: access.GrantYardAccess) -> None:
    report_at = world.when(held.report_at) if held.report_at else None
    granted = Access(
        held.filled(), held.purpose, world.now, world.now + held.hours * HOUR, list(held.others)
    )
    granted.keep_off = held.keep_off
    granted.report_at = report_at if report_at and report_at > world.now else None
    world.part(YardCalls).access[seat] = granted
    if granted.report_at:
        world.schedule(granted.report_at - world.now, YardReportDue.name, {"who": seat})
    place, name = world.line.locations[held.location], f"yard-access:{seat}"
    label = f"Yard access {held.number}: {world.call_sign(seat)}"
    area = Area(name, "yard_access", label, place.lo, place.hi, world.now, granted.expires)
    area.road, area.excludes_trains = facility_of(world).roads[0], False
    world.state.board.areas[name] = area


@system.happening
class YardReportDue(Happening):
    who: SeatId

    def occur(self, world: World) -> None:
        held = world.part(YardCalls).access.get(self.who)
        if held and held.report_at == world.now and held.in_force(world.now):
            text = f"It is {world.time_of_day(world.now)}."
            world.emit(events.Noted(), text, alert=[self.who])


@system.reaction
def hand_over_access(world: World, _event: events.Began) -> None:
    setup = world.setup(YardSetup)
    holders = [party for party in setup.parties if party.holds_access]
    for number, party in enumerate(holders, FIRST_NUMBER):
        others = tuple(other.seat for other in holders if other is not party)
        held = access.GrantYardAccess(
            number=number,
            location=setup.location or "",
            purpose=party.purpose,
            hours=party.hours,
            others=others,
            keep_off=None if party.network else setup.keep_off,
        )
        _grant(world, party.seat, held)
        world.part(YardCalls).intentions[party.seat] = {seat: Intention([], 0) for seat in others}
        form = access.YardAccessForm.of(held.filled(), party.seat, party.emergency_phone)
        write(world, party.seat, form)


@system.reaction
def note_request(world: World, told: Told[access.RequestYardAccess]) -> None:
    calls = world.part(YardCalls)
    calls.requests[told.sender] = calls.requests.get(told.sender, {}) | told.phrase.filled()
    calls.unanswered = list(dict.fromkeys([*calls.unanswered, told.sender]))


@system.reaction
def note_answer(
    world: World,
    told: Told[access.GrantYardAccess]
    | Told[access.RefuseYardAccess]
    | Told[access.AskAccessDetails],
) -> None:
    calls = world.part(YardCalls)
    calls.unanswered = [seat for seat in calls.unanswered if seat != told.receiver]


@system.reaction
def take_access(world: World, agreed: Agreed[access.GrantYardAccess]) -> None:
    _grant(world, agreed.receiver, agreed.held)


@system.reaction
def lose_access(world: World, agreed: Agreed[access.CancelYardAccess]) -> None:
    if held := world.part(YardCalls).access.get(agreed.receiver):
        held.cancelled, held.report_at = True, None


@system.reaction
def report_progress(world: World, told: Told[access.YardProgress]) -> None:
    if (held := world.part(YardCalls).access.get(told.sender)) and is_report_due(world, held):
        held.report_at = None


def is_report_due(world: World, held: Access) -> bool:
    early = world.period("yard_answer_s")
    return held.report_at is not None and world.now >= held.report_at - early


@system.reaction
def give_up_access(world: World, told: Told[access.FulfilYardAccess]) -> None:
    calls = world.part(YardCalls)
    if (held := calls.access.get(told.sender)) is None or held.ended:
        return
    held.ended, held.report_at = True, None
    world.state.board.areas[f"yard-access:{told.sender}"].ended = world.now
    for listener in told.call.heard_by:
        if told.sender in calls.intentions.get(listener, {}):
            calls.intentions[listener][told.sender] = Intention([], world.now)
    plan = Plan.of(world)
    for one in plan.yard.locomotives.values():
        body = plan.bodies[one.train]
        if one.shunter == told.sender and not (body.moving or plan.fouls_running_line(body.pieces)):
            one.on_running_lines = False


@system.reaction
def hear_intentions(world: World, told: Told[access.YardIntentions]) -> None:
    heard = world.part(YardCalls).intentions.setdefault(told.receiver, {})
    heard[told.sender] = Intention(list(told.phrase.roads), world.now)


@system.reaction
def hear_of_attendance(
    world: World, told: Told[attending.IntendToOpen] | Told[attending.IntendToClose]
) -> None:
    world.part(YardCalls).note(told.sender, told.phrase.name)


@system.reaction
def hear_of_traffic(world: World, told: Told[attending.YardTraffic]) -> None:
    world.part(YardCalls).note(told.receiver, told.phrase.name)


def warning_of(train: str, road: str | None, to: str) -> str:
    return f"{train} into {road}, told to {to}"


@system.reaction
def hear_of_an_arrival(world: World, told: Told[attending.ArrivalWarning]) -> None:
    matter = warning_of(told.phrase.train, told.phrase.road, told.receiver)
    world.part(YardCalls).note(told.sender, matter)


@system.reaction
def take_up_a_road(world: World, given: Given[attending.AdmitTrain]) -> None:
    roads = (given.phrase.road,) if given.phrase.road else ()
    if facility_of(world).access_to_attend:
        world.listener(yard_events.WorkBegun(given.sender, "shunting", roads))


@system.reaction
def admit(world: World, agreed: Agreed[attending.AdmitTrain]) -> None:
    locomotive, train = locomotive_of(world, agreed.receiver), world.train_of(agreed.receiver)
    if locomotive and locomotive.shunter is None:
        locomotive.admission = Admission(agreed.sender, agreed.held.road, agreed.held.kmh)
        far = Plan.of(world).stopping_place(locomotive, agreed.held.road) + train.way * OFF_THE_END
        ends = (far, *train.bounds)
        train.bounds = (min(ends), max(ends))


@system.reaction
def arrive(world: World, event: events.Stopped) -> None:
    locomotive = world.part(Shunting).locomotives.get(event.train)
    if not (locomotive and (admission := locomotive.admission)) or admission.arrived_at:
        return
    train = world.state.trains[event.train]
    is_on_its_road = admission.road in {None, train.road}
    if is_on_its_road and train.standing(world.line, world.now) == "in_clear":
        admission.arrived_at = world.now
        world.listener(yard_events.AdmittedTrainStood(event.train))


@system.reaction
def report_arrival(world: World, told: Told[attending.ReportAdmitted]) -> None:
    locomotive = world.part(Shunting).locomotives.get(told.phrase.train)
    if locomotive and locomotive.admission and locomotive.admission.arrived_at:
        locomotive.admission.reported = True


@system.reaction
def begin_repair(world: World, event: yard_events.RepairBegun) -> None:
    plan = Plan.of(world)
    hauler = plan.yard.hauler_of(event.vehicle)
    is_crew = hauler is not None and hauler.shunter == event.seat
    roads = () if hauler else (plan.road_of(event.vehicle),)
    purpose: Purpose = "shunting" if is_crew else "rollingstock"
    world.listener(yard_events.WorkBegun(event.seat, purpose, roads))


@system.reaction
def begin_track_work(world: World, event: yard_events.YardWorkStarted) -> None:
    world.listener(yard_events.WorkBegun(event.seat, "track", (event.road,)))
