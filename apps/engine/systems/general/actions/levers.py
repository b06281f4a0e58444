"""Points, signals and blocking facilities. Nothing is interlocked."""

from dataclasses import dataclass
from typing import Annotated

from apps.engine.kit.actions import Action
from apps.engine.kit.fields import PointsId, SectionId, SignalId, one_of
from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.general.base import system
from apps.engine.world import physics, sight
from apps.engine.world.events import Event, Noted
from apps.engine.world.lineside import Blocking
from apps.engine.world.track import Lie, Signal
from apps.engine.world.world import World


@dataclass(frozen=True)
class PointsMoved(Event):
    seat: str
    points: str
    lie: Lie


@dataclass(frozen=True)
class PointsClipped(Event):
    """It is logged as a note."""

    seat: str
    points: str
    on: bool


@dataclass(frozen=True)
class SignalWorked(Event):
    seat: str
    signal: str
    pulled: bool


@dataclass(frozen=True)
class BlockingLifted(Event):
    seat: str
    section: str


def out_of_reach(world: World, seat: str, location: str) -> str | None:
    if world.place_of(seat) == location:
        return None
    return f"That is at {world.line.name_of(location)}, out of your reach."


def can_unlock_frame(world: World, seat: str, location: str) -> bool:
    section = world.line.sections_of(location)[0]
    if world.line.locations[location].is_station or section.colour is None:
        return True
    return world.state.tokens.staff_of(section.id).is_with(seat)


def watchers(world: World, signal: Signal) -> list[str]:
    near = sight.approaching(world, signal.at, world.line.signal_sighting)
    return [world.driver(train.number) for train in near if train.direction == signal.direction]


def drop_signal(world: World, signal: Signal) -> None:
    """Note who is too close to stop, just before a signal goes back to STOP."""
    if world.aspect(signal.id) != "stop":
        world.state.signals[signal.id].dropped_on = sight.too_close_to_stop(world, signal.at)


@system.action
class SetPoints(Action):
    roles = ("signaller", "driver", *ON_FOOT)

    points: PointsId
    lie: Annotated[Lie, one_of(normal="normal", reverse="reverse")]
    by_hand: bool = False
    """Bar the blades across on the ground, for when the lever does not move them."""

    def impossible(self, world: World, seat: str) -> str | None:
        state, place = world.state.points[self.points], world.line.points[self.points].location
        if reason := out_of_reach(world, seat, place):
            return reason
        if state.lie == self.lie:
            return f"{self.points} points are already {self.lie}."
        if state.clipped:
            return f"{self.points} points are clipped and locked."
        if not can_unlock_frame(world, seat, place):
            return "This ground frame is unlocked by the key on the section's staff."
        return None

    def apply(self, world: World, seat: str) -> None:
        points, state = world.line.points[self.points], world.state.points[self.points]
        if state.failed and not self.by_hand:
            state.jammed = True
            text = f"{world.person(seat)} tries the lever, but {self.points} points do not answer."
            world.emit(Noted(), text, world.people_at(points.location), [seat])
            return
        state.lie, state.worked_by = self.lie, seat
        state.sprung_on = sight.too_close_to_stop(world, points.at)
        road = world.line.roads[points.through if self.lie == "normal" else points.branch].name
        text = f"{world.person(seat)} sets {self.points} points for the {road}."
        near = sight.approaching(world, points.at, world.line.signal_sighting)
        people = [*world.people_at(points.location), *(world.driver(t.number) for t in near)]
        world.emit(PointsMoved(seat, self.points, self.lie), text, people)
        for train in world.trains():
            if train.moving:
                physics.check_points_under(world, train)


