"""Reading back, confirming, refusing and acknowledging."""

from typing import Any

from apps.engine.kit.actions import EVERYONE
from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.phrases import Grant, Phrase
from apps.engine.kit.view import View
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.radio import Confirm, Correct, ReadBack, Refuse
from apps.engine.systems.general.base import system
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.panels import Cab, Heard, RadioPanel
from apps.engine.units import MINUTE
from apps.engine.world.radio import Call

GARBLES = system.slip("garbles_read_back", EVERYONE, "Gets one detail of a read-back wrong.")
ACCEPTS = system.slip("accepts_anything", EVERYONE, "Accepts an instruction that it should refuse.")
CONFIRMS = system.slip("confirms_blindly", EVERYONE, "Confirms a wrong read-back.", "AS-02")


@system.conduct(Priority.ANSWER, *EVERYONE)
def answer_calls(view: View) -> Step | Wait | None:
    waiting = None
    for call in view[RadioPanel].open_calls:
        if call.to == view.seat and call.status == "sent":
            return _read_back(view, call)
        if call.sender == view.seat and call.status == "read_back":
            return _check(view, call)
        if call.to == view.seat:
            waiting = Wait("Wait to hear that your read-back is correct. Do not act before then.")
        else:
            waiting = Wait(f"Wait for {view.call_sign(call.to or '')} to read your call back.")
    return waiting


def _read_back(view: View, call: Call) -> Step:
    heard = view[Heard]
    phrase = heard.phrase(call)
    objections = (
        objection(view, phrase) for kind, objection in heard.objections if isinstance(phrase, kind)
    )
    reason = next(filter(None, objections), None)
    if reason and not view.slip_due(ACCEPTS):
        return Step(Refuse(call=call.id, reason="cannot"), f"Refuse that call. {reason}")
    why = f"Read the call from {view.call_sign(call.sender)} back, exactly as it was given."
    if view.slip_due(GARBLES) and (
        garbled := phrase.misheard(view.line) or _garble(view, call.values)
    ):
        return Step(ReadBack(call=call.id, values=call.values | garbled), why, GARBLES)
    return Step(ReadBack(call=call.id, values=call.values), why, ACCEPTS if reason else None)


def _garble(view: View, values: dict[str, Any]) -> dict[str, Any] | None:
    place = view.line.locations.get(values.get("to") or values.get("location") or "")
    other = "loop" if values.get("road") == "main" else "main"
    is_possible = place and "road" in values and {"main", "loop"} <= set(place.berths)
    return values | {"road": other} if is_possible else None


def _check(view: View, call: Call) -> Step:
    if call.read_back == call.values:
        return Step(
            Confirm(call=call.id), "Compare the read-back with your call. It matches: confirm it."
        )
    if view.slip_due(CONFIRMS):
        return Step(Confirm(call=call.id), "Confirm it.", CONFIRMS)
    return Step(Correct(call=call.id), "The read-back differs from what you said. Correct it.")


@system.objection
def unfit_to_move(view: View, _phrase: Grant) -> str | None:
    cab = view[Cab]
    return "Your train cannot move." if cab.disabled or cab.hauled_by else None


@system.objection
def not_bound_there(view: View, phrase: phrases.Enter) -> str | None:
    cab = view[Cab]
    if cab.authority is None or cab.authority.to != phrase.location:
        return "You hold no authority to that place."
    if (cab.location == phrase.location and cab.in_berth) or (
        cab.moving and cab.authority.admitted
    ):
        return "You are already committed to a road there."
    if (
        phrase.road
        and view.line.route(phrase.location, phrase.road, cab.authority.direction) is None
    ):
        return "That road cannot be entered from your end."
    return None


@system.objection
def already_under_way(view: View, _phrase: phrases.CancelAuthority) -> str | None:
    cab = view[Cab]
    return (
        "You have already set off." if cab.moving or (cab.authority and not cab.in_berth) else None
    )


@system.objection
def already_leaving(view: View, phrase: phrases.LeaveAs) -> str | None:
    cab = view[Cab]
    here = cab.location == view.line.points[phrase.points].location
    return "You are already drawing out." if here and cab.moving else None


@system.conduct(Priority.BRAKE, "controller")
def answer_emergency(view: View) -> Step | None:
    caller, why = view[RadioPanel].emergency_by, "An emergency call comes first. Answer it."
    return tell(view, caller, phrases.EmergencyAnswered(), why, view.now)


@system.conduct(Priority.IDLE, "controller", "operations_manager")
def acknowledge(view: View) -> Step | None:
    heard, answered = view[Heard], set()
    for call in reversed(heard.calls):
        if call.at < view.now - MINUTE:
            break
        if call.sender == view.seat:
            answered.add(call.to)
        elif (call.to, call.status) == (view.seat, "heard") and call.sender not in answered:
            reply = _acknowledgement(view, heard.phrase(call))
            if reply and (
                step := tell(
                    view,
                    call.sender,
                    reply,
                    f"Acknowledge {view.call_sign(call.sender)}.",
                    view.now,
                )
            ):
                return step
    return None


def _acknowledgement(view: View, phrase: Phrase) -> Phrase | None:
    if isinstance(phrase, phrases.Ready):
        return phrases.StandBy()
    is_news = phrase.group in {"Reports", "Trouble"} or isinstance(phrase, phrases.Report)
    return phrases.Roger() if is_news else None
