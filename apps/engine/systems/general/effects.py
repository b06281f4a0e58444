"""What calls and movements do to a driver's authority, and to what people have seen."""

from dataclasses import dataclass, field

from apps.engine.kit.phrases import Agreed, Grant, Said, Told
from apps.engine.systems.general import phrases
from apps.engine.systems.general.actions.radio import close, phrase_of
from apps.engine.systems.general.base import system
from apps.engine.units import Ms
from apps.engine.world import events
from apps.engine.world.radio import Call, Emergency
from apps.engine.world.state import Passage
from apps.engine.world.tokens import Movement
from apps.engine.world.track import Lie
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(slots=True)
class Direction:
    """How a driver was told to leave an unattended place."""

    location: str
    points: str
    lie: Lie
    home: str | None
    """The home signal to be left cleared. Every other signal is to be at STOP."""
    given_at: Ms


@system.state
@dataclass(slots=True)
class Directions:
    by_train: dict[str, Direction] = field(default_factory=dict)


def awaited_authority(world: World, train: Train) -> Call | None:
    """An authority that has been said to a driver, and is not yet confirmed."""
    for call in reversed(world.state.radio.open_calls()):
        if call.to == world.driver(train.number) and phrase_of(world, call).authorises:
            return call
    return None


def passage(world: World, train: str, location: str, movement: Movement) -> Passage | None:
    wanted = (train, location, movement)
    return next(
        (p for p in world.state.passages if (p.train, p.location, p.movement) == wanted), None
    )


@system.reaction
def take_authority(world: World, agreed: Agreed[Grant]) -> None:
    train = world.train_of(agreed.receiver)
    train.take(agreed.held.authority(world, train.number), world.line, world.now)


@system.reaction
def take_entry(world: World, agreed: Agreed[phrases.Enter]) -> None:
    train = world.train_of(agreed.receiver)
    if train.authority and train.authority.to == agreed.held.location:
        train.authority.road = agreed.held.road
        train.take(train.authority, world.line, world.now)


@system.reaction
def give_up_authority(world: World, agreed: Agreed[phrases.CancelAuthority]) -> None:
    train = world.train_of(agreed.receiver)
    if train.authority and not train.authority.entered:
        train.authority = None
        berth = train.berth(world.line, world.now)
        lo, hi = train.extent(world.now)
        margin = world.room_to_stop(train)
        lo, hi = (lo, hi + margin) if train.direction == "down" else (lo - margin, hi)
        train.bounds = (min(lo, berth.lo), max(hi, berth.hi)) if berth else (lo, hi)
    else:
        _hold(world, train)


@system.reaction
def hold(world: World, told: Told[phrases.Remain]) -> None:
    """A driver stops on hearing it. Only permission waits for a read-back."""
    _hold(world, world.train_of(told.receiver))


def _hold(world: World, train: Train) -> None:
    if not train.held:
        train.held = True
        # A driver needs longer to take in a call than to react to a signal.
        room = world.room_to_stop(train, world.period("call_reaction_s"))
        train.can_stop_by = train.head(world.now) + train.way * room


@system.reaction
def release(world: World, agreed: Agreed[phrases.Resume]) -> None:
    train = world.train_of(agreed.receiver)
    train.held, train.can_stop_by = False, None


@system.reaction
def note_direction(world: World, agreed: Agreed[phrases.LeaveAs]) -> None:
    held = agreed.held
    home = held.home_behind(world.line) if held.signals == "home_clear" else None
    location = world.line.points[held.points].location
    direction = Direction(location, held.points, held.lie, home.id if home else None, world.now)
    world.part(Directions).by_train[world.train_of(agreed.receiver).number] = direction


@system.reaction
def act_unconfirmed(world: World, event: events.BoundsPassed) -> None:
    if call := awaited_authority(world, world.state.trains[event.train]):
        close(world, call, "act")


@system.reaction
def arrive(world: World, event: events.Stopped) -> None:
    """At its destination, an authority covers only the road that the train stands on."""
    train = world.state.trains[event.train]
    berth = train.berth(world.line, world.now)
    if berth and train.authority and train.authority.to == berth.location:
        lo, hi = train.extent(world.now)
        train.bounds = (min(lo, berth.lo), max(hi, berth.hi))


def emergency_heard(world: World, seat: str) -> Emergency | None:
    """The emergency that has the channel. One that nobody answers does not hold it for ever."""
    emergency = world.state.radio.emergency
    if emergency and world.now - emergency.at <= world.period("emergency_hold_s"):
        return emergency if seat in emergency.heard_by else None
    return None


@system.reaction
def open_emergency(world: World, told: Told[phrases.Emergency]) -> None:
    world.state.radio.emergency = Emergency(told.sender, world.now, told.call.heard_by)


@system.reaction
def close_emergency(world: World, said: Said[phrases.EmergencyAnswered]) -> None:
    world.state.radio.emergency = None


@system.reaction
def enter_section(world: World, event: events.SectionEntered) -> None:
    train = world.state.trains[event.train]
    if train.authority and train.authority.section == event.section:
        train.authority.entered = True
    _see(world, train, event.location, "departed", event.section)


@system.reaction
def enter_yard(world: World, event: events.YardEntered) -> None:
    train = world.state.trains[event.train]
    _see(world, train, event.location, "arrived", next(iter(train.sections), ""))


@system.reaction
def clear_section(world: World, event: events.SectionCleared) -> None:
    train = world.state.trains[event.train]
    train.cleared = list(dict.fromkeys([*train.cleared, event.section]))
    if seen := passage(world, event.train, event.location, "arrived"):
        seen.complete = True


@system.reaction
def clear_yard(world: World, event: events.YardCleared) -> None:
    directions = world.part(Directions).by_train
    if event.train in directions and directions[event.train].location == event.location:
        del directions[event.train]
    if seen := passage(world, event.train, event.location, "departed"):
        seen.complete = True


def _see(world: World, train: Train, location: str, movement: Movement, section: str) -> None:
    if earlier := passage(world, train.number, location, movement):
        world.state.passages.remove(earlier)
    token = train.authority.token if train.authority else "none"
    world.state.passages.append(
        Passage(train.number, location, movement, world.now, token, section)
    )
