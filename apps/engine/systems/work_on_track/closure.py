"""An emergency in a section: closing it on the graph, clearing the site, and opening it again."""

from dataclasses import dataclass
from typing import Annotated, Final, Literal

from apps.engine.kit.actions import Action
from apps.engine.kit.fields import SectionId, one_of
from apps.engine.kit.phrases import Told
from apps.engine.systems.general import phrases
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.spec import OnTrackOnly, is_in_use
from apps.engine.systems.work_on_track.state import AccessEnded, Emergency, TrackForce
from apps.engine.systems.work_on_track.terms import Stretch
from apps.engine.systems.worksites.spec import Worksites
from apps.engine.systems.worksites.state import WorkFinished
from apps.engine.units import METRE, Mm, from_km
from apps.engine.world.board import Area
from apps.engine.world.events import Event, Noted
from apps.engine.world.track import Line, Location, Section
from apps.engine.world.trains import Obstruction
from apps.engine.world.world import World

WITHIN_REACH: Final[Mm] = 200 * METRE
"""A gang clears whatever is obstructing the line this close to its worksite."""


@dataclass(frozen=True)
class EmergencyEvent(Event, happens=False):
    seat: str
    section: str


@dataclass(frozen=True)
class EmergencyReported(EmergencyEvent):
    """`seat` is the controller who was told."""


@dataclass(frozen=True)
class GraphEndorsed(EmergencyEvent):
    ink: str


@dataclass(frozen=True)
class SectionReopened(EmergencyEvent):
    pass


def open_emergencies(world: World) -> list[Emergency]:
    return [one for one in world.part(TrackForce).emergencies.values() if not one.reopened]


def _yard_at(line: Line, at: Mm | None) -> Location | None:
    if at is None or line.section_at(at):
        return None
    return next((place for place in line.locations.values() if place.lo <= at <= place.hi), None)


def sections_involved(line: Line, at: Mm) -> list[Section]:
    """A yard is shut off by closing the section on each side of it."""
    if yard := _yard_at(line, at):
        return line.sections_of(yard.id)
    return [section] if (section := line.section_at(at)) else []


def emergencies_over(line: Line, emergencies: list[Emergency], track: Stretch) -> list[Emergency]:
    sections = {section.id for section in track.sections(line)}

    def is_in_its_yard(emergency: Emergency) -> bool:
        yard = _yard_at(line, emergency.at)
        return yard is not None and track.meets(Stretch(yard.lo, yard.hi))

    return [one for one in emergencies if one.section in sections or is_in_its_yard(one)]


def obstructions_near(world: World, track: Stretch, within: Mm = WITHIN_REACH) -> list[Obstruction]:
    things = world.state.obstructions.values()
    return [thing for thing in things if track.holds(Stretch(thing.at, thing.at), within)]


def _open_in(world: World, section: str) -> Emergency | None:
    return next((one for one in open_emergencies(world) if one.section == section), None)


@system.reaction
def note_emergency(world: World, told: Told[phrases.Emergency]) -> None:
    at = from_km(told.phrase.km)
    for section in sections_involved(world.line, at) if is_in_use(world) else ():
        emergency = _open_in(world, section.id) or Emergency(section.id, None, world.now)
        is_news = emergency.at is None
        emergency.at, emergency.made_safe = at, False
        world.part(TrackForce).emergencies[section.id] = emergency
        if is_news:
            world.listener(EmergencyReported(told.receiver, section.id))


class GraphAction(OnTrackOnly, Action):
    roles = ("controller",)
    is_talk = True

    section: SectionId


@system.action
class CloseSection(GraphAction):
    """Endorse the train control graph."""

    ink: Annotated[Literal["black", "blue", "red"], one_of(black="black", blue="blue", red="red")]

    def impossible(self, world: World, seat: str) -> str | None:
        emergency = _open_in(world, self.section)
        if emergency and emergency.ink in {self.ink, "red"}:
            return f"That section is already endorsed as closed, in {emergency.ink}."
        return None

    def apply(self, world: World, seat: str) -> None:
        section, board = world.line.sections[self.section], world.state.board
        emergency = _open_in(world, section.id) or Emergency(section.id, None, world.now)
        emergency.ink = self.ink
        world.part(TrackForce).emergencies[section.id] = emergency
        name, kind = f"closure-{section.id}", "closure" if self.ink == "red" else "work"
        board.areas[name] = Area(name, kind, "Closed", section.lo, section.hi, world.now)
        board.reserved[section.id] = "an emergency"
        text = f"{world.person(seat)} endorses {section.name} as closed, in {self.ink}."
        world.emit(GraphEndorsed(seat, section.id, self.ink), text, [seat])


@system.action
class ReopenSection(GraphAction):
    def impossible(self, world: World, seat: str) -> str | None:
        emergency = _open_in(world, self.section)
        return None if emergency and emergency.ink else "That section is not closed."

    def apply(self, world: World, seat: str) -> None:
        board, name = world.state.board, world.line.name_of(self.section)
        text = f"{world.person(seat)} opens {name} again."
        world.emit(SectionReopened(seat, self.section), text, [seat])
        world.part(TrackForce).emergencies[self.section].reopened = True
        board.areas[f"closure-{self.section}"].ended = world.now
        board.reserved.pop(self.section, None)


@system.reaction
def clear_the_line(world: World, event: WorkFinished) -> None:
    site = world.setup(Worksites).site(event.site)
    for thing in obstructions_near(world, Stretch(*site.extent)) if is_in_use(world) else ():
        del world.state.obstructions[thing.id]
        world.seen.clear()
        world.emit(Noted(), f"The line is cleared of {thing.what}.", [event.seat])


@system.reaction
def note_made_safe(world: World, event: AccessEnded) -> None:
    access = event.access
    if access.cleared_at is not None and access.terms.shuts_out_trains:
        for one in open_emergencies(world):
            if one.at is not None and access.terms.limits.holds(Stretch(one.at, one.at)):
                one.made_safe = True
