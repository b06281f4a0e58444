"""Track so slow that a train needs a pilot over it, and the pilot's calls."""

from dataclasses import dataclass, field
from typing import Final, Literal, TypeAlias

from pydantic import Field

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import Km, Number, TrainId
from apps.engine.kit.phrases import Told
from apps.engine.systems.general.actions.driving import CabAction
from apps.engine.systems.lineside.restrictions import impose
from apps.engine.systems.lineside.spec import Conditions, Restriction
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.work_on_track import blanks
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.phrases.access import ReportTrackClear
from apps.engine.systems.work_on_track.phrases.crews import FromSite, ToCrew
from apps.engine.systems.work_on_track.spec import OnTrackOnly, is_in_use
from apps.engine.systems.work_on_track.terms import Stretch
from apps.engine.systems.worksites.gangs import ON_SITE
from apps.engine.systems.worksites.panels import charges_of
from apps.engine.units import (
    DIRECTIONS,
    METRE,
    SECOND,
    Mm,
    Ms,
    from_km,
    from_metres,
    km_words,
    sign,
    to_km,
)
from apps.engine.world import events, physics
from apps.engine.world.lineside import Marker
from apps.engine.world.trains import Train
from apps.engine.world.world import World

CREW: Final = "crew"
NEAR, ENTRY, EXIT, DERAILS = "piloted_near", "piloted_entry", "piloted_exit", "derails_here"
"""The kinds of this module's unseen markers."""
WALKS_AHEAD: Final[Mm] = 300 * METRE
WAGONS_NOTED: Final[Ms] = 55 * SECOND
GIVES_WAY_AFTER: Final[Ms] = 20 * SECOND

Danger: TypeAlias = Literal["lifting", "packing"]


@dataclass(slots=True)
class Crossing:
    """One train's passage over one slow place."""

    arranged: str | None = None
    """Whom Train Control named as its pilot."""
    pilot: str | None = None
    """Who has called it on: an officer, or `CREW`."""
    spoke_at: Ms = 0
    entered: bool = False
    danger: Danger | None = None
    stopped: bool = False
    """The pilot's last word was to stop."""


@dataclass(slots=True)
class SlowPlace:
    id: str
    track: Stretch
    kmh: int
    since: Ms
    crossings: dict[str, Crossing] = field(default_factory=dict)

    def entry(self, train: Train) -> Mm:
        return self.track.lo if train.direction == "down" else self.track.hi

    def has(self, spot: Mm | None) -> bool:
        return spot is not None and self.track.holds(Stretch(spot, spot), ON_SITE)


@system.state
@dataclass(slots=True)
class Pilotage:
    places: dict[str, SlowPlace] = field(default_factory=dict)
    weak: bool = False
    """The track will give way under the next train."""


@dataclass(frozen=True)
class WheelLifted(events.TrainEvent):
    place: str


def place_marked(world: World, marker: str) -> SlowPlace:
    return world.part(Pilotage).places[marker.split(":")[1]]


def next_place(world: World, train: Train) -> SlowPlace | None:
    """The one that it is on, or else the nearest ahead."""
    places = world.part(Pilotage).places.values()
    on = (p for p in places if train.number in p.crossings and p.crossings[train.number].entered)
    ahead = (p for p in places if train.distance_to(p.entry(train), world.now) >= 0)
    return next(on, None) or min(
        ahead, key=lambda p: train.distance_to(p.entry(train), world.now), default=None
    )


def passage_of(world: World, train: Train) -> tuple[SlowPlace, Crossing] | None:
    place = next_place(world, train)
    return (place, place.crossings.get(train.number) or Crossing()) if place else None


def _passage(world: World, driver: str) -> tuple[SlowPlace, Crossing] | None:
    """For a reaction, which may change it."""
    train = world.train_of(driver)
    place = next_place(world, train)
    return (place, place.crossings.setdefault(train.number, Crossing())) if place else None


