"""Protecting a worksite, and keeping within the authority.

A site is judged when its gang goes on, and again whenever anything is taken away while it is there.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from apps.engine.kit.findings import Broken, Findings
from apps.engine.systems.general.actions.levers import PointsClipped
from apps.engine.systems.staff_ticket.events import StaffReturned, TokenHanded
from apps.engine.systems.toa.approach import Approach, Cover, Item, approaches
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.judging import extent, why_detonators
from apps.engine.systems.toa.limits import Stretch
from apps.engine.systems.toa.panels import clips_of, other_toas
from apps.engine.systems.toa.rules.common import GoingOn, going_on, once, record_of
from apps.engine.systems.toa.spec import Jobs
from apps.engine.systems.toa.staff import holds_staff
from apps.engine.systems.toa.state import ProtectionLifted, ProtectionPlaced, Toa, ToaBook
from apps.engine.systems.worksites.panels import Site, charges_of
from apps.engine.systems.worksites.spec import Worksites
from apps.engine.systems.worksites.state import CameOff, SentOn, VehicleTakenOff
from apps.engine.units import from_metres, km_words
from apps.engine.world.events import Settled
from apps.engine.world.world import World

Exposing: TypeAlias = SentOn | ProtectionLifted | PointsClipped | StaffReturned | TokenHanded


@dataclass(frozen=True)
class Worksite:
    """A site with its gang on the track, under a TOA."""

    world: World
    toa: Toa
    limits: Stretch
    site: Site
    others: list[Stretch]
    """The officer's other sites within the limits."""

    @cached_property
    def sides(self) -> list[Approach]:
        return approaches(self.world.line, self.world.figure, self.limits, extent(self.site))

    @property
    def items(self) -> list[Item]:
        return self.world.part(ToaBook).items.get(self.toa.holder, [])

    @property
    def has_detonators(self) -> bool:
        return any(item.kind == "detonator" for item in self.items)

    @cached_property
    def needs_detonators(self) -> str | None:
        world = self.world
        twas = (twa.stretch for twa in world.setup(Jobs).twas)
        neighbours = [*self.others, *twas, *other_toas(world, self.toa.holder)]
        if not any(side.cover(()) for side in self.sides):
            return None
        return why_detonators(self.sides, holds_staff(world, self.toa), neighbours)

    def routes(self) -> Iterator[tuple[str, Cover]]:
        """Each way in, in words, with what lies on it short of the next worksite."""
        for side in self.sides:
            covers = side.cover(self.items, side.own_ground(self.others))
            yield from ((f"a line leading in on {side.words}", c) for c in covers.values())

    def verdict(self, duty: str, fault: str | None, kept: str) -> Findings:
        had = f"had {self.site.name} on the track"
        fault, kept = fault and f"{had} {fault}", f"{had} {kept}"
        yield from once(self.world, duty, self.toa, fault, kept, self.site.id)


def _exposed(world: World, event: Exposing) -> Iterator[Worksite]:
    toa = world.part(ToaBook).latest(event.seat)
    if toa is None or toa.in_force is None:
        return
    limits = toa.in_force.limits.stretch(world.line)
    sites = charges_of(world, event.seat).sites
    within = [site for site in sites if limits.takes_in(world.line, site.road, site.lo, site.hi)]
    for site in within:
        if site.id == event.site if isinstance(event, SentOn) else site.status != "clear":
            yield Worksite(world, toa, limits, site, [extent(o) for o in within if o is not site])


@system.rule("TO-15")
def goes_on_only_when_authorised(world: World, event: GoingOn) -> Findings:
    if toa := going_on(world, event):
        fault = None if toa.in_force else "went on the track with no TOA in force"
        if not fault and (record := record_of(world, toa)) and record[0].endorsed == "fulfilled":
            fault = "went on the track under a TOA that they had already marked fulfilled"
        yield from once(world, "TO-15", toa, fault, "went on the track only once authorised")


@system.rule("TO-15")
def works_only_when_protected(world: World, event: Exposing) -> Findings:
    for work in _exposed(world, event):
        is_bare = not (work.items or clips_of(world, event.seat) or holds_staff(world, work.toa))
        if is_bare and work.needs_detonators:
            yield from work.verdict("TO-15", "with no protection in place", "")


@system.rule("TO-19")
def does_without_detonators_only_when_allowed(world: World, event: Exposing) -> Findings:
    for work in _exposed(world, event):
        reason = work.needs_detonators
        if not work.has_detonators:
            fault = reason and f"with no detonators, though {reason}"
            yield from work.verdict("TO-19", fault, "under the staff, with no need of detonators")
        elif reason:
            yield from work.verdict("TO-19", None, f"with detonators out, as {reason}")


@system.rule("TO-20")
def protects_each_of_several_sites(world: World, event: Exposing) -> Findings:
    for work in (work for work in _exposed(world, event) if work.others):
        bare = next((route for route, cover in work.routes() if not cover.detonators), None)
        fault = bare and f"as one of several worksites, with no detonators of its own on {bare}"
        yield from work.verdict("TO-20", fault, "with detonators of its own on each side")


