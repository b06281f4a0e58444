"""Questions that rules and bots both ask, so that the two cannot come to differ."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from apps.engine.systems.ground.watching import Sighting, Sightings
from apps.engine.systems.toa.approach import Approach
from apps.engine.systems.toa.limits import Stretch
from apps.engine.systems.toa.state import DeskSide
from apps.engine.systems.worksites.gangs import ON_SITE
from apps.engine.systems.worksites.panels import Charges, Site, charges_of
from apps.engine.units import Mm, from_km, sign
from apps.engine.world.board import Board, TrainRecord
from apps.engine.world.track import Line
from apps.engine.world.world import World


def extent(site: Site) -> Stretch:
    return Stretch(site.road, site.lo, site.hi)


def starting_points(charges: Charges) -> list[Mm]:
    """The ends of each worksite, and where each vehicle goes on."""
    ends = [end for site in charges.sites for end in (site.lo, site.hi)]
    return ends + [vehicle.start for vehicle in charges.vehicles]


def is_from_the_spot(seen: Sighting, charges: Charges) -> bool:
    """Seen to pass the last place where anyone will go on, or somewhere further along."""
    way = sign(seen.direction)
    starts = [site.lo if way > 0 else site.hi for site in charges.sites]
    starts += [vehicle.start for vehicle in charges.vehicles]
    return all((seen.at - start) * way >= -ON_SITE for start in starts)


def saw_go_by(world: World, seat: str, train: str) -> bool:
    seen, running = world.part(Sightings).of(seat, train), world.state.trains[train]
    if seen is None or seen.locomotive != running.locomotive or seen.direction != running.direction:
        return False
    return (seen.gone_by or running.moving) and is_from_the_spot(seen, charges_of(world, seat))


def is_within(line: Line, record: TrainRecord, stretch: Stretch) -> bool:
    """By Train Control's record, a train is in some limits or holds authority into them."""
    blocks, held = stretch.blocks(line), record.authority
    places = [*record.occupying, f"{record.at}.{record.road}"]
    if held and held.admitted:
        places.append(f"{held.to}.{held.named_road or 'main'}")
    return any(place in blocks for place in places)


@dataclass(frozen=True, slots=True)
class Traffic:
    record: TrainRecord
    why: str
    can_be_followed: bool = False


def traffic_against(line: Line, board: Board, desk: DeskSide, stretch: Stretch) -> Traffic | None:
    for record in (r for r in board.others("") if is_within(line, r, stretch)):
        train, held = record.number, record.authority
        if record.disabled:
            if train not in desk.staying_put:
                return Traffic(record, f"nobody had made sure that the disabled {train} stays put")
        elif held is None or held.to is None or _ends_within(line, record, stretch):
            return Traffic(record, f"{train} was within the limits")
        elif desk.passed.get(train, -1) < held.given_at and not _is_reported_beyond(record, desk):
            return Traffic(record, f"{train} was not known to have passed the work", True)
    return None


def _ends_within(line: Line, record: TrainRecord, stretch: Stretch) -> bool:
    held = record.authority
    return held is not None and f"{held.to}.{held.named_road or 'main'}" in stretch.blocks(line)


def _is_reported_beyond(record: TrainRecord, desk: DeskSide) -> bool:
    km = (desk.request or {}).get("km")
    if km is None or record.position is None:
        return False
    return (record.position - from_km(km)) * sign(record.direction) > record.length + ON_SITE


def unblocked(line: Line, stretch: Stretch, blocked: Collection[str]) -> list[str]:
    return [block for block in stretch.blocks(line) if block not in blocked]


def blocked_now(world: World) -> list[str]:
    return [*world.state.blocking, *world.state.blocked_roads]


def why_detonators(
    sides: list[Approach], has_staff: bool, neighbours: Iterable[Stretch]
) -> str | None:
    """Why a site needs them. `neighbours` are every other worksite and authority on the line."""
    line, site = sides[0].line, sides[0].site
    section = sides[0].limits.staff_section(line)
    if section is None or not section.lo <= site.lo <= site.hi <= section.hi:
        return "no one staff keeps trains from that site"
    if not has_staff:
        return "the section's staff was not in their keeping"
    if any(other.overlaps(section.lo, section.hi) for other in neighbours):
        return "there was other work in the section"
    for side in sides:
        if side.signal and side.out(side.signal.at) <= side.required:
            return f"{side.signal.id} was only {side.out(side.signal.at) / 1000:g} m from the site"
    return None


def is_passed_on(site: Site, told: Iterable[tuple[int, Mm, Mm]]) -> bool:
    """Any restriction on a site has been told. A lower speed or a longer stretch will do."""
    return site.restriction_kmh is None or any(
        kmh <= site.restriction_kmh and lo <= site.lo and site.hi <= hi for kmh, lo, hi in told
    )
