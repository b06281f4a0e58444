"""Train Control's part: yard access, running lines, and word of the traffic."""

from typing import Any

from apps.engine.kit.conduct import Priority, Step
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.radio import Say
from apps.engine.systems.general.conduct.calling import TRY_AGAIN, tell
from apps.engine.systems.general.panels import Heard, RadioPanel
from apps.engine.systems.general.phrases import StandBy
from apps.engine.systems.paperwork.actions import FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.effects.access import FIRST_NUMBER
from apps.engine.systems.yard.panels import AccessDesk
from apps.engine.systems.yard.phrases import access, attending, shunting
from apps.engine.units import MINUTE

OMITS = system.slip(
    "omits_others_in_yard",
    ("controller",),
    "Grants yard access without naming the others who are there.",
    "YA-03",
)
OVERSTAYS = system.slip(
    "grants_long_yard_access",
    ("controller",),
    "Grants yard access for more than a day, with no approval.",
    "YA-06",
)


def _grant(
    view: View, desk: AccessDesk, seat: str, asked: dict[str, Any]
) -> access.GrantYardAccess:
    granting = (
        call.to
        for call in view[RadioPanel].open_calls
        if call.phrase == access.GrantYardAccess.name
    )
    others = {*desk.holders, *granting} & set(desk.parties) - {seat}
    numbers = [held.values["number"] for held in desk.authorities.values()]
    numbers += [grant.number for _, grant in view[Heard].of(access.GrantYardAccess)]
    wait = desk.report_after_min
    return access.GrantYardAccess(
        number=max(numbers, default=FIRST_NUMBER - 1) % 99_999 + 1,
        location=desk.location,
        purpose=asked["purpose"],
        hours=min(asked["hours"], max(desk.longest_hours, desk.approved_hours.get(seat, 0))),
        report_at=view.time_of_day(view.now + wait * MINUTE) if wait else None,
        others=tuple(filter(None, others)),
        keep_off=None if seat in desk.network else desk.keep_off,
        emergency_phone=desk.emergency_phone,
    )


def _answer(view: View, desk: AccessDesk, seat: str) -> Step:
    asked, who = desk.requests[seat], view.call_sign(seat)
    if not all(asked.get(name) for name in ("purpose", "hours", "phone", "emergency_phone")):
        why = f"{who} has left something out. Ask for the request in full."
        return Step(Say.of(seat, access.AskAccessDetails()), why)
    if seat not in desk.parties:
        why = f"{who} is not on the list of those who may have access. Reject the request."
        return Step(Say.of(seat, access.RefuseYardAccess()), why)
    grant, slip = _grant(view, desk, seat, asked), None
    if view.slip_due(OMITS) and grant.others:
        grant, slip = grant.model_copy(update={"others": ()}), OMITS
    elif view.slip_due(OVERSTAYS):
        grant, slip = grant.model_copy(update={"hours": 2 * desk.longest_hours}), OVERSTAYS
    why = (
        f"Grant {who} access, for no longer than is allowed. Name anyone else in the yard, "
        "and give any restriction and your own emergency number."
    )
    return Step(Say.of(seat, grant), why, slip)


@system.conduct(Priority.REPORT, "controller")
def record_access(view: View) -> Step | None:
    if (desk := view.get(AccessDesk)) is None:
        return None
    for seat, held in desk.authorities.items():
        phone = desk.requests.get(seat, {}).get("emergency_phone")
        if phone is None or seat not in desk.parties:
            continue
        forms = (form for _, form in view[Clipboard].of(access.YardAccessForm))
        if not any((form.holder, form.operator_phone) == (seat, phone) for form in forms):
            why = f"Record {view.call_sign(seat)}’s authority, with their emergency number."
            return Step(FillIn.of(access.YardAccessForm.of(held.values, seat, phone)), why)
    return None


@system.conduct(Priority.FINISH, "controller")
def answer_the_yard(view: View) -> Step | None:
    if (desk := view.get(AccessDesk)) is None:
        return None
    heard = view[Heard]
    for seat in desk.unanswered:
        recent = (call for call in heard.calls if call.at > view.now - TRY_AGAIN)
        if not any((c.sender, c.to, c.status) == (view.seat, seat, "unheard") for c in recent):
            return _answer(view, desk, seat)
    traffic = attending.YardTraffic(trains=tuple(desk.expected))
    # With a train on its way in, the running lines are not free to give.
    lines = StandBy() if desk.expected else shunting.ShuntAuthority(location=desk.location)
    replies: dict[type[Phrase], tuple[Phrase, str]] = {
        attending.AskYardTraffic: (traffic, "Say which trains are expected at the facility."),
        shunting.RequestShuntAuthority: (lines, "Give the running lines only if no train is due."),
    }
    for kind, (reply, why) in replies.items():
        for call, _ in heard.of(kind, view.now - 10 * MINUTE):
            if call.delivered and (step := tell(view, call.sender, reply, why, call.at)):
                return step
    return None
