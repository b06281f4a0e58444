"""What an officer has next to do, and the protection that it takes."""

from dataclasses import dataclass
from typing import Final

from apps.engine.kit.view import View
from apps.engine.spec.base import RoadKind
from apps.engine.systems.work_on_track.closure import sections_involved
from apps.engine.systems.work_on_track.panels import TrackJob
from apps.engine.systems.work_on_track.terms import Nature, Protection, Stretch, Terms
from apps.engine.systems.worksites.panels import Charges, Site, TrackVehicle
from apps.engine.units import METRE, MINUTE, Mm, Ms, from_kmh, heading, sign
from apps.engine.world.track import Line

MARGIN: Final[Mm] = 200 * METRE
"""Asked for at each end of a worksite."""
WRAP_UP: Final[Ms] = 7 * MINUTE
"""To come off, have the line looked over, and report."""


@dataclass(frozen=True, slots=True)
class Need:
    protection: Protection
    nature: Nature
    start: Mm
    end: Mm
    takes: Ms
    road: RoadKind | None = None
    site: Site | None = None
    vehicles: tuple[TrackVehicle, ...] = ()

    @property
    def muster_at(self) -> Mm:
        return (self.site.lo + self.site.hi) // 2 if self.site else self.start


def need_of(view: View) -> Need | None:
    job, charges = view[TrackJob], view[Charges]
    if site := next((site for site in charges.sites if not site.finished), None):
        return _at_a_site(view, job, site)
    if job.convoy_to:
        return _in_convoy(view, job, [v for v in charges.vehicles if v.id in job.machines])
    bound = [
        vehicle for vehicle in charges.vehicles if vehicle.to is not None and not vehicle.arrived
    ]
    if not bound:
        return None
    machines = [vehicle for vehicle in bound if vehicle.id in job.machines]
    way = sign(heading(bound[0].start, bound[0].to or 0))
    going = sorted(machines or bound[:1], key=lambda vehicle: vehicle.at * way)
    protection: Protection = job.booked or ("toa" if machines else "travel")
    return _journey(protection, going, going[0].at, going[-1].to or 0)


def _is_closed(line: Line, job: TrackJob, at: Mm) -> bool:
    sections = sections_involved(line, at)
    return bool(sections) and all(section.id in job.closed for section in sections)


def _at_a_site(view: View, job: TrackJob, site: Site) -> Need:
    line = view.line
    section, road = line.section_at(site.lo), line.roads[site.road].kind
    berth = Stretch(site.lo, site.hi).berth(line, road)
    within = berth or section or line.roads["main"]
    ends = max(site.lo - MARGIN, within.lo), max(site.hi, min(site.hi + MARGIN, within.hi))
    if site.id in job.beside:
        spent = view.now - job.party.beside.get(site.id, view.now)
        return Need("adjacent", "beside", *ends, max(0, site.work_left - spent), site=site)
    is_closed, breaks = _is_closed(line, job, site.lo), site.id in job.breaks_track
    protection: Protection = job.booked or ("toa" if breaks or is_closed else "work")
    protection = "toa" if is_closed and protection == "twa" else protection
    nature: Nature = "breaking_track" if breaks else "light_work"
    return Need(protection, nature, *ends, site.work_left, road if berth else None, site)


def _in_convoy(view: View, job: TrackJob, machines: list[TrackVehicle]) -> Need | None:
    place = view.line.locations[job.convoy_to or ""]
    if job.held is None and all(place.lo <= machine.at <= place.hi for machine in machines):
        return None
    way = sign(heading(machines[0].start, place.at))
    machines.sort(key=lambda machine: machine.at * way)
    return _journey("train_authority", machines, machines[-1].at, place.at)


def _journey(protection: Protection, vehicles: list[TrackVehicle], start: Mm, end: Mm) -> Need:
    """The leading vehicle is last."""
    takes = round(abs(end - start) / from_kmh(min(vehicle.max_kmh for vehicle in vehicles)))
    return Need(protection, "travel", start, end, takes, vehicles=tuple(vehicles))


def unfit(view: View, need: Need, terms: Terms) -> str | None:
    """Why some protection will not do for it."""
    job, line = view[TrackJob], view.line
    is_heavy = need.nature == "breaking_track" or any(v.id in job.machines for v in need.vehicles)
    is_closed = any(section.id in job.closed for section in terms.limits.sections(line))
    is_closed = is_closed or _is_closed(line, job, terms.start)
    if terms.protection == "adjacent" and need.protection != "adjacent":
        return "Information for adjacent work gives no right to be on the track."
    if need.protection == "adjacent":
        is_covered = need.site and terms.limits.holds(Stretch(need.site.lo, need.site.hi))
        return (
            None
            if is_covered and terms.protection == "adjacent"
            else "It is not what you asked for."
        )
    if is_closed and terms.protection not in {"toa", "possession"}:
        return "Work at an emergency needs a TOA or a possession."
    if terms.is_information and is_heavy:
        return "Running information does not cover heavy machines, or breaking the track."
    if (need.protection == "train_authority") != (terms.protection == "train_authority"):
        return "Machines that go beyond one section need a Train Authority."
    if need.site and terms.protection == "travel":
        return "It allows only travel."
    return None if _covers(line, need, terms) else "Its limits do not take in your work."


def _covers(line: Line, need: Need, terms: Terms) -> bool:
    berth = terms.berth(line)
    if need.site:
        is_on_it = berth is None or berth.road == need.site.road
        return is_on_it and terms.limits.holds(Stretch(need.site.lo, need.site.hi))
    spots = Stretch.between(*(vehicle.at for vehicle in need.vehicles))
    return berth is None and terms.protection != "twa" and terms.limits.holds(spots)


def goal_under(need: Need, terms: Terms) -> Mm:
    """As far as a journey can go."""
    return min(max(need.end, terms.limits.lo), terms.limits.hi)