def _restrict(world: World, track: Stretch, kmh: int) -> None:
    places = world.part(Pilotage).places
    if kmh > world.figure("pilot_at_or_below_kmh") or any(
        p.track == track for p in places.values()
    ):
        return
    name = f"slow-{len(places) + 1}"
    places[name] = SlowPlace(name, track, kmh, world.now)
    for way, ends in zip(DIRECTIONS, ((track.lo, track.hi), (track.hi, track.lo)), strict=True):
        in_sight = ends[0] - sign(way) * world.line.signal_sighting
        for kind, at in zip((NEAR, ENTRY, EXIT), (in_sight, *ends), strict=True):
            world.place(Marker(f"{kind}:{name}:{way}", kind, "", at, "main", way, visible=False))


@system.reaction
def find_slow_places(world: World, _event: events.Began) -> None:
    for one in world.setup(Conditions).restrictions if is_in_use(world) else ():
        if one.when and one.road == "main":
            _restrict(world, Stretch(one.at, from_km(one.to_km)), one.kmh)


@system.reaction
def note_restriction(world: World, told: Told[ReportTrackClear]) -> None:
    if kmh := told.phrase.restriction_kmh:
        for site in charges_of(world, told.sender).sites:
            if site.started:
                work = Restriction(km=to_km(site.lo), to_km=to_km(site.hi), kmh=kmh, road=site.road)
                impose(world, f"work-{site.id}", work)
            if site.started and site.road == "main":
                _restrict(world, Stretch(site.lo, site.hi), kmh)


@system.phrase
class PilotArranged(ToCrew):
    title = "Pilot over a restriction"
    says = "There is a restriction of {kmh} km/h at {km}. Your pilot over it is {pilot}"

    kmh: Number = Field(title="Speed (km/h)")
    km: Km = Field(title="At (km)")
    pilot: blanks.Pilot


@system.phrase
class PilotCallsOn(FromSite):
    title = "Pilot: come on"
    says = "I am your pilot, and I am watching your wheels. Come on slowly"


@system.phrase
class PilotStops(FromSite):
    title = "Pilot: stop"
    says = "Stop, stop, stop. Do not move until I call you on"
    urgent = True


@system.reaction
def note_arrangement(world: World, told: Told[PilotArranged]) -> None:
    train, spot = world.train_of(told.receiver).number, from_km(told.phrase.km)
    for place in world.part(Pilotage).places.values():
        if place.has(spot):
            place.crossings.setdefault(train, Crossing()).arranged = told.phrase.pilot


@system.reaction
def heed_the_pilot(world: World, told: Told[PilotCallsOn] | Told[PilotStops]) -> None:
    if passage := _passage(world, told.receiver):
        crossing = passage[1]
        crossing.stopped, crossing.spoke_at = isinstance(told.phrase, PilotStops), world.now
        if not crossing.stopped:
            crossing.pilot = told.sender


@system.action
class PutDownPilot(OnTrackOnly, CabAction):
    """The second member of the crew walks ahead, watches the train over, and climbs back on."""

    def prevented(self, world: World, train: Train) -> str | None:
        passage = passage_of(world, train)
        if not passage or train.distance_to(passage[0].entry(train), world.now) > WALKS_AHEAD:
            return "There is no restriction close ahead that needs a pilot."
        if train.number in world.setup(Plan).driver_only:
            return "You are working alone."
        if passage[1].pilot == CREW:
            return "Your pilot is already on the ground."
        return super().prevented(world, train)

    def apply(self, world: World, seat: str) -> None:
        if passage := _passage(world, seat):
            passage[1].pilot, passage[1].stopped = CREW, passage[1].danger is not None
        text = f"One of the crew of {world.train_of(seat).number} gets down, to pilot it over."
        world.emit(events.Noted(), text, [seat])


@system.happening
class TrackIsWeak(OnTrackOnly, Happening):
    title = "Slow track gives way under the next train"

    def occur(self, world: World) -> None:
        world.part(Pilotage).weak = True


