"""A signaller sets routes and clears signals; whoever answers for a signal answers its calls."""

from collections.abc import Iterator
from dataclasses import dataclass

from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general import phrases as general
from apps.engine.systems.general.actions.levers import ClipPoints, WorkSignal
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.general.conduct.routes import lies_ahead, set_route
from apps.engine.systems.general.panels import Heard, Orders, TrainHere, Yard
from apps.engine.systems.signals import phrases
from apps.engine.systems.signals.actions import RECORDS, Consult, Handsignal
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.panels import Caller, Callers
from apps.engine.units import MINUTE, SECOND, sign
from apps.engine.world.authority import Authority
from apps.engine.world.track import Lie, Signal

MISROUTES = system.slip(
    "misroutes", ("signaller",), "Clears the home signal for the wrong road.", "AS-14"
)


@dataclass(frozen=True, slots=True)
class Move:
    """A train in sight that has authority to enter or leave the yard."""

    train: TrainHere
    authority: Authority
    lies: dict[str, Lie]
    signal: Signal | None
    """None once it is past its signal, or where there is none."""


def _moves(view: View) -> Iterator[Move]:
    yard = view[Yard]
    for number, held in view[Orders].authorities.items():
        train, leaving = yard.train(number), held.origin == yard.location
        if train is None or not (held.admitted or leaving):
            continue
        if leaving and (not train.in_yard or any(r.train == number for r in view.restraints)):
            continue
        gone = (p for p in yard.passages if (p.train, p.movement) == (number, "departed"))
        if leaving and any(passage.at >= held.given_at for passage in gone):
            continue
        if train.direction != held.direction and (train.moving or not leaving):
            continue
        # A train that has yet to change ends will lead with what is now its rear.
        head = (
            train.head
            if train.direction == held.direction
            else view.line.locations[yard.location].at
        )
        signals = (
            signal
            for signal in view.line.signals_at(yard.location)
            if signal.direction == held.direction
            and signal.designation != "distant"
            and signal.admits_to_section == leaving
            and view.line.roads[signal.road].kind == (train.road if leaving else "main")
            and (signal.at - head) * sign(held.direction) >= 0
        )
        yield Move(
            train,
            held,
            lies_ahead(view.line, yard.location, held, train.road, head),
            next(signals, None),
        )


@system.conduct(Priority.PREPARE, "signaller")
def work_the_frame(view: View) -> Step | Wait | None:
    yard, moves = view[Yard], list(_moves(view))
    wanted = {move.signal.id for move in moves if move.signal}
    for signal, lever in yard.signals.items():
        starts = view.line.signals[signal].admits_to_section
        is_faced = any(
            t.moving and t.direction == view.line.signals[signal].direction for t in yard.trains
        )
        if lever.pulled and signal not in wanted and starts and not is_faced:
            return Step(
                WorkSignal(signal=signal, pull=False),
                f"No train is ready for {signal}. Put it back.",
            )
    advice = [found for move in moves if (found := _prepare(view, move))]
    return next((step for step in advice if isinstance(step, Step)), next(iter(advice), None))


def _prepare(view: View, move: Move) -> Step | Wait | None:
    yard, signal, lies, slip = view[Yard], move.signal, move.lies, None
    lever = yard.signals[signal.id] if signal else None
    if signal and lever and signal.designation == "home" and lies:
        queried = view[Heard].of(general.WrongRoad, move.authority.given_at)
        if view.slip_due(MISROUTES) and not lever.pulled:
            last = list(lies)[-1] if move.authority.direction == "down" else next(iter(lies))
            lies, slip = (
                lies | {last: "normal" if lies[last] == "reverse" else "reverse"},
                MISROUTES,
            )
        elif lever.pulled and any(yard.points[points].lie != lie for points, lie in lies.items()):
            if move.train.moving or (view.slip_made(MISROUTES) and not queried):
                return None
            return Step(
                WorkSignal(signal=signal.id, pull=False),
                f"Put {signal.id} back before you change the road.",
            )
    if advice := set_route(yard, lies, f"for {move.train.number}"):
        return advice
    if signal is None or lever is None or lever.pulled or lever.blocked:
        return None
    if signal.id in yard.obstructed or signal.id in yard.set_against:
        return Wait(f"The route beyond {signal.id} is not clear.")
    return Step(
        WorkSignal(signal=signal.id),
        f"The route is set and clear. Pull {signal.id} for {move.train.number}.",
        slip,
    )


