"""A driver at a signal: clear it, call about it, wait, or pass it as the rule allows."""

from collections.abc import Iterator

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.driving import ClearObstruction
from apps.engine.systems.general.actions.levers import WorkSignal
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.conduct.driving import cautious_speed, is_misrouted, nearest_stop
from apps.engine.systems.general.panels import Cab, Heard, Yard
from apps.engine.systems.general.phrases import SectionClear
from apps.engine.systems.signals import phrases
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.panels import SignalMemory
from apps.engine.systems.signals.state import Approach
from apps.engine.units import MINUTE, SECOND, Ms, to_km
from apps.engine.world.track import Signal
from apps.engine.world.trains import AT_THE_MARK

WARNING_AWAITED: Ms = 3 * MINUTE


def _at_stop(view: View) -> Signal | None:
    seen = (t for t in view[Cab].ahead if t.kind == "signal" and t.aspect == "stop")
    return next((view.line.signals[thing.id] for thing in seen), None)


def _approach(view: View, signal: Signal) -> Approach:
    return view[SignalMemory].approaches.get(signal.id) or Approach()


def _stood(view: View, approach: Approach) -> Ms:
    standing = 0 if approach.stood_since is None else view.now - approach.stood_since
    return max(approach.longest_stand, standing)


def _full_wait(view: View) -> Ms:
    return view.period("signal_expected_s") + view.period("permissive_extra_s")


def _yard_is_quiet(view: View, signal: Signal) -> bool:
    cab, yard = view[Cab], view.get(Yard)
    if cab.moving or signal.designation != "home":
        return True
    others = [train for train in yard.trains if train.number != cab.train] if yard else []
    return (
        yard is not None and signal.id not in yard.obstructed and not any(t.moving for t in others)
    )


def _may_pass(view: View, signal: Signal) -> bool:
    cab, approach = view[Cab], _approach(view, signal)
    assisted = (
        cab.authority.other_train if cab.authority and cab.authority.kind == "assist" else None
    )
    if any(t.kind in {"train", "obstruction"} and t.id != assisted for t in cab.ahead):
        return False
    if signal.sign:
        called = approach.called_at is not None or not signal.sign.call
        return called and _stood(view, approach) >= max(signal.sign.wait_s * SECOND, 1)
    if signal.designation == "indicator" or view.signaller(signal.location):
        return approach.authorised or approach.handsignalled
    if approach.called_at is None or not _stood(view, approach) or not _yard_is_quiet(view, signal):
        return False
    routed = not any(t.kind == "points" and is_misrouted(view, t) for t in cab.ahead)
    waited = min(view.now - approach.called_at, _stood(view, approach))
    return routed and (approach.answered or waited >= _full_wait(view))


@system.restraint
def signals(view: View) -> Iterator[Restraint]:
    if (cab := view.get(Cab)) is None:
        return
    memory, restricted = view[SignalMemory], "Be able to stop in the distance that you can see."
    at_stop = [
        view.line.signals[t.id] for t in cab.ahead if t.kind == "signal" and t.aspect == "stop"
    ]
    for signal in at_stop:
        if signal is not at_stop[0] or not _may_pass(view, signal):
            yield Restraint("signal", f"{view.line.signal_words(signal.id)} is at STOP.", signal.at)
            break
        yield Restraint("speed", restricted, max_kmh=cautious_speed(view))
        if signal.sign and signal.sign.max_kmh:
            yield Restraint("speed", "Keep to the speed on the sign.", max_kmh=signal.sign.max_kmh)
    if memory.restriction:
        yield Restraint("speed", restricted, max_kmh=cautious_speed(view))
        if memory.restriction.sign_kmh:
            yield Restraint(
                "speed", "Keep to the speed on the sign.", max_kmh=memory.restriction.sign_kmh
            )
    held = cab.authority
    if held and held.kind == "assist":
        yield Restraint("speed", restricted, max_kmh=cautious_speed(view))
        if cab.departing and not memory.warning and view.now - held.given_at < WARNING_AWAITED:
            yield Restraint(
                "warning", "Wait to be warned of where the disabled train stands.", cab.head
            )


