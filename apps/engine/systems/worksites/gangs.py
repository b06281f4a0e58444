"""Sending a workgroup on, its work, calling it off, and the certifying of the line."""

from typing import Annotated, Final

from apps.engine.kit.actions import Action, Happening
from apps.engine.kit.fields import among
from apps.engine.systems.ground.travel import GotThere
from apps.engine.systems.worksites import state as events
from apps.engine.systems.worksites.base import system
from apps.engine.systems.worksites.spec import SiteSpec, Worksites
from apps.engine.systems.worksites.state import Gang, Work, equipment_of
from apps.engine.units import METRE, MINUTE, Mm, Ms, km_words
from apps.engine.world import rolling, sight
from apps.engine.world.events import Began, Noted
from apps.engine.world.occupants import Occupant
from apps.engine.world.track import overlaps
from apps.engine.world.world import World

ON_SITE: Final[Mm] = 100 * METRE
"""From this close, an officer can look a site over, or climb aboard a vehicle."""

SiteId = Annotated[str, among(lambda world: {s.id: s.name for s in world.setup(Worksites).sites})]


def subject(name: str) -> str:
    return name[0].upper() + name[1:]


def in_the_way(world: World, road: str, lo: Mm, hi: Mm, besides: str = "") -> str | None:
    spans = world.line.claim(road, lo, hi)
    bodies = sight.bodies(world, spans, besides)
    what = next((what for _, what, others in bodies if overlaps(spans, others)), None)
    return what and f"That track is taken up by {what}."


def is_at(world: World, site: SiteSpec) -> bool:
    spot, (lo, hi) = world.spot_of(site.officer), site.extent
    return spot is not None and lo - ON_SITE <= spot <= hi + ON_SITE


def work_left(world: World, site: SiteSpec) -> Ms:
    """As the gang now reckons it."""
    gang = world.part(Work).gangs[site.id]
    whole = round((site.takes_min + site.overrun_min * gang.running_late) * MINUTE)
    spell = world.now - gang.since if gang.status == "working" else 0
    return 0 if gang.finished else max(0, whole - gang.worked - spell)


def _go_on(world: World, site: SiteSpec) -> None:
    gang, (lo, hi) = world.part(Work).gangs[site.id], site.extent
    if equipment_of(site.id) in world.state.occupants:
        rolling.take_off(world, equipment_of(site.id))
    rolling.put_on(world, Occupant(site.id, "workgroup", site.name, hi, hi - lo, site.road))
    gang.status, gang.since, gang.started = "working", world.now, True
    gang.inspected = gang.certified = False
    if not gang.finished:
        finds_out = site.overrun_min and not gang.running_late
        left = work_left(world, site) - (round(site.takes_min * MINUTE / 2) if finds_out else 0)
        _later(world, site, max(1, left))


def _later(world: World, site: SiteSpec, delay: Ms) -> None:
    since = world.part(Work).gangs[site.id].since
    world.schedule(delay, GangMovesOn.name, {"site": site.id, "since": since})


@system.reaction
def muster(world: World, _event: Began) -> None:
    for site in world.setup(Worksites).sites:
        world.part(Work).gangs[site.id] = Gang(forgets=site.leaves)
        if site.on_track:
            _go_on(world, site)


class GangAction(Action):
    roles = ("protection_officer",)

    site: SiteId

    def impossible(self, world: World, seat: str) -> str | None:
        site = world.setup(Worksites).site(self.site)
        if site.officer != seat:
            return f"{subject(site.name)} is not in your charge."
        return self.prevented(world, site, world.part(Work).gangs[site.id])

    def prevented(self, world: World, site: SiteSpec, gang: Gang) -> str | None:
        raise NotImplementedError


@system.action
class SendOn(GangAction):
    def prevented(self, world: World, site: SiteSpec, gang: Gang) -> str | None:
        if gang.status != "clear":
            return f"{subject(site.name)} is already on the track."
        return in_the_way(world, site.road, *site.extent, equipment_of(site.id))

    def apply(self, world: World, seat: str) -> None:
        site = world.setup(Worksites).site(self.site)
        _go_on(world, site)
        text = f"{world.person(seat)} sends {site.name} on at {km_words(site.extent[0])}."
        world.emit(events.SentOn(seat, site.id), text, [seat])