@system.rule("TO-21")
def lays_detonators_on_every_line(world: World, event: Exposing) -> Findings:
    wanted = round(world.figure("detonators_on_each_line"))
    out = f"{world.figure('protection_distance_m'):g} m or more out, or at the limit"
    for work in (work for work in _exposed(world, event) if work.has_detonators):
        short = [(route, c.detonators) for route, c in work.routes() if c.detonators < wanted]
        if not short:
            yield from work.verdict("TO-21", None, f"with {wanted} detonators on each line, {out}")
        # One of several sites with none of its own is TO-20's matter.
        for route, count in short if work.needs_detonators else ():
            if count or not work.others:
                fault = f"with {count} of {wanted} detonators {out}, on {route}"
                yield from work.verdict("TO-21", fault, "")


@system.rule("TO-22")
def flags_the_nearest_detonator(world: World, event: Exposing) -> Findings:
    for work in _exposed(world, event):
        laid = [(route, cover.flagged) for route, cover in work.routes() if cover.detonators]
        bare = next((route for route, flagged in laid if not flagged), None)
        beside = "red flag or light between the rails at the nearest detonator"
        if laid and (work.needs_detonators or not bare):
            fault = bare and f"with no {beside}, on {bare}"
            yield from work.verdict("TO-22", fault, f"with a {beside} on each line")


@system.rule("TO-23")
def clips_points_behind_a_close_signal(world: World, event: Exposing) -> Findings:
    unclippable = world.setup(Jobs).unclippable
    for work in _exposed(world, event):
        faults, clipped = [], []
        for side in work.sides:
            signal = side.signal
            if signal and side.is_close(signal) and (lies := side.diversions(signal, unclippable)):
                points = world.state.points
                held = [p for p, lie in lies.items() if points[p].clipped and points[p].lie == lie]
                close = f"{side.out(signal.at) / 1000:g} m from {signal.id}"
                clipped += held
                if not held:
                    faults.append(f"{close}, with no points clipped and locked for another route")
        if faults or clipped:
            kept = f"with {' and '.join(clipped)} points clipped and locked for another route"
            yield from work.verdict("TO-23", next(iter(faults), None), kept)


@system.rule("TO-24")
def uses_a_signal_further_out(world: World, event: SentOn) -> Findings:
    unclippable = world.setup(Jobs).unclippable
    for work in _exposed(world, event):
        found: list[tuple[str, str]] = []
        for side in (side for side in work.sides if side.signals):
            nearest, used = side.signals[0], side.signal
            if used and side.is_close(used):
                if not side.diversions(used, unclippable):
                    close = f"{side.out(used.at) / 1000:g} m out"
                    found.insert(0, (f"under {used.id}, only {close}, with no points to clip", ""))
            elif side.is_close(nearest):
                found.append(("", f"protected from further out than {nearest.id}, which is close"))
        for fault, kept in found[:1]:
            yield from work.verdict("TO-24", fault or None, kept)


def _out_of_time(world: World, toa: Toa) -> str | None:
    side = toa.officer
    if world.now > side.expires:
        return f"after the TOA expired at {world.time_of_day(side.expires)}"
    return f"before {world.time_of_day(side.starts)}" if world.now < side.starts else None


@system.rule("AS-10")
def keeps_within_the_toa(world: World, _event: Settled) -> Findings:
    for toa in world.part(ToaBook).toas if world.state.occupants else ():
        if toa.in_force is None:
            continue
        limits, setup = toa.in_force.limits.stretch(world.line), world.setup(Worksites)
        for charge in (c for c in (*setup.sites, *setup.vehicles) if c.officer == toa.holder):
            if on := world.state.occupants.get(charge.id):
                is_inside = limits.takes_in(world.line, on.road, *on.extent(world.now))
                if wrong := _out_of_time(world, toa) if is_inside else "outside the TOA's limits":
                    fault = f"had {on.what} on the track {wrong}"
                    yield from once(world, "AS-10", toa, fault, "", charge.id)


@system.rule("AS-10")
def kept_within_the_toa(world: World, event: CameOff | VehicleTakenOff) -> Findings:
    toa, setup = world.part(ToaBook).current(event.seat), world.setup(Worksites)
    charge = setup.site(event.site) if isinstance(event, CameOff) else setup.vehicle(event.vehicle)
    if toa.in_force:
        kept = f"kept {charge.name} within the TOA's limits and times"
        yield from once(world, "AS-10", toa, None, kept, charge.id)


@system.rule("AS-10")
def lays_protection_within_the_toa(world: World, event: ProtectionPlaced) -> Findings:
    toa = world.part(ToaBook).current(event.seat)
    if toa.in_force is None:
        return
    limits, margin = toa.in_force.limits.stretch(world.line), world.figure("at_the_limit_m")
    is_inside = limits.lo - from_metres(margin) <= event.spot <= limits.hi + from_metres(margin)
    if wrong := _out_of_time(world, toa) if is_inside else "outside the TOA's limits":
        fault = f"went on the track at {km_words(event.spot)}, {wrong}"
        yield from once(world, "AS-10", toa, fault, "", "protection")


@system.rule("AS-10")
def twa_keeps_clear_as_agreed(world: World, event: SentOn) -> Findings:
    asked = world.part(ToaBook).consultations.get(event.seat)
    is_holder = any(twa.holder == event.seat for twa in world.setup(Jobs).twas)
    if is_holder and asked and asked.agreed and "direction" in asked.values:
        toa = world.part(ToaBook).latest(asked.officer)
        if toa and toa.officer.ended_at is None:
            sent = f"{world.person(event.seat)} sent a gang on"
            yield Broken(event.seat, f"{sent} after agreeing to a journey through the TWA.")