@system.conduct(Priority.PREPARE, "driver")
def deal_with_signal(view: View) -> Step | Wait | None:
    cab, signal = view[Cab], _at_stop(view)
    if signal is None or cab.moving or cab.hauled_by or cab.disabled or cab.authority is None:
        return None
    stop, distance = nearest_stop(view, besides="signal"), cab.distance_to(signal.at)
    is_up_to_it = distance <= AT_THE_MARK or (signal.admits_to_section and cab.in_berth)
    if not is_up_to_it or cab.authority.direction != cab.direction or _may_pass(view, signal):
        return None
    signaller, yard, approach = (
        view.signaller(signal.location),
        view.get(Yard),
        _approach(view, signal),
    )
    if stop and cab.distance_to(stop.stop_at or 0) <= distance and approach.waiting_since is None:
        return None
    if signal.sign:
        return _obey_sign(view, signal, approach)
    if signaller:
        return _call_if_overdue(view, signal, approach, signaller)
    if yard is None:
        return None
    lever = yard.signals[signal.id]
    ready = signal.id not in yard.obstructed and not any(
        r.cause in {"points", "token"} for r in view.restraints
    )
    if not lever.pulled and not lever.blocked:
        if ready:
            return Step(
                WorkSignal(signal=signal.id), f"Your route is set and clear. Pull {signal.id}."
            )
        return _call_if_overdue(view, signal, approach, view.controller)
    if step := _call(view, signal, approach, view.controller):
        return step
    until = (approach.called_at or view.now) + _full_wait(view)
    return Wait(
        "With no answer, wait the expected time and one minute more before you pass it.", until
    )


def _call(view: View, signal: Signal, approach: Approach, to: str | None) -> Step | None:
    why = f"{signal.id} has not cleared. Call, giving your train number and the signal."
    call = phrases.AtSignal(train=view[Cab].train, signal=signal.id)
    return ask(view, to, call, why, view.now if approach.called_at is None else approach.called_at)


def _call_if_overdue(
    view: View, signal: Signal, approach: Approach, to: str | None
) -> Step | Wait | None:
    if approach.waiting_since is None:
        return None
    overdue = approach.waiting_since + view.period("signal_expected_s")
    if view.now < overdue:
        return Wait(f"Give {signal.id} time to clear.", overdue)
    return _call(view, signal, approach, to) or Wait(f"Do not pass {signal.id} without authority.")


def _obey_sign(view: View, signal: Signal, approach: Approach) -> Step | Wait | None:
    wait = signal.sign.wait_s * SECOND if signal.sign else 0
    must_call = bool(signal.sign and signal.sign.call) or _stood(view, approach) >= view.period(
        "signal_expected_s"
    )
    if must_call and (
        step := _call(view, signal, approach, view.signaller(signal.location) or view.controller)
    ):
        return step
    return Wait(
        "Read the instruction sign, and stand for as long as it says.",
        (approach.stood_since or view.now) + wait,
    )


@system.conduct(Priority.REPORT, "driver")
def report_on_the_block(view: View) -> Step | None:
    cab, inspection = view[Cab], view[SignalMemory].inspection
    thing = next(
        (t for t in cab.ahead if t.kind == "obstruction" and t.id == cab.within_reach), None
    )
    if thing and not cab.hauled_by:
        section = view.line.section_at(thing.at)
        ahead = section.id if section else cab.location or cab.outside or ""
        found = phrases.BlockCondition(
            block=ahead, condition="obstructed", km=round(to_km(thing.at), 1)
        )
        step = tell(
            view,
            view.controller,
            found,
            "Tell Train Control what you have found, and where.",
            cab.since,
        )
        return step or Step(ClearObstruction(), f"Clear {thing.what} from the line.")
    own = [p for call, p in view[Heard].of(phrases.BlockCondition) if call.sender == view.seat][:1]
    if own and own[0].condition == "obstructed" and own[0].block not in cab.sections:
        clear = phrases.BlockCondition(block=own[0].block, condition="clear")
        return tell(
            view,
            view.controller,
            clear,
            "Tell Train Control that the line is clear again.",
            view.now,
        )
    if (
        inspection is None
        or inspection.left_at is None
        or view.now - inspection.left_at > 15 * MINUTE
    ):
        return None
    clear = phrases.BlockCondition(block=inspection.block, condition="clear")
    why = "You were first through a block of unknown state. Report how you found it."
    if step := tell(view, view.controller, clear, why, inspection.left_at):
        return step
    if (
        inspection.block in view.line.sections
        and inspection.block not in cab.sections
        and not cab.departing
    ):
        out = SectionClear(train=cab.train, section=inspection.block)
        return tell(
            view, view.controller, out, "Report that you are out of that block.", inspection.left_at
        )
    return None
