"""What must be found out and said before a train goes into a block, and reported after."""

from apps.engine.kit.findings import Done, Excused, Findings, Kept, Missed, Owed, judged
from apps.engine.kit.phrases import Agreed, Grant, Said, Told
from apps.engine.systems.general import phrases as general
from apps.engine.systems.signals import block, phrases
from apps.engine.systems.signals.actions import RECORDS
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.block import BlockNews
from apps.engine.systems.signals.effects import reports_on_inspection
from apps.engine.systems.signals.state import Signalling, fresh_enquiries
from apps.engine.units import Mm, from_km, from_metres
from apps.engine.world import events, sight
from apps.engine.world.world import World


def _is_near(world: World, said: Mm | None, known: Mm | None) -> bool:
    tolerance = from_metres(world.figure("position_tolerance_m"))
    return known is None or (said is not None and abs(said - known) <= tolerance)


@system.rule("SG-06")
def consults_first(world: World, told: Told[phrases.AboutSignal]) -> Findings:
    signal, who = world.line.signals[told.phrase.signal], world.person(told.sender)
    ahead = block.block_of(world.line, signal)
    made = {e.source for e in fresh_enquiries(world, told.sender) if e.block == ahead}
    missed = [
        RECORDS.get(s, "signaller at the far end")
        for s in block.sources(world, told.sender, signal)
        if s not in made
    ]
    spoke = f"{who} spoke of the block beyond {signal.id}"
    fault = f"{spoke} without consulting the {', or the '.join(missed)}." if missed else None
    yield judged(told.sender, fault, f"{spoke} after consulting everything available.")


@system.rule("SG-07")
def points_lie_for_the_route(world: World, told: Told[phrases.PassSignal]) -> Findings:
    signal = world.line.signals[told.phrase.signal]
    if not block.is_absolute(world, signal):
        return
    path, held = (
        sight.beyond(world, signal),
        world.state.board.trains[world.train_of(told.receiver).number].authority,
    )
    needed = held.lies(world.line, None) if held else {}
    wrong = [
        p.id
        for p, lie in path.points
        if (lie or needed.get(p.id)) not in {None, world.state.points[p.id].lie}
    ]
    gave = f"{world.person(told.sender)} gave authority to pass {signal.id}"
    fault = f"{gave} with {wrong[0]} points set wrongly." if wrong else None
    yield judged(told.sender, fault, f"{gave} with the points set for the route.")


@system.rule("SG-08")
def facing_points_are_secured(world: World, told: Told[phrases.PassSignal]) -> Findings:
    signal = world.line.signals[told.phrase.signal]
    held = world.state.board.trains[world.train_of(told.receiver).number].authority
    comes_back = held is not None and held.to is None
    facing = [p for p, trailing in sight.beyond(world, signal).points if not trailing or comes_back]
    if facing and block.is_absolute(world, signal):
        loose = [points for points in facing if not world.state.points[points.id].clipped]
        gave = f"{world.person(told.sender)} gave authority to pass {signal.id}"
        faces = (
            "face the move"
            if loose and loose[0].facing == signal.direction
            else "will face it on its return"
        )
        fault = f"{gave} without securing {loose[0].id} points, which {faces}." if loose else None
        yield judged(told.sender, fault, f"{gave} with the facing points secured.")


def _misinforms(world: World, said: BlockNews, known: BlockNews) -> str | None:
    """Saying less than is known to be safe harms nobody, and is not marked."""
    if said.last_train is None:
        return "said nothing of the last train"
    if said.condition is None:
        return "said nothing of obstructions or failures"
    if known.last_train == "in_block" and (
        said.last_train != "in_block"
        or not _is_near(world, said.last_train_at, known.last_train_at)
    ):
        return "did not say where the train in the block was"
    if known.condition == "obstructed" and (
        said.condition != "obstructed"
        or not _is_near(world, said.obstruction_at, known.obstruction_at)
    ):
        return "did not say where the reported obstruction was"
    if (known.last_train, said.last_train) == ("unknown", "left_complete"):
        return "said that the last train had left complete, which was not known"
    if (known.condition, said.condition) == ("unknown", "clear"):
        return "said that the block was not obstructed, which was not known"
    return None