@system.action
class ClipPoints(Action):
    """Clip and lock points where they lie, or take the clip off."""

    roles = ("signaller", "driver", *ON_FOOT)

    points: PointsId
    on: bool = True

    def impossible(self, world: World, seat: str) -> str | None:
        if world.state.points[self.points].clipped == self.on:
            return f"{self.points} points are {'already' if self.on else 'not'} clipped."
        if world.state.points[self.points].padlock not in {None, seat}:
            return f"A Protection Officer has the key to the clip on {self.points} points."
        return out_of_reach(world, seat, world.line.points[self.points].location)

    def apply(self, world: World, seat: str) -> None:
        state, keeps_key = world.state.points[self.points], world.role(seat) == "protection_officer"
        state.clipped, state.padlock = self.on, seat if self.on and keeps_key else None
        verb = "clips and locks" if self.on else "takes the clip off"
        people = world.people_at(world.line.points[self.points].location)
        world.emit(Noted(), f"{world.person(seat)} {verb} {self.points} points.", people)
        world.listener(PointsClipped(seat, self.points, self.on))


@system.action
class WorkSignal(Action):
    """Pull a signal's lever, or put it back. A failed signal stays at STOP either way."""

    roles = ("signaller", "driver")

    signal: SignalId
    pull: bool = True

    def impossible(self, world: World, seat: str) -> str | None:
        signal = world.line.signals[self.signal]
        if reason := out_of_reach(world, seat, signal.location):
            return reason
        if signal.designation == "distant":
            return "A distant signal has no lever: it follows its home."
        if signal.designation == "automatic":
            return "An automatic signal has no lever: it follows its track circuits."
        if world.state.signals[self.signal].pulled == self.pull:
            return f"That lever is already {'pulled' if self.pull else 'back'}."
        if self.pull and is_blocked(world, signal):
            return "That lever has a blocking facility on it."
        return None

    def apply(self, world: World, seat: str) -> None:
        signal, state = world.line.signals[self.signal], world.state.signals[self.signal]
        if not self.pull:
            drop_signal(world, signal)
        state.pulled, state.worked_by = self.pull, seat
        words = world.line.signal_words(self.signal)
        if not self.pull:
            text = f"{world.person(seat)} puts {words} back to STOP."
        elif state.failed or state.held:
            text = f"{world.person(seat)} pulls the lever of {words}, but it stays at STOP."
        else:
            text = f"{world.person(seat)} clears {words}."
        event = SignalWorked(seat, self.signal, self.pull)
        world.emit(event, text, world.people_at(signal.location), watchers(world, signal))


def is_blocked(world: World, signal: Signal) -> bool:
    if world.state.blocked_roads and signal.designation == "home":
        road = world.line.roads[sight.beyond(world, signal).pieces[-1][0]]
        return f"{signal.location}.{road.kind}" in world.state.blocked_roads
    section = world.line.section_from(signal.location, signal.direction)
    return signal.admits_to_section and section is not None and section.id in world.state.blocking


def things_in(world: World, section: str) -> list[str]:
    """What has been reported to be in a section."""
    board = world.state.board
    inside = [record.number for record in board.in_section(section, "")]
    hauled = [record.number for record in board.trains.values() if record.hauled_by in inside]
    obstructed = board.sections[section].condition == "obstructed"
    return inside + hauled + (["an obstruction"] if obstructed else [])


@system.action
class Block(Action):
    """Put blocking on a section, so that its entry signals cannot be cleared, or lift it."""

    roles = ("controller", "signaller", "operations_manager")

    section: SectionId
    on: bool = True

    def impossible(self, world: World, seat: str) -> str | None:
        post = world.seats[seat].location
        if post and post not in world.line.sections[self.section].ends:
            return "That section does not end at your location."
        if (self.section in world.state.blocking) == self.on:
            return f"That section is {'already' if self.on else 'not'} blocked."
        return None

    def apply(self, world: World, seat: str) -> None:
        section = world.line.sections[self.section]
        people = [
            seat,
            *world.in_role("controller"),
            *(s for e in section.ends for s in world.people_at(e)),
        ]
        if self.on:
            world.state.blocking[self.section] = Blocking(things_in(world, self.section))
            world.emit(Noted(), f"{world.person(seat)} puts blocking on {section.name}.", people)
        else:
            text = f"{world.person(seat)} lifts the blocking on {section.name}."
            world.emit(BlockingLifted(seat, self.section), text, people)
            del world.state.blocking[self.section]
