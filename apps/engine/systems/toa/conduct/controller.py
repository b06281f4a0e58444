"""Train Control asks leave to issue a TOA, issues it, and answers for the blocking."""

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.levers import Block
from apps.engine.systems.general.actions.radio import Withdraw
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Control, Heard, RadioPanel
from apps.engine.systems.general.phrases import Resume, Roger
from apps.engine.systems.staff_ticket.conduct.controller import OVERLOOKS_WORK
from apps.engine.systems.staff_ticket.conduct.planning import Plan
from apps.engine.systems.staff_ticket.phrases import Proceed
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.conduct.desks import apply_blocking, first_step, keep_records
from apps.engine.systems.toa.conduct.planning import manager_of
from apps.engine.systems.toa.fields import values_of
from apps.engine.systems.toa.judging import traffic_against, unblocked
from apps.engine.systems.toa.limits import Stretch
from apps.engine.systems.toa.panels import Entry, ToaDesk
from apps.engine.systems.toa.phrases import obtaining
from apps.engine.systems.toa.phrases.base import CONTROLLER
from apps.engine.systems.toa.spec import ControlAreas
from apps.engine.systems.toa.state import DeskSide
from apps.engine.units import MINUTE

UNCHECKED = system.slip(
    "confirms_blocking_unchecked", CONTROLLER, "Says that blocking is on without looking.", "AS-09"
)


@system.objection
def traffic_in_the_limits(view: View, phrase: obtaining.AuthoriseToa) -> str | None:
    desks = view[ToaDesk]
    desk = next((d for d in desks.live if d.holder == phrase.holder), None)
    if desk is None or desk.request is None:
        return "Nobody has asked for that TOA."
    stretch = phrase.terms.limits.stretch(view.line)
    traffic = traffic_against(view.line, view[Control].board, desk, stretch)
    # Where it is to start behind the train, it is for the officer to see that train go by.
    if traffic and not (traffic.can_be_followed and traffic.record.number == phrase.behind):
        return f"By your record, {traffic.why}."
    return None


@system.conduct(Priority.BRAKE, "controller")
def withdraw_the_overtaken(view: View) -> Step | None:
    if (desks := view.get(ToaDesk)) is None:
        return None
    for call in view[RadioPanel].open_calls:
        if isinstance(said := view[Heard].phrase(call), obtaining.IssueToa):
            permits = [p for desk in desks.live if desk.holder == call.to for p in desk.permits]
            stretch = said.terms.limits.stretch(view.line)
            is_open = desks.twas_over(stretch) and unblocked(view.line, stretch, desks.blocked)
            if said.terms not in permits or is_open:
                return Step(Withdraw(call=call.id), "Things have changed. Withdraw that TOA.")
    return None


@system.conduct(Priority.FINISH, "controller")
def attend_to_toas(view: View) -> Step | Wait | None:
    if (desks := view.get(ToaDesk)) is None:
        return None
    live = [entry for entry in desks.entries if entry.toa.ended_at is None]
    advice: list[Step | Wait | None] = [_answer_unit(view), _tell_the_manager(view, desks)]
    advice += [_answer_blocking(view, desks, entry) or _issue(view, desks, entry) for entry in live]
    advice += [keep_records(view, [entry.toa for entry in desks.entries]), _release(view, desks)]
    return first_step(advice + [_overlook(view, desks, entry) for entry in live])


def _answer_unit(view: View) -> Step | None:
    for call, said in view[Heard].of(obtaining.TrainPassed, view.now - 5 * MINUTE)[:1]:
        units = {view.timetable(train).locomotive or train for train in view[Control].board.trains}
        if said.unit.strip().upper() in units:
            return tell(
                view, call.sender, Roger(), "That is the train's lead unit. Say so.", call.at
            )
        why = "No train of yours has that lead unit. Query it."
        return tell(view, call.sender, obtaining.UnitUnknown(), why, call.at)
    return None