@system.conduct(Priority.MOVE, "signaller", "controller")
def answer_signal_calls(view: View) -> Step | Wait | None:
    advice = [found for caller in view[Callers].waiting if (found := _answer(view, caller))]
    return next((step for step in advice if isinstance(step, Step)), next(iter(advice), None))


def _answer(view: View, caller: Caller) -> Step | Wait | None:
    signal, driver = view.line.signals[caller.signal], view.driver(caller.train)
    absolute = signal.designation in {"home", "starting"} and view.signaller(signal.location)
    move = (
        next((m for m in _moves(view) if m.signal is signal), None)
        if view.role == "signaller"
        else None
    )
    if absolute:
        yard = view.get(Yard)
        lever = yard.signals[signal.id] if yard else None
        unready = not yard or signal.id in {*yard.obstructed, *yard.set_against}
        misrouted = move and yard and any(yard.points[p].lie != lie for p, lie in move.lies.items())
        if (
            move is None
            or lever is None
            or unready
            or misrouted
            or not (lever.pulled or lever.blocked)
        ):
            return tell(
                view,
                driver,
                general.StandBy(),
                f"{caller.train} cannot go yet. Tell the driver.",
                caller.at,
            )
    if advice := _enquire(view, caller, signal):
        return advice
    if caller.news is None:
        return None
    if move and absolute and (step := _secure(view, move)):
        return step
    if absolute or signal.designation == "indicator":
        why = f"Authorise {caller.train} past {signal.id}, saying what is known of the block."
        return tell(
            view, driver, phrases.PassSignal.telling(caller.news, signal=signal.id), why, caller.at
        )
    why = f"{signal.id} is permissive. Tell {caller.train} what is and is not known of the block."
    return tell(
        view, driver, phrases.BlockAdvice.telling(caller.news, signal=signal.id), why, caller.at
    )


def _enquire(view: View, caller: Caller, signal: Signal) -> Step | Wait | None:
    section = view.line.section_from(signal.location, signal.direction)
    for source in caller.to_consult:
        if source != "far_end":
            return Step(
                Consult(signal=signal.id, record=source),
                f"Before you answer, look at the {RECORDS[source]}.",
            )
        if section:
            why = "Ask the signaller at the far end what they know of the section."
            return tell(view, caller.far_end, phrases.AskBlock(section=section.id), why, view.now)
    heard = view[Heard]
    asked = next(
        (c.at for c, _ in heard.of(phrases.AskBlock, view.now - MINUTE) if c.sender == view.seat),
        None,
    )
    if asked is not None and not heard.of(phrases.BlockAnswer, asked):
        return Wait("Wait for the far end to answer.", asked + MINUTE + SECOND)
    return None


def _secure(view: View, move: Move) -> Step | None:
    for points in move.lies:
        faces = (
            view.line.points[points].facing == move.authority.direction or move.authority.to is None
        )
        if faces and not view[Yard].points[points].clipped:
            return Step(
                ClipPoints(points=points),
                f"{points} points face the move, or will. Clip and lock them.",
            )
    return None


@system.conduct(Priority.REPORT, "signaller")
def answer_the_far_end(view: View) -> Step | None:
    heard = view[Heard]
    for call, question in heard.of(phrases.AskBlock, view.now - 5 * MINUTE):
        news = view[Callers].sections.get(question.section)
        answered = any(c.sender == view.seat for c, _ in heard.of(phrases.BlockAnswer, call.at))
        if call.to == view.seat and news and not answered:
            answer = phrases.BlockAnswer.telling(news, section=question.section)
            return tell(
                view,
                call.sender,
                answer,
                "Say what you know of that section, and what you do not.",
                call.at,
            )
    return None


@system.conduct(Priority.MOVE, "handsignaller")
def give_handsignals(view: View) -> Step | None:
    for signal, number in view[Callers].instructions.items():
        train, post = view[Yard].train(number), view.line.signals[signal]
        facing = (
            train
            and train.direction == post.direction
            and train.road == view.line.roads[post.road].kind
        )
        if (
            train
            and facing
            and not train.moving
            and 0 <= (post.at - train.head) * sign(post.direction) <= view.line.sighting
        ):
            return Step(Handsignal(signal=signal, train=number), f"Wave {number} past {signal}.")
    return None
