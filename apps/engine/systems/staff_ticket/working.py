"""The timetable as moves over single sections, and who needs a staff next."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeAlias

from apps.engine.spec.scenario import StopSpec, TrainSpec
from apps.engine.units import MINUTE, Direction, Mm, Ms, from_km, from_kmh, heading, opposite
from apps.engine.world.board import Board, TrainRecord
from apps.engine.world.track import Line, Section

Timetable: TypeAlias = Callable[[str], TrainSpec]


@dataclass(frozen=True, slots=True)
class Hop:
    origin: str
    to: str
    """The same as `origin`, for a trip out and back."""
    section: Section
    direction: Direction
    due: Ms
    turn_at: Mm | None = None


def next_place(record: TrainRecord) -> str | None:
    """Where a train is, or where its present authority will leave it."""
    held = record.authority
    return (held.to or held.origin) if held else record.at


def hops(line: Line, record: TrainRecord, timetable: Timetable) -> list[Hop]:
    """The moves that a train has yet to be authorised for."""
    here, stops = next_place(record), timetable(record.number).work[record.leg :]
    if here is None or record.disabled:
        return []
    if stops and stops[0].km is not None and record.authority and record.authority.turn_at:
        stops = stops[1:]
    return hops_from(line, here, stops)


def hops_from(line: Line, here: str, stops: Sequence[StopSpec]) -> list[Hop]:
    found: list[Hop] = []
    for stop in stops:
        found += _hops_to(line, here, stop)
        here = found[-1].to if found else here
    return found


def _hops_to(line: Line, here: str, stop: StopSpec) -> Iterator[Hop]:
    target = line.locations[stop.to].at if stop.to else from_km(stop.km or 0)
    while here != stop.to:
        place = line.locations[here]
        direction = heading(place.at, target)
        if not place.is_station:
            direction = opposite(line.points_at(here)[0].facing)
        section = line.section_from(here, direction)
        if section is None:
            return
        within = place.is_station and section.lo <= target <= section.hi
        if within and stop.to is None:
            yield Hop(here, here, section, direction, stop.due, target)
            return
        enters_siding = within and stop.to and line.route(stop.to, "siding", direction) is not None
        to = stop.to if enters_siding and stop.to else section.exit(direction)
        yield Hop(here, to, section, direction, stop.due)
        here = to


def running_time(line: Line, section: Section) -> Ms:
    return round((section.hi - section.lo) / from_kmh(line.line_kmh)) + 5 * MINUTE


def later_users(
    line: Line, board: Board, timetable: Timetable, section: str, now: Ms, going: str
) -> list[tuple[Ms, str, Hop]]:
    """Every later move over a section, soonest first, once the train `going` has made its next."""
    users = []
    for record in board.others(""):
        held = record.authority
        time = now + (running_time(line, line.sections[held.section]) if held else 0)
        for index, hop in enumerate(hops(line, record, timetable)):
            time = max(time, hop.due)
            if hop.section.id == section and (index or record.number != going):
                users.append((time, record.number, hop))
            time += running_time(line, hop.section)
    return sorted(users, key=lambda user: user[:2])