def _issue(view: View, desks: ToaDesk, entry: Entry) -> Step | Wait | None:
    desk, stretch = entry.toa, entry.stretch
    if stretch is None:
        return None
    if desk.terms:
        return _say_again(view, desk)
    is_divided = view.features(ControlAreas).divide(stretch)
    if not desk.asked or desk.one_area == is_divided:
        question = obtaining.AskToIssue(holder=desk.holder, area="several" if is_divided else "one")
        why = "Check which control areas the request affects, then ask permission to issue it."
        return tell(view, manager_of(view), question, why, view.now)
    if is_divided or not desk.permits:
        return Wait("Issue nothing until the operations manager has authorised it.")
    if desks.twas_over(stretch) and (step := apply_blocking(view, desks, stretch)):
        return step
    terms = desk.permits[-1]
    number = 1 + max((e.toa.number or 0 for e in desks.entries), default=0) % 9999
    issue = obtaining.IssueToa.read(values_of(terms) | {"number": number, "behind": terms.behind})
    return tell(
        view, desk.holder, issue, "Issue the TOA, just as it was authorised.", desk.requested_at
    )


def _say_again(view: View, desk: DeskSide) -> Step | None:
    """An officer whose record is still wrong after a minute has nothing right to copy from."""
    terms, repeat = desk.terms, desk.repeat
    if terms is None or terms not in desk.permits or not (desk.asked and desk.one_area):
        return None
    if repeat is None or repeat.correct is not False or view.now < repeat.at + MINUTE:
        return None
    issue = obtaining.IssueToa.read(
        values_of(terms) | {"number": desk.number, "behind": terms.behind}
    )
    return tell(view, desk.holder, issue, "The officer has it wrong. Say the TOA again.", repeat.at)


def _tell_the_manager(view: View, desks: ToaDesk) -> Step | None:
    for desk in (entry.toa for entry in desks.entries):
        if desk.number is not None and not desk.manager_told:
            news = obtaining.ToaIssued(holder=desk.holder, number=desk.number)
            why = "Tell the operations manager that the TOA has been issued."
            return tell(view, manager_of(view), news, why, view.now)
    return None


def _answer_blocking(view: View, desks: ToaDesk, entry: Entry) -> Step | None:
    desk = entry.toa
    if entry.stretch is None or (
        desk.blocking_asked_at is None and desk.blocking_said is not False
    ):
        return None
    is_open = bool(unblocked(view.line, entry.stretch, desks.blocked))
    if is_open and desk.blocking_asked_at is None:
        return None
    slip = UNCHECKED if is_open and view.slip_due(UNCHECKED) else None
    answer = obtaining.AnswerBlocking(blocking="missing" if is_open and not slip else "applied")
    why = f"Look at the blocking for yourself. It is {'not ' * is_open}on every way in: say so."
    return tell(view, desk.holder, answer, why, view.now, slip)


def _release(view: View, desks: ToaDesk) -> Step | Wait | None:
    board = view[Control].board
    for train, since in desks.stopped.items():
        if any(section in board.reserved for section in board.trains[train].occupying):
            return Wait(f"Keep {train} where it is until the track is handed back.")
        why = f"The track is handed back. Tell {train} to go on."
        return ask(view, view.driver(train), Resume(), why, since)
    return None


def _overlook(view: View, desks: ToaDesk, entry: Entry) -> Step | None:
    """The slip: once work is under way, a waiting train is let in as though there were none."""
    desk, slip = entry.toa, OVERLOOKS_WORK
    if desk.terms is None or not (view.slip_due(slip) or view.slip_made(slip)):
        return None
    if view.now < (desk.working_since or desk.issued_at + 30 * MINUTE):
        return None
    if any(call.sender == view.seat for call, _ in view[Heard].of(Proceed, desk.issued_at)):
        return None
    stretch: Stretch = desk.terms.limits.stretch(view.line)
    plan = Plan(view)
    for record, hop in plan.waiting():
        if (
            hop.section in stretch.sections(view.line)
            and plan.staffs[hop.section.id].at == hop.origin
        ):
            if hop.section.id in desks.blocked:
                return Step(Block(section=hop.section.id, on=False), "Lift it.", slip)
            go = Proceed(origin=hop.origin, to=hop.to, token="staff")
            return tell(view, view.driver(record.number), go, "Authorise it.", view.now, slip)
    return None
