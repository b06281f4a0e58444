"""Keeps Train Control's record from what it is told and what it gives."""

from dataclasses import replace

from apps.engine.goals import NEAR_ENOUGH
from apps.engine.kit.phrases import Agreed, Grant, Phrase, Told
from apps.engine.spec.scenario import StopSpec
from apps.engine.systems.general import phrases
from apps.engine.systems.general.base import system
from apps.engine.units import from_km
from apps.engine.world.authority import Authority
from apps.engine.world.board import TrainRecord
from apps.engine.world.events import Began, Noted
from apps.engine.world.world import World


def record_of(world: World, driver: str) -> TrainRecord:
    return world.state.board.trains[world.train_of(driver).number]


def proposed(world: World, train: str, phrase: Phrase) -> Authority | None:
    """The authority that the record would show for a train, were this phrase confirmed."""
    held = world.state.board.trains[train].authority
    if isinstance(phrase, Grant):
        return phrase.authority(world, train)
    if isinstance(phrase, phrases.Enter) and held and held.to == phrase.location:
        return replace(held, road=phrase.road)
    return None


def is_witness(world: World, told: Told[phrases.Arrived] | Told[phrases.Departed]) -> bool:
    """A movement goes on record on the word of the train's own driver, or of someone there."""
    seat, report = world.seats[told.sender], told.phrase
    place = world.state.board.trains[seat.train].at if seat.train else seat.location
    return seat.train == report.train or place == report.location


@system.reaction
def note_authority(world: World, agreed: Agreed[Grant]) -> None:
    record = record_of(world, agreed.receiver)
    given = agreed.phrase.authority(world, record.number)
    if record.authority and record.authority.origin == given.origin:
        _drop_unused_authority(world, record)
    elif record.authority and record.at != given.origin:
        # An authority from further on shows that the train is taken to have left.
        record.at = record.road = record.standing = None
    record.authorise(given, world.line, world.now)
    record.heard_by = agreed.call.heard_by
    _note_overhang(world, record)


@system.reaction
def note_first_authorities(world: World, _event: Began) -> None:
    for record in world.state.board.trains.values():
        _note_overhang(world, record)


@system.reaction
def note_entry(world: World, agreed: Agreed[phrases.Enter]) -> None:
    record = record_of(world, agreed.receiver)
    if record.authority and record.authority.to == agreed.phrase.location:
        record.authority.road, record.held = agreed.phrase.road, False
        record.heard_by = agreed.call.heard_by


@system.reaction
def prompt_signallers(world: World, agreed: Agreed[Grant] | Agreed[phrases.Enter]) -> None:
    train = world.train_of(agreed.receiver).number
    held = proposed(world, train, agreed.phrase)
    if held is None:
        return
    place, move = (held.origin, "leave") if isinstance(agreed.phrase, Grant) else (held.to, "enter")
    if place and (signaller := world.signaller(place)) and signaller in agreed.call.heard_by:
        text = f"{train} now holds authority to {move} {world.line.name_of(place)}."
        world.emit(Noted(), text, alert=[signaller])


@system.reaction
def note_cancellation(world: World, agreed: Agreed[phrases.CancelAuthority]) -> None:
    _drop_unused_authority(world, record_of(world, agreed.receiver))


@system.reaction
def note_hold(world: World, agreed: Agreed[phrases.Remain] | Agreed[phrases.Resume]) -> None:
    record_of(world, agreed.receiver).held = isinstance(agreed.phrase, phrases.Remain)


@system.reaction
def note_request(world: World, told: Told[phrases.Ready]) -> None:
    world.state.board.trains[told.phrase.train].asked_at = world.now


@system.reaction
def note_departure(world: World, told: Told[phrases.Departed]) -> None:
    record, location = world.state.board.trains[told.phrase.train], told.phrase.location
    if not is_witness(world, told):
        return
    record.overhangs = {s: place for s, place in record.overhangs.items() if place != location}
    if record.at != location:
        return
    for section in _sections_behind(world, record, location):
        _clear(world, record, section)
    record.at = record.road = record.standing = None
    record.reported_at = world.now
    record.plot(world.now, world.line.locations[location].at, "departed")
    if record.authority:
        record.authority.entered = True


@system.reaction
def note_arrival(world: World, told: Told[phrases.Arrived]) -> None:
    if not is_witness(world, told):
        return
    report = told.phrase
    record = world.state.board.trains[report.train]
    if record.authority and record.authority.to == report.location:
        record.authority, record.asked_at = None, world.now
    if record.at != report.location:
        record.plot(world.now, world.line.locations[report.location].at, "arrived")
    record.at, record.road, record.standing = report.location, report.road, report.standing
    record.position, record.reported_at = None, world.now
    if report.section == "clear":
        for section in _sections_behind(world, record, report.location):
            _clear(world, record, section)
    stop = next_stop(world, record)
    if stop and stop.to == report.location:
        record.leg += 1


@system.reaction
def note_clearance(world: World, told: Told[phrases.SectionClear]) -> None:
    report = told.phrase
    held = world.state.trains[report.train].authority
    # Said by a train that is about to go back in, it speaks of the trip before.
    if not (held and held.section == report.section and not held.entered):
        _clear(world, world.state.board.trains[report.train], report.section)


@system.reaction
def note_position(world: World, told: Told[phrases.Position]) -> None:
    record, at = world.state.board.trains[told.phrase.train], from_km(told.phrase.km)
    record.disabled = isinstance(told.phrase, phrases.Disabled)
    record.reported_at = world.now
    section = world.line.section_at(at)
    if section is None or section.id not in record.occupying:
        return
    record.at = record.road = record.standing = None
    record.position = at
    record.plot(world.now, at, "position")
    stop = next_stop(world, record)
    if stop and stop.km is not None and abs(from_km(stop.km) - at) <= NEAR_ENOUGH:
        record.leg += 1


@system.reaction
def note_coupling(world: World, told: Told[phrases.CoupledUp]) -> None:
    record, hauled = record_of(world, told.sender), world.state.board.trains[told.phrase.train]
    if hauled is record or hauled.hauled_by or not hauled.disabled:
        return
    record.length += hauled.length
    record.at, record.position, record.asked_at = None, hauled.position, world.now
    if hauled.position is not None:
        record.plot(world.now, hauled.position, "position")
    hauled.hauled_by, hauled.authority = record.number, None
    hauled.occupying, hauled.overhangs = {}, {}


def next_stop(world: World, record: TrainRecord) -> StopSpec | None:
    work = world.timetable(record.number).work
    return work[record.leg] if record.leg < len(work) else None


def _sections_behind(world: World, record: TrainRecord, location: str) -> list[str]:
    ahead = record.authority.section if record.authority else None
    touching = (section.id for section in world.line.sections_of(location))
    return [section for section in touching if section in record.occupying and section != ahead]


def _clear(world: World, record: TrainRecord, section: str) -> None:
    if record.occupying.pop(section, None):
        known = world.state.board.sections[section]
        known.last_train, known.last_train_unknown = record.number, False


def _drop_unused_authority(world: World, record: TrainRecord) -> None:
    old = record.authority
    if old and record.at is not None:
        record.authority = None
        record.occupying.pop(old.section, None)
        record.overhangs.pop(old.section, None)


def _note_overhang(world: World, record: TrainRecord) -> None:
    if record.authority and record.authority.to:
        place = world.line.locations[record.authority.to]
        too_long = place.is_station and record.length > place.hi - place.lo
        if too_long and not world.signaller(place.id):
            record.overhangs[record.authority.section] = place.id
