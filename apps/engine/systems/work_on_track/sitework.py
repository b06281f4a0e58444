"""At the worksite: briefing the group, starting work, and letting a train by."""

from typing import Annotated, Final

from pydantic import Field

from apps.engine.kit.actions import Action, Happening
from apps.engine.kit.fields import Km, TimeOfDay, TrainId, one_of
from apps.engine.kit.phrases import Told
from apps.engine.systems.general.actions.radio import close, phrase_of
from apps.engine.systems.lineside.gangs import HANDSIGNALLER
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.work_on_track import blanks
from apps.engine.systems.work_on_track import state as events
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.granting import LIMIT
from apps.engine.systems.work_on_track.phrases import crews
from apps.engine.systems.work_on_track.phrases.access import AccessGrant, moment
from apps.engine.systems.work_on_track.spec import OnTrackOnly, is_in_use, job_of
from apps.engine.systems.work_on_track.state import Briefing, Handsignal, TrackForce, party_of
from apps.engine.systems.work_on_track.terms import Stretch
from apps.engine.systems.work_on_track.traffic import held_by
from apps.engine.systems.worksites import state as worksites
from apps.engine.systems.worksites.gangs import ON_SITE, GangAction, SiteId, is_at, subject
from apps.engine.systems.worksites.panels import charges_of, on_the_line
from apps.engine.systems.worksites.spec import SiteSpec, Worksites
from apps.engine.units import MINUTE, Direction, Mm, from_km, sign
from apps.engine.world import sight
from apps.engine.world.events import MarkerCleared, MarkerReached, MarkerSighted, Noted, YardCleared
from apps.engine.world.lineside import Marker
from apps.engine.world.occupants import Occupant
from apps.engine.world.world import World

HANDSIGNAL: Final = HANDSIGNALLER


def out_on_track(world: World, officer: str) -> list[Occupant]:
    return [world.state.occupants[name] for name in on_the_line(world, officer)]


class OfficerAction(OnTrackOnly, Action):
    roles = ("protection_officer",)


@system.action
class BriefGroup(OfficerAction):
    """The group goes by the last briefing that it had, right or wrong."""

    is_talk = True

    protection: blanks.ProtectionChoice = Field(title="We are working under")
    start: Km = Field(title="From (km)")
    end: Km = Field(title="To (km)")
    road: blanks.OneLine | None = Field(None, title="On one line only")
    clear_by: TimeOfDay | None = Field(None, title="To be clear by")
    measure: blanks.MeasureChoice | None = Field(None, title="Site protection")
    measure_km: Km | None = Field(None, title="Site protection at (km)")
    next_train: TrainId | None = None
    emergency_number: blanks.PhoneChoice | None = Field(None, title="Control's emergency number")

    def impossible(self, world: World, seat: str) -> str | None:
        spot, charges = world.spot_of(seat), charges_of(world, seat)
        groups = [Stretch(site.lo, site.hi) for site in charges.sites]
        groups += [Stretch(vehicle.at, vehicle.at) for vehicle in charges.vehicles]
        if spot is None or not any(one.holds(Stretch(spot, spot), ON_SITE) for one in groups):
            return "You must be with your people to brief them."
        return None

    def apply(self, world: World, seat: str) -> None:
        party_of(world, seat).briefing = Briefing(
            self.protection,
            Stretch.between(from_km(self.start), from_km(self.end)),
            self.road,
            moment(world, self.clear_by),
            self.measure,
            None if self.measure_km is None else from_km(self.measure_km),
            self.next_train,
            self.emergency_number,
        )
        said = self.in_words(world)
        points = (f"{b.label}: {said[b.name]}." for b in self.blanks() if said[b.name])
        text = f"{world.person(seat)} briefs the group. {' '.join(points)}"
        world.emit(events.GroupBriefed(seat), text, [seat])


def _begin(
    world: World, seat: str, charge: str, where: Stretch, road: str | None, to: Mm | None = None
) -> None:
    if not is_in_use(world):
        return
    unfinished = [
        call
        for call in world.state.radio.open_calls()
        if call.to == seat and isinstance(phrase_of(world, call), AccessGrant | TrainAuthority)
    ]
    # With something already in hand, that is what the work is done under.
    acted_on = [] if held_by(world, seat) else unfinished[-1:]
    for call in acted_on:
        close(world, call, "act")
    setup = world.setup(Worksites)
    what = next(one.name for one in (*setup.sites, *setup.vehicles) if one.id == charge)
    if road and (access := party_of(world, seat).access):
        access.worked = True
    world.listener(events.WorkBegun(seat, charge, what, where, road, to, bool(acted_on)))


@system.reaction
def gang_goes_on(world: World, event: worksites.SentOn) -> None:
    site = world.setup(Worksites).site(event.site)
    party_of(world, event.seat).beside.pop(site.id, None)
    _begin(world, event.seat, site.id, Stretch(*site.extent), site.road)


@system.reaction
def vehicle_goes_on(world: World, event: worksites.VehiclePutOn | worksites.VehicleSent) -> None:
    on = world.state.occupants[event.vehicle]
    to, head = on.bound_for if on.moving else None, on.head(world.now)
    _begin(world, event.seat, on.id, Stretch(head, head), on.road, to)