@system.reaction
def run_onto_it(world: World, event: events.MarkerReached) -> None:
    train, pilotage = world.state.trains[event.train], world.part(Pilotage)
    if event.kind == NEAR:
        there = _watchers(world, place_marked(world, event.marker), Crossing(), train.number)
        world.emit(events.Noted(), "A train is coming up to the slow track.", alert=there)
    elif event.kind == ENTRY:
        place = place_marked(world, event.marker)
        place.crossings.setdefault(train.number, Crossing()).entered = True
        world.schedule(WAGONS_NOTED, WagonsRollBy.name, {"train": train.number})
        if pilotage.weak:
            pilotage.weak = False
            world.schedule(GIVES_WAY_AFTER, WheelLifts.name, {"train": train.number})
    elif event.kind == DERAILS and event.marker.endswith(f":{train.number}"):
        text = f"{train.number} derails on the slow track."
        physics.incident(world, events.Incident(train.number, "derailment", None), text)


def _watchers(world: World, place: SlowPlace, crossing: Crossing, train: str) -> list[str]:
    there = [s for s in world.in_role("protection_officer") if place.has(world.spot_of(s))]
    return there + ([world.driver(train)] if crossing.pilot == CREW else [])


@system.happening
class WagonsRollBy(Happening):
    """So that a pilot who is skipping ahead is not carried past their next call."""

    train: TrainId

    def occur(self, world: World) -> None:
        train = world.state.trains[self.train]
        passage = passage_of(world, train)
        if passage and passage[1].entered:
            world.schedule(WAGONS_NOTED, self.name, self.filled())
            if train.moving and passage[1].pilot not in {None, CREW}:
                text = f"{self.train} is still creeping over the slow track."
                world.emit(events.Noted(), text, alert=[passage[1].pilot or ""])


@system.happening
class WheelLifts(Happening):
    train: TrainId

    def occur(self, world: World) -> None:
        train = world.state.trains[self.train]
        passage = _passage(world, world.driver(self.train))
        if passage is None or not passage[1].entered:
            return
        place, crossing = passage
        crossing.danger, crossing.stopped = "lifting", crossing.stopped or crossing.pilot == CREW
        at = train.head(world.now) + train.way * from_metres(world.figure("derails_after_m"))
        name = f"{DERAILS}:{place.id}:{train.number}"
        world.place(Marker(name, DERAILS, "", at, None, train.direction, visible=False))
        text = (
            f"At {km_words(place.track.lo)} the track sinks, and a wheel of {train.number} lifts."
        )
        if crossing.pilot == CREW:
            text += " Its pilot calls on the driver to stop."
        watchers = _watchers(world, place, crossing, train.number)
        world.emit(WheelLifted(train.number, place.id), text, alert=watchers)
        if not train.moving:
            pack_the_track(world, events.Stopped(train.number))


@system.reaction
def pack_the_track(world: World, event: events.Stopped) -> None:
    passage = passage_of(world, world.state.trains[event.train])
    if passage and passage[1].danger == "lifting":
        passage[1].danger = "packing"
        world.schedule(world.period("pack_track_s"), TrackPacked.name, {"train": event.train})


@system.happening
class TrackPacked(Happening):
    train: TrainId

    def occur(self, world: World) -> None:
        passage = passage_of(world, world.state.trains[self.train])
        if passage is None or passage[1].danger is None:
            return
        place, crossing = passage
        if world.state.trains[self.train].moving:
            crossing.danger = "lifting"
            return
        crossing.danger, crossing.stopped = None, crossing.stopped and crossing.pilot != CREW
        world.lift(f"{DERAILS}:{place.id}:{self.train}")
        text = f"The track under {self.train} has been packed, and will carry it."
        world.emit(events.Noted(), text, alert=_watchers(world, place, crossing, self.train))


@system.reaction
def run_off_it(world: World, event: events.MarkerCleared) -> None:
    if event.kind == EXIT:
        place = place_marked(world, event.marker)
        crossing = place.crossings.get(event.train) or Crossing()
        place.crossings[event.train] = Crossing(arranged=crossing.arranged)
        world.lift(f"{DERAILS}:{place.id}:{event.train}")
        text = f"The last vehicle of {event.train} is off the slow track."
        world.emit(events.Noted(), text, alert=_watchers(world, place, crossing, event.train))
