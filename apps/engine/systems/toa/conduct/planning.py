"""How an officer works out the limits and the protection from the job sheet."""

from dataclasses import replace
from functools import cached_property
from math import ceil

from apps.engine.kit.papers import Paper
from apps.engine.kit.view import View
from apps.engine.systems.general.panels import RadioPanel
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.staff_ticket.panels import StaffSeen, TokensPanel
from apps.engine.systems.toa.approach import Approach, approaches
from apps.engine.systems.toa.fields import Protection
from apps.engine.systems.toa.judging import extent, starting_points, why_detonators
from apps.engine.systems.toa.limits import Limits, Stretch, landmarks
from apps.engine.systems.toa.panels import Job
from apps.engine.systems.toa.sheets import ToaForm, ToaNote, officers_record
from apps.engine.systems.worksites.panels import Charges, Site
from apps.engine.units import MINUTE, Direction, Ms, heading
from apps.engine.world.track import Section


def manager_of(view: View) -> str | None:
    return next(iter(view.in_role("operations_manager")), None)


def name_of(view: View, seat: str | None) -> str:
    return (view.roster[seat].name or view.call_sign(seat)) if seat else "nobody"


def rounded_up(time: Ms, to: Ms = 15 * MINUTE) -> Ms:
    return ceil(time / to) * to


class Plan:
    def __init__(self, view: View, job: Job) -> None:
        self.view, self.line, self.job = view, view.line, job
        self.toa, self.charges, self.manager = job.toa, view[Charges], manager_of(view)

    @property
    def is_on_a_call(self) -> bool:
        """One that its sender has left hanging does not hold up the job for ever."""
        calls = self.view[RadioPanel].open_calls
        return any(self.view.now - call.at < 2 * MINUTE for call in calls)

    @cached_property
    def wanted(self) -> Limits | None:
        """The tightest limits that take in all the work and leave each side soundly protected."""
        charges = self.charges
        spots = starting_points(charges) + [v.to for v in charges.vehicles if v.to is not None]
        if not spots:
            return None
        work = Stretch((charges.sites or charges.vehicles)[0].road, min(spots), max(spots))
        start, end = map(self._limit, approaches(self.line, self.view.figure, work, work))
        return Limits(start, end, work.road)

    def _limit(self, side: Approach) -> str:
        marks = [m for m in landmarks(self.line).values() if side.out(m.at) >= 0]
        berths = (b for place in self.line.locations.values() for b in place.all_berths)
        work = side.site
        within = (b for b in berths if b.road == work.road and b.lo <= work.lo <= work.hi <= b.hi)
        ends = [berth.lo if side.direction == "down" else berth.hi for berth in within]
        choices = [m for m in marks if m.at in ends and m.kind in {"clearance", "buffer"}]
        choices += [landmarks(self.line)[signal.id] for signal in side.signals]
        for mark in choices:
            trial = replace(side, limits=Stretch(work.road, mark.at, mark.at))
            signal = trial.signal
            is_close = signal and self.charges.sites and trial.is_close(signal)
            if not (signal and is_close) or trial.diversions(signal, self.job.unclippable):
                return mark.id
        return max((m for m in marks if m.kind != "place"), key=lambda m: side.out(m.at)).id

    @cached_property
    def stretch(self) -> Stretch:
        limits = self.toa.terms.limits if self.toa.terms else self.wanted
        return limits.stretch(self.line) if limits else Stretch("main", 0, 0)

    @cached_property
    def sites(self) -> list[Site]:
        inside = self.stretch.takes_in
        return [s for s in self.charges.sites if inside(self.line, s.road, s.lo, s.hi)]

    def sides(self, site: Site) -> list[Approach]:
        return approaches(self.line, self.view.figure, self.stretch, extent(site))

    def others(self, site: Site) -> list[Stretch]:
        return [extent(other) for other in self.sites if other is not site]

    def why_detonators(self, site: Site, *, has_staff: bool) -> str | None:
        twas = (twa.stretch for twa in self.job.twas)
        neighbours = [*self.others(site), *twas, *self.job.other_toas]
        return why_detonators(self.sides(site), has_staff, neighbours)

    def protection(self, *, has_staff: bool) -> Protection:
        if any(side.is_close(side.signal) for site in self.sites for side in self.sides(site)):
            return "clips"
        if any(self.why_detonators(site, has_staff=has_staff) for site in self.sites):
            return "staff_and_detonators" if has_staff else "detonators"
        return "staff" if has_staff else "blocking"

    @property
    def planned(self) -> Protection:
        return self.protection(has_staff=self.job.takes_staff and self.section is not None)

    @property
    def journey(self) -> Direction | None:
        ways = (heading(v.start, v.to) for v in self.charges.vehicles if v.to is not None)
        return next(ways, None)

    @cached_property
    def section(self) -> Section | None:
        return self.stretch.staff_section(self.line)

    @property
    def staff(self) -> StaffSeen | None:
        """The section's staff, in hand and read."""
        held = self.view[TokensPanel].held_by(self.view.seat)
        return next((s for s in held if self.section and s.section == self.section.id), None)

    @cached_property
    def record(self) -> tuple[Paper, ToaForm | ToaNote] | None:
        return officers_record(self.view[Clipboard].held, self.toa.issued_at)

    @property
    def time_left(self) -> Ms:
        return self.toa.expires - self.view.now


def plan_of(view: View) -> Plan | None:
    job = view.get(Job)
    return Plan(view, job) if job else None