@system.action
class CallOff(GangAction):
    def prevented(self, world: World, site: SiteSpec, gang: Gang) -> str | None:
        return None if gang.status == "working" else f"{subject(site.name)} is not at work."

    def apply(self, world: World, seat: str) -> None:
        site, gang = world.setup(Worksites).site(self.site), world.part(Work).gangs[self.site]
        gang.worked += world.now - gang.since
        gang.status, gang.since = "leaving", world.now
        _later(world, site, world.period("clear_track_s"))
        text = f"{world.person(seat)} calls {site.name} off the track."
        world.emit(events.CalledOff(seat, site.id), text, [seat])


@system.action
class ClearEquipment(GangAction):
    def prevented(self, world: World, site: SiteSpec, gang: Gang) -> str | None:
        if not is_at(world, site):
            return "You must be at the worksite to do that."
        is_there = equipment_of(site.id) in world.state.occupants
        return None if is_there else "No equipment is lying on the line there."

    def apply(self, world: World, seat: str) -> None:
        what = world.state.occupants[equipment_of(self.site)].what
        rolling.take_off(world, equipment_of(self.site))
        world.emit(Noted(), f"{world.person(seat)} has {what} lifted clear of the line.", [seat])


@system.happening
class GangMovesOn(Happening):
    """The next stage of whatever a gang began at `since`, if it is still at it."""

    site: SiteId
    since: int

    def occur(self, world: World) -> None:
        site, gang = world.setup(Worksites).site(self.site), world.part(Work).gangs[self.site]
        if gang.since == self.since:
            stages = {"working": _progress, "leaving": _come_off, "clear": _certify}
            stages[gang.status](world, site, gang)


def _progress(world: World, site: SiteSpec, gang: Gang) -> None:
    if site.overrun_min and not gang.running_late:
        gang.running_late = True
        _later(world, site, max(1, left := work_left(world, site)))
        text = f"{subject(site.name)} has struck trouble, and needs until"
        world.emit(Noted(), f"{text} {world.time_of_day(world.now + left)}.", alert=[site.officer])
    elif not gang.finished and not work_left(world, site):
        gang.finished = True
        text = f"{subject(site.name)} has finished, and is waiting on the track for your word."
        world.emit(events.WorkFinished(site.officer, site.id), text, alert=[site.officer])


def _come_off(world: World, site: SiteSpec, gang: Gang) -> None:
    rolling.take_off(world, site.id)
    gang.status, gang.since = "clear", world.now
    if gang.forgets:
        at, name = sum(site.extent) // 2, equipment_of(site.id)
        rolling.put_on(world, Occupant(name, "obstruction", gang.forgets, at, METRE, site.road))
        gang.forgets = None
    _later(world, site, world.period("certify_s"))
    text = f"{subject(site.name)} is off the track."
    world.emit(events.CameOff(site.officer, site.id), text, alert=[site.officer])
    _look_over(world, site)


def _certify(world: World, site: SiteSpec, gang: Gang) -> None:
    unfinished = None if gang.finished else round(world.figure("unfinished_work_kmh"))
    kmh = min(filter(None, (site.restriction_kmh, unfinished)), default=None)
    gang.certified, gang.restriction_kmh = True, kmh
    stretch = " to ".join(km_words(end) for end in site.extent)
    speed = f"at no more than {kmh} km/h" if kmh else "at normal speed"
    text = f"The leader of {site.name} certifies the line from {stretch} fit for trains, {speed}."
    world.emit(events.LineCertified(site.officer, site.id, kmh), text, alert=[site.officer])


def _look_over(world: World, site: SiteSpec) -> None:
    gang = world.part(Work).gangs[site.id]
    if gang.started and gang.status == "clear" and not gang.inspected and is_at(world, site):
        gang.inspected = True
        left = world.state.occupants.get(equipment_of(site.id))
        found = f"{left.what} is still on the line" if left else "nothing is left on the line"
        text = f"Where {site.name} was working, {found}."
        world.emit(Noted(), text, alert=[site.officer])


@system.reaction
def look_over_on_arriving(world: World, event: GotThere) -> None:
    for site in world.setup(Worksites).sites:
        if site.officer == event.seat:
            _look_over(world, site)


@system.happening
class EquipmentLeft(Happening):
    title = "Equipment left on the line"

    site: SiteId

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return bool(world.setup(Worksites).sites)

    def occur(self, world: World) -> None:
        site, gang = world.setup(Worksites).site(self.site), world.part(Work).gangs[self.site]
        gang.forgets = "a rail jack"
        world.emit(Noted(), f"{subject(site.name)} will leave a rail jack behind.")
