"""An officer asks for a TOA, and does all that must be done before going on the track."""

from typing import Any

from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Heard
from apps.engine.systems.ground.panels import Ground, go_to
from apps.engine.systems.paperwork.actions import Amend, FillIn
from apps.engine.systems.staff_ticket.handling import ReadStaff, ReturnStaff, TakeStaff
from apps.engine.systems.staff_ticket.panels import TokensPanel
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.conduct.planning import Plan, name_of, rounded_up
from apps.engine.systems.toa.fields import values_of
from apps.engine.systems.toa.judging import is_from_the_spot, starting_points
from apps.engine.systems.toa.panels import Job
from apps.engine.systems.toa.phrases import joint, obtaining
from apps.engine.systems.toa.phrases.base import OFFICER, misheard_time
from apps.engine.systems.toa.phrases.ending import GrantExtension
from apps.engine.systems.toa.sheets import ToaForm, ToaNote, is_spoken
from apps.engine.systems.toa.state import Terms
from apps.engine.units import MINUTE, SECOND, to_km

VAGUE = system.slip("vague_limits", OFFICER, "Names a station as a limit of the TOA.", "TO-02")
WRONG_UNIT = system.slip("wrong_lead_unit", OFFICER, "Misreads the lead unit's number.", "TO-09")
MISCOPIES = system.slip("miscopies_the_toa", OFFICER, "Writes down the wrong finish time.")


def request(plan: Plan) -> Step | Wait | None:
    view, limits = plan.view, plan.wanted
    if limits is None:
        return None
    values = limits.values() | {
        "officer": name_of(view, view.seat),
        "work": plan.job.work,
        "km": to_km(starting_points(plan.charges)[0]),
        "protection": plan.planned,
        "starts": view.time_of_day(0),
        "until": view.time_of_day(max(plan.job.finishes, rounded_up(view.now, 60 * MINUTE))),
    }
    why = "Ask the operations manager for a TOA. Give the limits by their numbers, not by place."
    if view.slip_due(VAGUE):
        nearest = min(view.line.locations.values(), key=lambda p: abs(p.at - plan.stretch.lo))
        vague = obtaining.RequestToa.read(values | {"start": nearest.id})
        return tell(view, plan.manager, vague, why, slip=VAGUE)
    heard = view[Heard].of(obtaining.RequestAgain)
    since = plan.toa.ended_at or plan.toa.requested_at
    if view.now - plan.toa.requested_at > MINUTE:
        since = max([since, *(call.at + 1 for call, _ in heard if call.to == view.seat)])
    waiting = Wait("Stay off the track until Train Control has issued your TOA.")
    return (
        tell(view, plan.manager, obtaining.RequestToa.read(values), why, since)
        or consult(plan, plan.toa.consult)
        or watch(plan, plan.toa.watch_for)
        or waiting
    )


def consult(plan: Plan, holders: list[str]) -> Step | Wait | None:
    view = plan.view
    values = {"protection": plan.planned, "direction": plan.journey}
    for twa in (twa for twa in plan.job.twas if twa.holder in holders and not twa.agreed):
        why = f"Put your arrangements to {view.call_sign(twa.holder)}, who holds the TWA."
        proposal = joint.ProposeJoint.read(values)
        return ask(view, twa.holder, proposal, why, 0) or Wait("Wait for the TWA holder to agree.")
    confirmation = joint.ConfirmJoint.read(values | {"agreed": "agreed"})
    if not holders or plan.toa.joint_confirmed == confirmation.filled():
        return None
    why = "Confirm to the operations manager the arrangements that you have agreed."
    return tell(view, plan.manager, confirmation, why, view.now) or Wait("Wait for the channel.")


def watch(plan: Plan, train: str | None) -> Step | Wait | None:
    view = plan.view
    if train is None or train in plan.toa.passed or plan.job.train_has_left:
        return None
    seen = next((one for one in view[Ground].sightings if one.train == train), None)
    waiting = Wait(f"Stay clear, and watch for {train}. Nobody's word will do for your own eyes.")
    if seen and seen.gone_by and is_from_the_spot(seen, plan.charges):
        if seen.locomotive != view.timetable(train).locomotive:
            return Wait(f"You missed the front of {train}. Wait until it is reported clear.")
        unit, slip = seen.locomotive or train, WRONG_UNIT if view.slip_due(WRONG_UNIT) else None
        report = obtaining.TrainPassed(unit=f"{unit[:-1]}X" if slip else unit)
        why = f"{train} has gone by. Give Train Control the number that you read on its lead unit."
        return tell(view, view.controller, report, why, seen.time, slip) or waiting
    spots = starting_points(plan.charges)
    last = max(spots) if view.timetable(train).direction == "down" else min(spots)
    return go_to(view, last, f"to see {train} go by", 100_000) or waiting


