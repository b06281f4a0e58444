"""Warning a train that is sent in to assist another."""

from apps.engine.kit.findings import Done, Excused, Findings, Kept, Missed, Owed
from apps.engine.kit.phrases import Agreed, Grant, Told
from apps.engine.systems.general import phrases as general
from apps.engine.systems.signals import phrases
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.effects import assisted_by
from apps.engine.systems.signals.rules.authorising import is_near
from apps.engine.systems.signals.state import Signalling
from apps.engine.units import Mm, from_km
from apps.engine.world import events
from apps.engine.world.world import World


def _locates(world: World, train: str, warning: tuple[str, Mm] | None) -> bool:
    """The warning puts that train where it is, or where it was reported to be."""
    if warning is None or warning[0] != train:
        return False
    places = (world.state.trains[train].head(world.now), world.state.board.trains[train].position)
    return any(at is not None and is_near(world, warning[1], at) for at in places)


@system.rule("SG-18")
def owes_a_warning(world: World, given: Agreed[Grant]) -> Findings:
    train = world.train_of(given.receiver).number
    held = given.phrase.authority(world, train)
    yield Excused(train)
    if held.kind != "assist" or held.other_train is None:
        return
    sent = f"Train Control sent {train} to assist {held.other_train}"
    if _locates(world, held.other_train, world.part(Signalling).warnings.get(train)):
        yield Kept(given.sender, f"{sent}, with a warning of where it stood.")
    else:
        message = f"{sent} with no Condition Affecting the Network warning of where it stood."
        yield Owed(given.sender, train, message)


@system.rule("SG-18")
def gives_the_warning(world: World, told: Told[phrases.CanWarning]) -> Findings:
    train, warning = world.train_of(told.receiver), told.phrase
    if (assisted := assisted_by(train)) is None or warning.km is None:
        return
    if _locates(world, assisted, (warning.train, from_km(warning.km))):
        yield Done(train.number, f"Train Control warned {train.number} of where {assisted} stood.")


@system.rule("SG-18")
def too_late_to_warn(world: World, event: events.SectionEntered) -> Findings:
    yield Missed(event.train)


@system.rule("SG-18")
def no_longer_assisting(world: World, agreed: Agreed[general.CancelAuthority]) -> Findings:
    yield Excused(world.train_of(agreed.receiver).number)
