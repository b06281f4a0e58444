"""What the calls between an officer and Train Control do: an access begins, changes and ends."""

from dataclasses import replace
from typing import Final

from apps.engine.kit.actions import Happening
from apps.engine.kit.fields import TrainId
from apps.engine.kit.papers import Written
from apps.engine.kit.phrases import Agreed, Closed, Told
from apps.engine.systems.paperwork.papers import write
from apps.engine.systems.train_orders.plan import Plan
from apps.engine.systems.train_orders.proposal import is_over
from apps.engine.systems.train_orders.register import OrderRegister
from apps.engine.systems.work_on_track import state as events
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.forms import TrackWorkAdviceForm, TrainNotice
from apps.engine.systems.work_on_track.phrases import access as calls
from apps.engine.systems.work_on_track.phrases import crews
from apps.engine.systems.work_on_track.spec import officers
from apps.engine.systems.work_on_track.state import (
    Access,
    Party,
    Passing,
    Request,
    TrackForce,
    party_of,
)
from apps.engine.systems.work_on_track.terms import Terms
from apps.engine.systems.work_on_track.traffic import wanted_by
from apps.engine.units import MINUTE, Mm, Ms, from_km
from apps.engine.world.board import Area
from apps.engine.world.events import Began, Noted, Settled
from apps.engine.world.lineside import Marker
from apps.engine.world.world import World

LIMIT: Final = "work_limit"
"""The kind of an unseen marker at each end of an access."""
POSITION_AGES: Final[Ms] = 3 * MINUTE

_SHORT: Final = {
    "travel": "TRI travel",
    "work": "TRI on track",
    "adjacent": "Adjacent work",
    "toa": "TOA",
    "twa": "TWA",
    "possession": "Possession",
}


def limited_by(world: World, marker: str) -> Access | None:
    """The access that a limit marker or a handsignal belongs to."""
    return party_of(world, marker.split(":")[1]).access


@system.reaction
def muster_parties(world: World, _event: Began) -> None:
    world.part(TrackForce).parties = {seat: Party() for seat in officers(world)}


@system.reaction
def note_contacts(world: World, told: Told[calls.GiveContacts]) -> None:
    party = party_of(world, told.sender)
    party.mobile, party.emergency_contact = told.phrase.mobile, told.phrase.emergency_contact


@system.reaction
def note_emergency_number(world: World, told: Told[calls.EmergencyNumber]) -> None:
    party_of(world, told.receiver).emergency_number = told.phrase.number


@system.reaction
def note_request(world: World, told: Told[calls.RequestTrackAccess]) -> None:
    request = Request(told.phrase.nature, told.phrase.terms(world), world.now)
    party_of(world, told.sender).request = request


@system.reaction
def note_passing(world: World, told: Told[calls.TrainHasPassed]) -> None:
    report = told.phrase
    led = (train.number for train in world.trains() if train.locomotive == report.locomotive)
    train = next(led, "")
    passing = Passing(report.locomotive, from_km(report.km), report.end_marker == "seen", world.now)
    party_of(world, told.sender).passings[train] = passing


@system.reaction
def note_running(world: World, told: Told[crews.RunningAt]) -> None:
    train, at = world.train_of(told.sender).number, from_km(told.phrase.km)
    world.part(TrackForce).last_seen[train] = world.now, at
    world.schedule(POSITION_AGES, PositionAges.name, {"train": train, "since": world.now})


@system.happening
class PositionAges(Happening):
    """So that a controller who is skipping ahead can ask again."""

    train: TrainId
    since: int

    def occur(self, world: World) -> None:
        force = world.part(TrackForce)
        is_latest = force.last_seen.get(self.train, (None,))[0] == self.since
        if is_latest and any(party.request for party in force.parties.values()):
            text = f"It is {POSITION_AGES // MINUTE} minutes since {self.train} gave its position."
            world.emit(Noted(), text, alert=world.in_role("controller"))


def _area(world: World, name: str, officer: str, terms: Terms) -> Area:
    berth, limits = terms.berth(world.line), terms.limits
    label = f"{_SHORT[terms.protection]}: {world.call_sign(officer)}"
    area = Area(name, "work", label, limits.lo, limits.hi, world.now, terms.clear_by)
    area.road, area.excludes_trains = berth.road if berth else None, terms.shuts_out_trains
    return area


@system.reaction
def pencil_in(world: World, told: Told[calls.AccessGrant]) -> None:
    """Track that has been offered is not free for a train while the read-back is awaited."""
    name = f"offer-{told.call.id}"
    area = _area(world, name, told.receiver, told.phrase.terms(world))
    area.label = f"Offered. {area.label}"
    area.excludes_trains = told.phrase.terms(world).protection != "adjacent"
    world.state.board.areas[name] = area


