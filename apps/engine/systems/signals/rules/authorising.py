"""What must be found out, made safe and said before a train is let past a signal at STOP."""

from typing import TypeAlias

from apps.engine.kit.findings import Broken, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import CallEvent, Given, Told
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.signals import block, phrases
from apps.engine.systems.signals.actions import RECORDS
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.block import BlockNews
from apps.engine.systems.signals.rules.passing import Passing
from apps.engine.systems.signals.state import Signalling, fresh_enquiries
from apps.engine.units import Mm, Ms, from_metres
from apps.engine.world import sight
from apps.engine.world.events import SignalPassed
from apps.engine.world.track import Points, Signal
from apps.engine.world.world import World

Word: TypeAlias = CallEvent[phrases.AboutSignal] | CallEvent[phrases.InstructHandsignaller]
"""Said to the driver, or to a handsignaller who will pass it on."""


def is_near(world: World, said: Mm | None, known: Mm | None) -> bool:
    tolerance = from_metres(world.figure("position_tolerance_m"))
    return known is None or (said is not None and abs(said - known) <= tolerance)


def _about(world: World, word: Word) -> tuple[str, Signal]:
    signal = world.line.signals[word.phrase.signal]
    if isinstance(word.phrase, phrases.InstructHandsignaller):
        return word.phrase.train, signal
    return world.train_of(word.receiver).number, signal


@system.rule("SG-06")
def consults_first(
    world: World, told: Told[phrases.AboutSignal] | Told[phrases.InstructHandsignaller]
) -> Findings:
    signal = world.line.signals[told.phrase.signal]
    ahead, far_end = block.block_of(world.line, signal), block.far_end_signaller(world, signal)
    fresh = fresh_enquiries(world, told.sender)
    made = {e.source for e in fresh if e.block == ahead and e.asked in {None, far_end}}
    missed = [
        RECORDS.get(source, "signaller at the far end")
        for source in block.sources(world, told.sender, signal)
        if source not in made
    ]
    spoke = f"{world.person(told.sender)} spoke of the block beyond {signal.id}"
    fault = f"{spoke} without consulting the {', or the '.join(missed)}." if missed else None
    yield judged(told.sender, fault, f"{spoke} after consulting everything available.")


@system.rule("SG-07")
def points_lie_for_the_route(
    world: World, given: Given[phrases.PassSignal] | Given[phrases.InstructHandsignaller]
) -> Findings:
    train, signal = _about(world, given)
    if not block.is_absolute(world, signal):
        return
    held = world.state.board.trains[train].authority
    needed = held.lies(world.line, None) if held else {}
    wrong = [
        points.id
        for points, lie in sight.beyond(world, signal).points
        if (lie or needed.get(points.id)) not in {None, world.state.points[points.id].lie}
    ]
    gave = f"{world.person(given.sender)} gave authority to pass {signal.id}"
    fault = f"{gave} with {wrong[0]} points set wrongly." if wrong else None
    yield judged(given.sender, fault, f"{gave} with the points set for the route.")


def _to_secure(world: World, train: str, signal: Signal) -> list[Points]:
    """Points that face the move, and those that will if it is to come back."""
    if not block.is_absolute(world, signal):
        return []
    held = world.state.board.trains[train].authority
    comes_back = held is not None and held.to is None
    return [p for p, trailing in sight.beyond(world, signal).points if not trailing or comes_back]


def _loose(world: World, sets: list[Points]) -> Points | None:
    return next((points for points in sets if not world.state.points[points.id].clipped), None)


def _this_word(train: str, signal: Signal, at: Ms) -> str:
    return f"{train} {signal.id} {at}"


@system.rule("SG-08")
def secures_facing_points(
    world: World, given: Given[phrases.PassSignal] | Given[phrases.InstructHandsignaller]
) -> Findings:
    train, signal = _about(world, given)
    if loose := _loose(world, _to_secure(world, train, signal)):
        gave = f"{world.person(given.sender)} gave authority to pass {signal.id}"
        faces = "face the move" if loose.facing == signal.direction else "will face it coming back"
        message = f"{gave} without securing {loose.id} points, which {faces}."
        yield Broken(given.sender, message, _this_word(train, signal, world.now))


@system.rule("SG-08")
def keeps_them_secured(world: World, event: SignalPassed) -> Findings:
    """The clips are in the care of the signaller on the spot, whoever gave the word."""
    passing = Passing.of(world, event)
    if not passing or (vouched_at := passing.approach.route_vouched_at) is None:
        return
    signaller = world.signaller(passing.signal.location)
    sets = _to_secure(world, event.train, passing.signal)
    if signaller is None or not sets:
        return
    matter = _this_word(event.train, passing.signal, vouched_at)
    if loose := _loose(world, sets):
        yield Broken(signaller, f"{passing.words} with the clip off {loose.id} points.", matter)
    else:
        kept = Kept(signaller, f"{passing.words} with the facing points secured.", matter)
        yield from kept_unless_broken(world, "SG-08", kept)


def _misinforms(world: World, said: BlockNews, known: BlockNews) -> str | None:
    """Saying less than is known to be safe harms nobody, and is not marked."""
    if said.last_train and known.last_train == "in_block":
        located = is_near(world, said.last_train_at, known.last_train_at)
        if said.last_train != "in_block" or not located:
            return "did not say where the train in the block was"
    if said.condition and known.condition == "obstructed":
        located = is_near(world, said.obstruction_at, known.obstruction_at)
        if said.condition != "obstructed" or not located:
            return "did not say where the reported obstruction was"
    if (known.last_train, said.last_train) == ("unknown", "left_complete"):
        return "said that the last train had left complete, which was not known"
    if (known.condition, said.condition) == ("unknown", "clear"):
        return "said that the block was not obstructed, which was not known"
    return None


def _unsaid(news: BlockNews) -> str | None:
    if news.last_train is None:
        return "the last train"
    return "obstructions or failures" if news.condition is None else None


@system.rule("SG-09")
def tells_what_is_known(world: World, told: Told[phrases.AboutSignal]) -> Findings:
    """It may be told over several calls, so long as all is said before the train goes."""
    (train, signal), who = _about(world, told), world.person(told.sender)
    key, speaking = f"{train}:{signal.id}", f"{who}, speaking of the block beyond {signal.id},"
    said = told.phrase.news.added_to(world.part(Signalling).approach(train, signal.id).news)
    known = block.known(world, told.sender, signal, train)
    yield Excused(key)
    if fault := _misinforms(world, said, known):
        yield Broken(told.sender, f"{speaking} {fault}.")
    elif unsaid := _unsaid(said):
        yield Owed(told.sender, key, f"{speaking} said nothing of {unsaid}.")
    else:
        yield Kept(told.sender, f"{speaking} said what was and was not known.")


@system.rule("SG-09")
def a_handsignal_tells_nothing(
    world: World, given: Given[phrases.InstructHandsignaller]
) -> Findings:
    train, signal = _about(world, given)
    unsaid = _unsaid(world.part(Signalling).approach(train, signal.id).news or BlockNews())
    if unsaid and world.driver(train) not in world.state.radio.dead:
        waved = f"{world.person(given.sender)} had {train} waved past {signal.id}"
        message = f"{waved}, and told its driver nothing of {unsaid}."
        yield Owed(given.sender, f"{train}:{signal.id}", message)


@system.rule("SG-09")
def too_late_to_tell(world: World, event: SignalPassed) -> Findings:
    key = f"{event.train}:{event.signal}"
    yield Missed(key) if event.aspect == "stop" else Excused(key)
