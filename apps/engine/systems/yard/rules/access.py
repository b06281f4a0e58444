"""The Yard Access Authority: asking, issuing, recording, working under it and giving it up."""

from typing import Any

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.papers import Amended, Written
from apps.engine.kit.phrases import Agreed, Closed, Given, Said, Told
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.access import HOUR, is_report_due
from apps.engine.systems.yard.events import WorkBegun
from apps.engine.systems.yard.panels import has_access, representatives
from apps.engine.systems.yard.phrases import access
from apps.engine.systems.yard.phrases.access import GrantYardAccess, YardAccessForm
from apps.engine.systems.yard.phrases.base import PURPOSES
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import YardSetup, facility_of
from apps.engine.systems.yard.state import Access, Shunting, YardCalls
from apps.engine.world import events
from apps.engine.world.world import World

REQUIRED = {
    "purpose": "the nature of the work",
    "hours": "how long it would take",
    "phone": "their own number",
    "emergency_phone": "an all-hours emergency number",
}


def _is_being_granted(world: World, seat: str) -> bool:
    calls = world.state.radio.open_calls()
    return any((call.to, call.phrase) == (seat, GrantYardAccess.name) for call in calls)


def _beyond_access(world: World, held: Access | None, work: WorkBegun) -> str | None:
    if held is None or held.ended:
        return "with no Yard Access Authority"
    if world.now > held.expires:
        return "after their Yard Access Authority had run out"
    if held.purpose not in {work.purpose, "other"}:
        return f"when control had been told only of {PURPOSES[held.purpose]}"
    if held.keep_off in work.roads:
        return f"on {Plan.of(world).name(held.keep_off or '')}, which they were to keep off"
    return None


@system.rule("YA-01")
def works_only_under_access(world: World, work: WorkBegun) -> Findings:
    held, who = world.part(YardCalls).access.get(work.seat), world.person(work.seat)
    began = f"{who} began {PURPOSES[work.purpose]}"
    if (held and held.cancelled and not held.ended) or _is_being_granted(world, work.seat):
        return
    if fault := _beyond_access(world, held, work):
        yield Broken(work.seat, f"{began} {fault}.", f"{work.seat} {fault}")
    else:
        yield Kept(work.seat, f"{began} under a Yard Access Authority.", f"{work.seat} within")


@system.rule("YA-01")
def shunts_only_under_access(world: World, event: events.Started) -> Findings:
    one, driver = world.part(Shunting).locomotives.get(event.train), world.driver(event.train)
    if one is None:
        return
    is_setting_back = world.state.trains[event.train].direction == one.side
    if one.shunter is None and not (one.admission and is_setting_back):
        return
    if has_access(world, one):
        yield Kept(driver, f"{event.train} moved under its crew’s yard access.", f"{driver} within")
    else:
        text = f"{event.train} was shunted with no Yard Access Authority in force for its crew."
        yield Broken(driver, text, f"{driver} without")


@system.rule("YA-01")
def enters_only_with_leave(world: World, event: events.PointsPassed) -> Findings:
    one, driver = world.part(Shunting).locomotives.get(event.train), world.driver(event.train)
    if (
        one is None
        or one.shunter
        or world.state.trains[event.train].road not in facility_of(world).roads
    ):
        return
    entered = f"{event.train} entered {facility_of(world).name}"
    if one.admission or has_access(world, one):
        yield Kept(driver, f"{entered} with leave to do so.", f"{driver} within")
    else:
        yield Broken(driver, f"{entered} unadmitted, and with no yard access.", f"{driver} without")


def _request_fault(world: World, seat: str, asked: dict[str, Any]) -> str | None:
    if missing := [words for name, words in REQUIRED.items() if not asked.get(name)]:
        return f"without giving {' or '.join(missing)}"
    party = world.setup(YardSetup).party(seat)
    for name in ("phone", "emergency_phone") if party else ():
        if asked[name] != getattr(party, name):
            return f"giving the wrong number as {REQUIRED[name]}"
    return None


@system.rule("YA-02")
def asks_in_full(world: World, told: Told[access.RequestYardAccess]) -> Findings:
    asked = world.part(YardCalls).requests.get(told.sender, {}) | told.phrase.filled()
    fault, did = _request_fault(world, told.sender, asked), world.person(told.sender)
    kept = f"{did} asked for yard access with the work, its length and both contacts."
    yield judged(told.sender, fault and f"{did} asked for yard access {fault}.", kept)


@system.rule("YA-03")
def owes_an_answer(world: World, told: Told[access.RequestYardAccess]) -> Findings:
    text = f"Train Control never answered {world.call_sign(told.sender)}’s request for yard access."
    within = world.period("yard_promptly_s")
    yield Owed(told.receiver, f"answer:{told.sender}", text, within, renew=False)