@system.reaction
def rub_out(world: World, closed: Closed[calls.AccessGrant]) -> None:
    world.state.board.areas.pop(f"offer-{closed.call.id}", None)
    if closed.call.status == "refused":
        party_of(world, closed.receiver).request = None


@system.reaction
def begin_access(world: World, agreed: Agreed[calls.AccessGrant]) -> None:
    officer, party = agreed.receiver, party_of(world, agreed.receiver)
    nature = party.request.nature if party.request else None
    end_access(world, officer)
    name = f"{officer}-{len(party.accesses) + 1}"
    terms, held = agreed.phrase.terms(world), agreed.held.terms(world)
    access = Access(name, officer, terms, held, nature, world.now, world.setup(Plan).today(world))
    party.accesses.append(access)
    party.request = None
    world.state.board.areas[name] = _area(world, name, officer, terms)
    for end, at in (("lo", held.limits.lo), ("hi", held.limits.hi)):
        world.place(Marker(f"{LIMIT}:{officer}:{end}", LIMIT, "", at, visible=False))
    world.listener(events.AccessBegan(access))


def end_access(world: World, officer: str, cleared_at: Mm | None = None) -> None:
    party = party_of(world, officer)
    if (access := party.access) is None:
        return
    access.ended, access.cleared_at, party.more_time = world.now, cleared_at, None
    world.state.board.areas[access.id].ended = world.now
    for end in ("lo", "hi"):
        world.lift(f"{LIMIT}:{officer}:{end}")
    world.listener(events.AccessEnded(access))


@system.reaction
def take_back(world: World, told: Told[calls.ReportTrackClear]) -> None:
    end_access(world, told.sender, from_km(told.phrase.km))


@system.reaction
def note_report(world: World, told: Told[calls.ReportWithoutClearing]) -> None:
    if access := party_of(world, told.sender).access:
        access.reported = True


@system.reaction
def note_more_time(world: World, told: Told[calls.RequestMoreTime]) -> None:
    if (party := party_of(world, told.sender)).access:
        party.more_time = world.when(told.phrase.until)


@system.reaction
def extend(world: World, agreed: Agreed[calls.NewClearanceTime]) -> None:
    party = party_of(world, agreed.receiver)
    access, party.more_time = party.access, None
    if access and access.terms.clear_by is not None:
        access.terms = replace(access.terms, clear_by=world.when(agreed.phrase.clear_by))
        access.held = replace(access.held, clear_by=world.when(agreed.held.clear_by))
        world.state.board.areas[access.id].until = access.terms.clear_by
        world.listener(events.AccessExtended(access))


def _note_told(world: World, driver: str, accesses: list[Access]) -> None:
    train = world.train_of(driver).number
    for access in accesses:
        access.told = list(dict.fromkeys([*access.told, train]))


@system.reaction
def note_reason(world: World, told: Told[crews.DelayReason]) -> None:
    access = party_of(world, told.phrase.party).access
    _note_told(world, told.receiver, [access] if access and access.terms.shuts_out_trains else [])


def _advised_of(world: World, protection: str, advice: calls.Limited) -> list[Access]:
    live = (one for one in world.part(TrackForce).live if one.terms.protection == protection)
    return [access for access in live if advice.limits.holds(access.terms.limits)]


@system.reaction
def note_adjacent_advice(world: World, told: Told[crews.WorkBesideTheLine]) -> None:
    _note_told(world, told.receiver, _advised_of(world, "adjacent", told.phrase))


@system.reaction
def take_track_work_advice(world: World, agreed: Agreed[crews.TrackWorkAdvice]) -> None:
    for access in _advised_of(world, "twa", agreed.phrase):
        access.advices[world.train_of(agreed.receiver).number] = agreed.phrase.number
    write(world, agreed.receiver, TrackWorkAdviceForm.read(agreed.held.filled()))


@system.reaction
def issue_train_notice(world: World, event: Written[TrainNotice]) -> None:
    crews_on_duty = world.in_role("driver")
    event.paper.seen_by = [event.seat, *crews_on_duty]
    text = f"A Train Notice is issued, of a possession from {event.sheet.limits}."
    world.emit(Noted(), text, [event.seat], crews_on_duty)


@system.reaction
def notice_delays(world: World, _event: Settled) -> None:
    register, areas = world.part(OrderRegister), world.state.board.areas
    for access in world.part(TrackForce).live:
        if access.terms.protection not in {"travel", "work", "toa"}:
            continue
        for train in register.movements.values():
            if train.machines or train.id in access.delayed:
                continue
            wants = wanted_by(world.line, train, is_running=bool(register.live(train.id)))
            if wants and is_over(world.line, areas[access.id], wants):
                access.delayed.append(train.id)
                world.listener(events.TrainDelayed(access, train.id))