def take_the_staff(plan: Plan) -> Step | Wait | None:
    view, side, section = plan.view, plan.toa, plan.section
    if section is None or side.staff_from is None or side.staff_absent or plan.staff:
        return None
    tokens, place = view[TokensPanel], view.line.locations[side.staff_from]
    for held in tokens.held_by(view.seat):
        if held.section is None:
            return Step(ReadStaff(staff=held.id), "Read the staff. Never assume which it is.")
        if tokens.location:
            return Step(ReturnStaff(staff=held.id), "That is another section's staff. Put it back.")
    if tokens.location != place.id:
        return go_to(view, place.at, f"to take the staff from {place.name}")
    if staff := next((s for s in tokens.staffs if s.bracket == section.id), None):
        return Step(
            TakeStaff(staff=staff.id), f"Take the {section.name} staff, and keep it on you."
        )
    return Wait(f"Wait for the {section.name} staff to be put on its bracket.")


def write_it_down(plan: Plan, terms: Terms) -> Step | None:
    view, record = plan.view, plan.record
    values: dict[str, Any] = {
        "number": plan.toa.number,
        "starts": terms.starts,
        "until": terms.until,
    }
    kind: type[ToaForm | ToaNote] = ToaForm
    why = "Fill in your TOA form, exactly as the authority was given."
    if is_spoken(view.line, view.signaller, terms) and not (
        record and isinstance(record[1], ToaForm)
    ):
        kind, values["received_from"] = ToaNote, view.controller
        why = "Inside an attended yard no form is needed. Note the authority, and its times."
    else:
        values |= values_of(terms)
        if plan.staff:
            values["staff"] = plan.staff.section
        if not (record and record[0].values.get("protection")):
            values["protection"] = plan.protection(has_staff=plan.staff is not None)
    if record is None or record[0].endorsed or not isinstance(record[1], kind):
        slip = MISCOPIES if view.slip_due(MISCOPIES) else None
        values |= {"until": misheard_time(terms.until)} if slip else {}
        if kind is ToaForm:
            values = {"protection": plan.protection(has_staff=plan.staff is not None)} | values
            values |= {"officer": name_of(view, view.seat), "behind": terms.behind}
        return Step(FillIn.of(kind.read(values)), why, slip)
    wrong = {name: value for name, value in values.items() if record[0].values.get(name) != value}
    repeat = plan.toa.repeat
    if not wrong or (view.slip_made(MISCOPIES) and (repeat is None or repeat.correct is None)):
        return None
    why = "Record that you hold the staff." if set(wrong) == {"staff"} else "Put your record right."
    return Step(Amend(paper=record[0].id, values=wrong), why)


def repeat_it(plan: Plan) -> Step | Wait | None:
    view, repeat = plan.view, plan.toa.repeat
    written = plan.record[0].values if plan.record else {}
    blanks = obtaining.RepeatToa.model_fields
    phrase = obtaining.RepeatToa.read({name: written[name] for name in blanks if name in written})
    is_said = repeat is not None and repeat.values == phrase.filled()
    if repeat and is_said and repeat.correct:
        return None
    why = "Read what you have written to the operations manager, from the page."
    since = plan.toa.issued_at if is_said else view.now
    waiting = Wait("Wait for the operations manager to agree your record.")
    return ask(view, plan.manager, phrase, why, since) or waiting


def confirm_blocking(plan: Plan) -> Step | Wait | None:
    view, said = plan.view, plan.toa.blocking_said
    if said:
        return None
    why = "Ask Train Control whether blocking is on. Only Train Control's answer counts."
    waiting = Wait("Stay off the track until Train Control says that blocking is on.")
    since = view.now - 2 * MINUTE + SECOND
    return ask(view, view.controller, obtaining.AskBlocking(), why, since) or waiting


def formalities(plan: Plan, terms: Terms) -> Step | Wait | None:
    if plan.toa.handed_over:
        return None
    stretch = plan.stretch
    twas = [twa.holder for twa in plan.job.twas if twa.stretch.overlaps(stretch.lo, stretch.hi)]
    return (
        watch(plan, terms.behind)
        or consult(plan, twas)
        or take_the_staff(plan)
        or write_it_down(plan, terms)
        or repeat_it(plan)
        or confirm_blocking(plan)
    )


@system.objection
def not_what_was_asked(view: View, phrase: obtaining.IssueToa) -> str | None:
    job = view.get(Job)
    if job is None or job.toa.asked_for is None or job.toa.ended_at is not None:
        return "You have not asked for a TOA."
    side, line = job.toa, view.line
    if phrase.terms.limits.stretch(line) != job.toa.asked_for.stretch(line):
        return "Those are not the limits that you asked for."
    is_agreed = side.repeat is not None and side.repeat.correct
    if side.terms and is_agreed and (side.number, side.terms) != (phrase.number, phrase.terms):
        return "You already hold a TOA, and that is not it."
    return "Its time is all but gone." if view.when(phrase.until) < view.now + 5 * MINUTE else None


@system.objection
def no_more_time(view: View, phrase: GrantExtension) -> str | None:
    job = view.get(Job)
    if job is None or job.toa.terms is None or job.toa.fulfilled:
        return "You hold no TOA."
    is_later = view.when(phrase.until) > max(job.toa.expires, view.now + 5 * MINUTE)
    return None if is_later else "That gives you no more time."