@system.rule("YA-03")
def declines(
    world: World, said: Said[access.RefuseYardAccess] | Said[access.AskAccessDetails]
) -> Findings:
    yield Done(f"answer:{said.receiver}", "Train Control answered a request for yard access.")


@system.rule("YA-03")
def accepts(world: World, said: Said[GrantYardAccess]) -> Findings:
    yield Excused(f"answer:{said.receiver}")


def _grant_fault(world: World, given: Given[GrantYardAccess]) -> str | None:
    calls, setup, grant = world.part(YardCalls), world.setup(YardSetup), given.phrase
    if "emergency_phone" not in calls.requests.get(given.receiver, {}):
        return "without getting their all-hours emergency number"
    if grant.emergency_phone != facility_of(world).emergency_phone:
        return "without giving them control’s own emergency number"
    for seat in calls.holders(world.now, given.receiver):
        is_listed = setup.party(seat) is not None and calls.access[seat].since < given.call.at
        if is_listed and seat not in grant.others:
            return f"without saying that {world.call_sign(seat)} was there too"
    party = setup.party(given.receiver)
    if setup.keep_off and grant.keep_off != setup.keep_off and not (party and party.network):
        return f"without the restriction on {Plan.of(world).name(setup.keep_off)}"
    return None


@system.rule("YA-03")
def grants_in_full(world: World, given: Given[GrantYardAccess]) -> Findings:
    gave = f"Train Control gave {world.call_sign(given.receiver)} yard access"
    fault = _grant_fault(world, given)
    kept = f"{gave}, with contacts exchanged, and who else and what restrictions were there."
    yield judged(given.sender, fault and f"{gave} {fault}.", kept)


def _is_on_record(world: World, form: YardAccessForm, seat: str | None) -> bool:
    phone = world.part(YardCalls).requests.get(seat or "", {}).get("emergency_phone")
    return form.holder == seat and form.operator_phone == phone


@system.rule("YA-03")
def owes_a_record(world: World, agreed: Agreed[GrantYardAccess]) -> Findings:
    seat, forms = agreed.receiver, papers_of(world, YardAccessForm, agreed.sender)
    was_given = "emergency_phone" in world.part(YardCalls).requests.get(seat, {})
    is_listed = world.setup(YardSetup).party(seat) is not None
    if was_given and is_listed and not any(_is_on_record(world, one, seat) for _, one in forms):
        text = f"Train Control never recorded {world.call_sign(seat)}’s emergency number."
        yield Owed(agreed.sender, f"record:{seat}", text, world.period("yard_answer_s"))


@system.rule("YA-03")
def records_the_contact(
    world: World, event: Written[YardAccessForm] | Amended[YardAccessForm]
) -> Findings:
    seat = event.sheet.holder
    if world.role(event.seat) == "controller" and _is_on_record(world, event.sheet, seat):
        yield Done(f"record:{seat}", "Train Control recorded the operator’s emergency number.")


@system.rule("YA-04")
def owes_a_form(world: World, agreed: Agreed[GrantYardAccess]) -> Findings:
    seat, who = agreed.receiver, world.person(agreed.receiver)
    forms = [form for paper, form in papers_of(world, YardAccessForm, seat) if not paper.endorsed]
    if any(not form.differs(agreed.held.filled()) for form in forms):
        yield Kept(seat, f"{who} took the Yard Access Authority down as it was given.")
    else:
        text = f"{who} did not get the Yard Access Authority onto its form as it was given."
        yield Owed(seat, f"form:{seat}", text, world.period("yard_answer_s"))


@system.rule("YA-04")
def writes_it_down(
    world: World, event: Written[YardAccessForm] | Amended[YardAccessForm]
) -> Findings:
    held = world.part(YardCalls).access.get(event.seat)
    if held and not event.sheet.differs(held.values):
        text = f"{world.person(event.seat)} wrote the Yard Access Authority down."
        yield Done(f"form:{event.seat}", text)


@system.rule("YA-04")
def starts_only_once_confirmed(world: World, work: WorkBegun) -> Findings:
    yield Missed(f"form:{work.seat}")
    if _is_being_granted(world, work.seat) and not world.part(YardCalls).covers(
        work.seat, world.now
    ):
        text = f"{world.person(work.seat)} began work before their yard access was confirmed."
        yield Broken(work.seat, text, f"{work.seat} unconfirmed")


@system.rule("YA-04")
def confirms_understanding(world: World, closed: Closed[GrantYardAccess]) -> Findings:
    if closed.call.status == "confirmed":
        wrong = "Train Control confirmed a Yard Access Authority that the worker had got wrong."
        fault = None if closed.call.read_back == closed.call.values else wrong
        yield judged(closed.sender, fault, "Both ends had the same Yard Access Authority.")