@system.action
class WorkBeside(OnTrackOnly, GangAction):
    """Set a gang to work that keeps it 3 metres or more from the line."""

    def prevented(self, world: World, site: SiteSpec, gang: worksites.Gang) -> str | None:
        if site.id not in job_of(world, site.officer).beside:
            return f"The work of {site.name} cannot be done from beside the line."
        if gang.status != "clear":
            return f"{subject(site.name)} is on the track."
        if gang.finished or site.id in party_of(world, site.officer).beside:
            return f"{subject(site.name)} has already been set to that work."
        return None if is_at(world, site) else "You must be at the worksite to do that."

    def apply(self, world: World, seat: str) -> None:
        site = world.setup(Worksites).site(self.site)
        party_of(world, seat).beside[site.id] = world.now
        done = {"site": site.id, "since": world.now}
        world.schedule(round(site.takes_min * MINUTE), FinishesBeside.name, done)
        world.emit(
            Noted(), f"{world.person(seat)} sets {site.name} to work beside the line.", [seat]
        )
        _begin(world, seat, site.id, Stretch(*site.extent), None)


@system.happening
class FinishesBeside(Happening):
    site: SiteId
    since: int

    def occur(self, world: World) -> None:
        site = world.setup(Worksites).site(self.site)
        beside = party_of(world, site.officer).beside
        if beside.get(site.id) == self.since:
            del beside[site.id]
            world.part(worksites.Work).gangs[site.id].finished = True
            text = f"{subject(site.name)} has finished its work beside the line."
            world.emit(Noted(), text, alert=[site.officer])


def _handsignals(officer: str) -> dict[Direction, str]:
    return {"down": f"{HANDSIGNAL}:{officer}:lo", "up": f"{HANDSIGNAL}:{officer}:hi"}


@system.action
class ShowHandsignal(OfficerAction):
    """Through a handsignaller at each limit of a Track Work Authority."""

    show: Annotated[Handsignal, one_of(stop="stop", proceed="proceed")]

    def impossible(self, world: World, seat: str) -> str | None:
        party = party_of(world, seat)
        if party.access is None or party.access.held.protection != "twa":
            return "Handsignallers are posted only under a Track Work Authority."
        return f"They are already showing {self.show}." if party.handsignal == self.show else None

    def apply(self, world: World, seat: str) -> None:
        party = party_of(world, seat)
        limits = party.accesses[-1].held.limits
        party.handsignal, party.sprung_on = self.show, []
        for (way, name), at in zip(_handsignals(seat).items(), (limits.lo, limits.hi), strict=True):
            world.place(Marker(name, HANDSIGNAL, "a handsignaller", at, None, way, self.show))
            close_by = sight.too_close_to_stop(world, at)
            party.sprung_on += [n for n in close_by if world.state.trains[n].direction == way]
            for train in sight.approaching(world, at, world.line.signal_sighting):
                if train.direction == way and train.number not in party.called_by:
                    party.called_by.append(train.number)
                world.stirred.add(world.driver(train.number))
        party.let_in = list(dict.fromkeys(party.let_in + party.sprung_on))
        text = f"{world.person(seat)} has the handsignallers show {self.show}."
        world.emit(events.HandsignalShown(seat, self.show), text, [seat])


@system.reaction
def call_in_handsignallers(world: World, event: events.AccessEnded) -> None:
    party = party_of(world, event.officer)
    if party.handsignal:
        for name in _handsignals(event.officer).values():
            world.show(name, "")
            world.lift(name)
        party.handsignal, party.called_by, party.let_in = None, [], []


@system.reaction
def handsignaller_sees_a_train(world: World, event: MarkerSighted) -> None:
    if event.kind == HANDSIGNAL:
        party = party_of(world, officer := event.marker.split(":")[1])
        party.called_by = list(dict.fromkeys([*party.called_by, event.train]))
        world.emit(Noted(), "A handsignaller has a train approaching.", alert=[officer])


@system.reaction
def pass_the_handsignaller(world: World, event: MarkerReached) -> None:
    if event.kind == HANDSIGNAL:
        party = party_of(world, event.marker.split(":")[1])
        party.let_in = list(dict.fromkeys([*party.let_in, event.train]))


@system.reaction
def note_crew_calling(world: World, told: Told[crews.RequestAllClear]) -> None:
    party, train = party_of(world, told.receiver), world.train_of(told.sender).number
    party.called_by = list(dict.fromkeys([*party.called_by, train]))


@system.reaction
def note_all_clear(world: World, told: Told[crews.AllClear]) -> None:
    party, train = party_of(world, told.sender), world.train_of(told.receiver).number
    party.all_clear = list(dict.fromkeys([*party.all_clear, train]))


@system.reaction
def see_the_train_by(world: World, event: MarkerCleared | YardCleared) -> None:
    if isinstance(event, MarkerCleared) and event.kind != LIMIT:
        return
    train = world.state.trains[event.train]
    for officer, party in world.part(TrackForce).parties.items():
        if (
            train.number not in {*party.called_by, *party.all_clear, *party.let_in}
            or not party.accesses
        ):
            continue
        limits = party.accesses[-1].held.limits
        far = limits.hi if train.direction == "down" else limits.lo
        if (train.tail(world.now) - far) * sign(train.direction) >= 0:
            for trains in (party.called_by, party.all_clear, party.let_in):
                trains[:] = [other for other in trains if other != train.number]
            world.emit(Noted(), f"{train.number} has gone clear of the worksite.", alert=[officer])