@system.rule("SG-09")
def tells_what_is_known(world: World, told: Told[phrases.AboutSignal]) -> Findings:
    signal, who = world.line.signals[told.phrase.signal], world.person(told.sender)
    known = block.known(world, told.sender, signal, world.train_of(told.receiver).number)
    fault = _misinforms(world, told.phrase.news, known)
    kept = f"{who} told the driver what was and was not known of the block beyond {signal.id}."
    yield judged(
        told.sender, fault and f"{who}, speaking of the block beyond {signal.id}, {fault}.", kept
    )


@system.rule("SG-10")
def owes_reports(world: World, event: events.SectionCleared | events.YardCleared) -> Findings:
    left = event.section if isinstance(event, events.SectionCleared) else event.location
    inspection = world.part(Signalling).inspections.get(event.train)
    if inspection and inspection.block == left and inspection.left_at is None:
        driver, first = (
            world.driver(event.train),
            f"{event.train} was first through {world.line.name_of(left)}",
        )
        yield Owed(driver, f"{event.train}:exit", f"{first}, and never reported leaving it.")
        if not inspection.reported:
            yield Owed(
                driver, f"{event.train}:condition", f"{first}, and never reported its condition."
            )


@system.rule("SG-10")
def reports_condition(world: World, said: Said[phrases.BlockCondition]) -> Findings:
    if inspection := reports_on_inspection(world, said):
        yield Excused(f"{world.train_of(said.sender).number}:condition")
        name = world.line.name_of(inspection.block)
        yield Kept(said.sender, f"{world.person(said.sender)} reported the condition of {name}.")


@system.rule("SG-10")
def reports_exit(
    world: World, said: Said[general.Arrived] | Said[general.SectionClear] | Said[general.Departed]
) -> Findings:
    still_in = isinstance(said.phrase, general.Arrived) and said.phrase.section != "clear"
    if world.role(said.call.to) == "controller" and not still_in:
        yield Done(
            f"{said.phrase.train}:exit", f"{said.phrase.train} was reported out of the block."
        )


def _warns_of(world: World, train: str, warning: tuple[str, Mm] | None) -> bool:
    if warning is None or warning[0] != train:
        return False
    reported, true = (
        world.state.board.trains[train].position,
        world.state.trains[train].head(world.now),
    )
    return _is_near(world, warning[1], true) or (
        reported is not None and _is_near(world, warning[1], reported)
    )


@system.rule("SG-18")
def owes_a_warning(world: World, given: Agreed[Grant]) -> Findings:
    train = world.train_of(given.receiver).number
    held = given.phrase.authority(world, train)
    yield Excused(train)
    if held.kind != "assist" or held.other_train is None:
        return
    sent = f"Train Control sent {train} to assist {held.other_train}"
    if _warns_of(world, held.other_train, world.part(Signalling).warnings.get(train)):
        yield Kept(given.sender, f"{sent}, with a warning of where it stood.")
    else:
        yield Owed(
            given.sender,
            train,
            f"{sent} with no Condition Affecting the Network warning of where it stood.",
        )


@system.rule("SG-18")
def gives_the_warning(world: World, told: Told[phrases.CanWarning]) -> Findings:
    train, warning = world.train_of(told.receiver), told.phrase
    assisted = train.authority.other_train if train.authority else None
    if (
        assisted
        and warning.km is not None
        and _warns_of(world, assisted, (warning.train, from_km(warning.km)))
    ):
        yield Done(train.number, f"Train Control warned {train.number} of where {assisted} stood.")


@system.rule("SG-18")
def too_late_to_warn(world: World, event: events.SectionEntered) -> Findings:
    yield Missed(event.train)


@system.rule("SG-18")
def no_longer_assisting(world: World, agreed: Agreed[general.CancelAuthority]) -> Findings:
    yield Excused(world.train_of(agreed.receiver).number)