def _liaison_fault(world: World, held: Access, work: WorkBegun) -> str | None:
    calls, network = world.part(YardCalls), representatives(world, work.seat)
    if held.cancelled:
        return "after their yard access was cancelled"
    present = [seat for seat in held.others if seat in calls.holders(world.now, work.seat)]
    for seat in (*network, *present):
        if not calls.has_contacted(work.seat, seat):
            return f"without first contacting {world.call_sign(seat)}"
    party = world.setup(YardSetup).party(work.seat)
    for seat, intention in calls.intentions.get(work.seat, {}).items():
        wanted = [road for road in work.roads if road in intention.roads]
        if wanted and seat in network and not (party and party.network):
            road = Plan.of(world).name(wanted[0])
            return f"on {road}, which {world.call_sign(seat)} needed for the network’s own work"
    return None


@system.rule("YA-05")
def liaises(world: World, work: WorkBegun) -> Findings:
    held, who = world.part(YardCalls).access.get(work.seat), world.person(work.seat)
    if held is None or held.ended:
        return
    if fault := _liaison_fault(world, held, work):
        yield Broken(work.seat, f"{who} went to work {fault}.", f"{work.seat} {fault}")
    elif held.others or representatives(world, work.seat):
        text = f"{who} was in touch with the others in the yard before starting."
        yield Kept(work.seat, text, f"{work.seat} in touch")


@system.rule("YA-05")
def owes_reports(world: World, agreed: Agreed[GrantYardAccess]) -> Findings:
    seat, who, held = agreed.receiver, world.person(agreed.receiver), agreed.held
    yield Excused(f"report:{seat}")
    if held.report_at and (left := world.when(held.report_at) - world.now) > 0:
        text = f"{who} did not report at {held.report_at}, as directed."
        yield Owed(seat, f"report:{seat}", text, left + world.period("yard_answer_s"))
    text = f"{who} never fulfilled their Yard Access Authority."
    yield Owed(seat, f"fulfil:{seat}", text, held.hours * HOUR)


@system.rule("YA-05")
def reports_as_directed(world: World, said: Said[access.YardProgress]) -> Findings:
    if (held := world.part(YardCalls).access.get(said.sender)) and is_report_due(world, held):
        yield Done(f"report:{said.sender}", f"{world.person(said.sender)} reported as directed.")


@system.rule("YA-05")
def owes_leaving(world: World, agreed: Agreed[access.CancelYardAccess]) -> Findings:
    seat, held = agreed.receiver, world.part(YardCalls).access.get(agreed.receiver)
    if held and not (held.ended or held.cancelled):
        yield Excused(f"report:{seat}")
        text = f"{world.person(seat)} did not report clear after their yard access was cancelled."
        yield Owed(seat, f"fulfil:{seat}", text, 2 * world.period("yard_promptly_s"))


def _is_left_outside(world: World, seat: str, held: Access) -> bool:
    """Their shunt fouls a running line, with time to bring it in and no job that ends there."""
    plan = Plan.of(world)
    roads = [job.road for job in world.setup(YardSetup).jobs if job.seat == seat and job.road]
    if roads and roads[-1] not in plan.facility.roads:
        return False
    trains = (one.train for one in plan.yard.locomotives.values() if one.shunter == seat)
    is_out = any(plan.fouls_running_line(plan.bodies[train].pieces) for train in trains)
    return is_out and held.in_force(world.now + world.period("yard_promptly_s"))


@system.rule("YA-05")
def fulfils_once_clear(world: World, told: Told[access.FulfilYardAccess]) -> Findings:
    seat, who, yard = told.sender, world.person(told.sender), world.part(Shunting)
    if (held := world.part(YardCalls).access.get(seat)) is None or held.ended:
        return
    yield Excused(f"report:{seat}")
    yield Excused(f"fulfil:{seat}")
    is_shunting = any(one.move and one.move.by == seat for one in yard.locomotives.values())
    is_working = is_shunting or seat in yard.between or seat in yard.track_work
    fault = f"{who} fulfilled their yard access while still at work." if is_working else None
    if fault is None and _is_left_outside(world, seat, held):
        fault = f"{who} reported clear with their shunt still foul of a running line."
    yield judged(seat, fault, f"{who} finished, and fulfilled their Yard Access Authority.")


@system.rule("YA-06")
def grants_no_more_than_a_day(world: World, given: Given[GrantYardAccess]) -> Findings:
    party, hours = world.setup(YardSetup).party(given.receiver), given.phrase.hours
    longest = max(world.figure("yard_access_hours"), (party and party.approved_hours) or 0)
    gave = f"Train Control gave yard access for {hours} hours"
    fault = f"{gave}, where {longest:g} was the most allowed." if hours > longest else None
    yield judged(given.sender, fault, f"{gave}, which is within the limit.")
