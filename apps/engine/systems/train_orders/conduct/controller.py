"""The controller: dictating, cancelling, and answering for shunts and doubtful sections."""

from typing import Final

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.radio import Withdraw
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import Heard, RadioPanel
from apps.engine.systems.train_orders import calls
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.train_orders.conduct.planning import is_fit, next_authority, propose
from apps.engine.systems.train_orders.panels import OrderDesk
from apps.engine.systems.train_orders.register import Issue, Movement, OrderRegister

WRONG_LOCO: Final = system.slip(
    "names_wrong_locomotive", ("controller",), "Names the wrong locomotive for a cross.", "CX-01"
)
MISADDRESSES: Final = system.slip(
    "misaddresses_authority", ("controller",), "Puts the wrong locomotive in an address.", "TA-05"
)

_REASONS: Final = {
    "remain": "It waits where it is, so the cross comes first.",
    "proceed_after": "The way to a second cross goes on a second authority.",
    "proceed_from": "It has yet to reach the territory, so say where the authority starts.",
    "report_clear": "In the bunker siding it must report, and know what will pass.",
    "in_clear": "Say that a train is working in the bunker siding.",
    "cross": "Name the other train and its locomotive.",
}


def _is_dictating(view: View) -> bool:
    return any(call.sender == view.seat for call in view[RadioPanel].open_calls)


@system.conduct(Priority.BRAKE, "controller")
def withdraw_what_is_overtaken(view: View) -> Step | None:
    if (desk := view.get(OrderDesk)) is None:
        return None
    for call in view[RadioPanel].open_calls:
        movement, said = desk.register.held_by(call.to), view[Heard].phrase(call)
        if movement is None or call.sender != view.seat:
            continue
        is_meant = any(map(view.slip_made, (WRONG_LOCO, MISADDRESSES)))
        is_meant &= desk.register.changed_at <= call.at
        if isinstance(said, TrainAuthority):
            is_stale = not is_meant and not is_fit(view, propose(view, movement, said))
        else:
            is_stale = isinstance(said, calls.SectionProved) and bool(
                desk.register.in_doubt(said.section)
            )
        if is_stale:
            return Step(Withdraw(call=call.id), "That call does not fit your record. Withdraw it.")
    return None


def _needs_cancelling(view: View, register: OrderRegister, issue: Issue) -> str | None:
    here = register.movements[issue.holder].held[0].place
    for meet in issue.course.meets:
        other = register.movements.get(meet.train)
        is_queried = any(
            (report.train, report.loco) == (meet.train, other.loco if other else None)
            for _, report in view[Heard].of(calls.LeadLocomotive, issue.at)
        )
        if other and other.loco != meet.loco and meet.location == here and is_queried:
            return f"It names locomotive {meet.loco}, but {other.loco} is leading {other.id}."
    before = (i for i in register.issued_to(issue.holder) if i.number == issue.course.after)
    if any(earlier.status == "cancelled" for earlier in before):
        return "It waits on an authority that will never be fulfilled."
    return None


@system.conduct(Priority.FINISH, "controller")
def cancel_what_is_wrong(view: View) -> Step | None:
    desk = view.get(OrderDesk)
    if desk is None or _is_dictating(view):
        return None
    for issue in (issue for issue in desk.register.issues if issue.status == "live"):
        if (fault := _needs_cancelling(view, desk.register, issue)) and issue.number is not None:
            seat, why = (
                desk.register.movements[issue.holder].seat,
                f"Cancel TA {issue.number}. {fault}",
            )
            if step := tell(
                view, seat, calls.CancelTrainAuthority(number=issue.number), why, issue.at
            ):
                return step
    return None


@system.conduct(Priority.FINISH, "controller")
def confirm_a_section(view: View) -> Step | Wait | None:
    desk = view.get(OrderDesk)
    for doubt in desk.register.doubts if desk and not _is_dictating(view) else ():
        name = view.line.name_of(doubt.section)
        if doubt.lifted is None:
            return Wait(f"Keep everything out of {name} until {doubt.train} is proved complete.")
        if desk and desk.register.in_doubt(doubt.section):
            continue
        why = f"The last vehicle of {doubt.train} agrees with its consist. Confirm {name} clear."
        proved = calls.SectionProved(section=doubt.section)
        if step := tell(view, doubt.reported_by, proved, why, doubt.lifted):
            return step
    return None


@system.conduct(Priority.PREPARE, "controller")
def allow_shunts(view: View) -> Step | None:
    desk = view.get(OrderDesk)
    if desk is None or _is_dictating(view):
        return None
    for movement in desk.register.movements.values():
        for place in movement.shunts_asked:
            others = (o for o in desk.register.others(movement) if o.road_at(place))
            is_busy = any(o.held[0].place != place for o in others)
            if movement.held[0].place == place and is_busy:
                continue
            why = f"Nothing stands in the way of the shunt. Give {movement.id} permission."
            asked = next((c.at for c, _ in view[Heard].of(calls.AskToShunt)), 0)
            if step := tell(view, movement.seat, calls.MayShunt(location=place), why, asked):
                return step
    return None


def dictate(view: View, movement: Movement, since: int) -> Step | None:
    """The next Train Authority for a train or a convoy, if there is one to give."""
    if _is_dictating(view) or (authority := next_authority(view, movement)) is None:
        return None
    instructions, supporting = authority.text(view.line)
    kinds = {clause.kind for clause in authority.clauses}
    reasons = [reason for kind, reason in _REASONS.items() if kind in kinds]
    notes = f"Supporting information: {'. '.join(supporting) or 'Nil'}."
    said = ". ".join(instructions).replace(". then", ", then")
    why = " ".join(
        [f"Dictate TA {authority.number} to {movement.id}: {said}.", notes, *reasons[:1]]
    )
    authority, slip = _with_slip(view, authority)
    return tell(view, movement.seat, authority, why, since, slip)


def _with_slip(view: View, authority: TrainAuthority) -> tuple[TrainAuthority, str | None]:
    def misread(loco: str) -> str:
        return loco[:-1] + ("8" if loco.endswith("3") else "3")

    if view.slip_due(MISADDRESSES) and authority.loco:
        return authority.model_copy(update={"loco": misread(authority.loco)}), MISADDRESSES
    if view.slip_due(WRONG_LOCO) and any(clause.loco for clause in authority.instructions):
        lines = tuple(
            clause.model_copy(update={"loco": misread(clause.loco)}) if clause.loco else clause
            for clause in authority.instructions
        )
        return authority.model_copy(update={"instructions": lines}), WRONG_LOCO
    return authority, None


@system.conduct(Priority.MOVE, "controller")
def issue_authorities(view: View) -> Step | Wait | None:
    if (desk := view.get(OrderDesk)) is None:
        return None
    asking = [one for one in desk.register.movements.values() if one.asked_at is not None]
    doubted = {doubt.train for doubt in desk.register.doubts if doubt.lifted is None}
    for movement in sorted(asking, key=lambda one: one.asked_at or 0):
        is_held = movement.id in doubted or movement.shunting_at is not None
        if not is_held and (step := dictate(view, movement, desk.register.changed_at)):
            return step
    waiting = next((one.id for one in asking if one.stops), None)
    if waiting:
        return Wait(f"There is no track to give {waiting} yet. Wait for the next report.")
    return Wait("Watch the graph, and wait for the next call.") if desk.register.movements else None
