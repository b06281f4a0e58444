"""Which assurances each step needs, and whether one would be true."""

from collections.abc import Iterable
from typing import Final, TypeAlias

from apps.engine.kit.view import View
from apps.engine.systems.circuits.panels import Diagram
from apps.engine.systems.circuits.reading import needs_clip
from apps.engine.systems.circuits.routes import Interlocking
from apps.engine.systems.pilot_staff.book import Book
from apps.engine.systems.pilot_staff.checks import people
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.panels import Circumstances, Rack
from apps.engine.systems.pilot_staff.phrases import Confer
from apps.engine.systems.pilot_staff.spec import Equipment, Issued
from apps.engine.systems.pilot_staff.terms import MATTERS
from apps.engine.units import Ms

Wanted: TypeAlias = list[tuple[str, str]]
"""Matters, each with the worker who must vouch for it."""

_OF_THE_STAFF: Final = ("staffs_secured", "staffs_away")
_OF_ONE_MOVEMENT: Final = ("consulted", "traffic")


def fresh_since(view: View, matter: str) -> Ms:
    book = view[Book]
    if matter in _OF_THE_STAFF:
        return book.staff_used_at
    return book.staff_moved_at if matter in _OF_ONE_MOVEMENT else book.proposed_at


def lacking(view: View, wanted: Wanted) -> Wanted:
    book = view[Book]
    return [(m, who) for m, who in wanted if not book.has_assured(m, who, fresh_since(view, m))]


def without_assurance(view: View, wanted: Wanted, *matters: str) -> str | None:
    for matter, who in lacking(view, wanted):
        if not matters or matter in matters:
            return f"without an assurance from {view.call_sign(who)} that {MATTERS[matter]}"
    return None


def from_each(matter: str, seats: Iterable[str | None]) -> Wanted:
    return [(matter, seat) for seat in people.unique(seats)]


def idle_halves(view: View, limits: Limits) -> list[Issued]:
    """Half-staffs that must be out of their locks, and are no part of the authority."""
    equipment = view.features(Equipment)
    in_use = limits.staffs(equipment)
    return [half for half in limits.withdrawn(equipment) if half.id not in in_use]


def for_idle_halves(view: View, limits: Limits) -> Wanted:
    return from_each(
        "half_secured", (people.issuer(view, h.home) for h in idle_halves(view, limits))
    )


def is_obstructed(view: View, limits: Limits) -> bool:
    circuits = (view[Interlocking].circuits[n] for n in view[Diagram].obstructed)
    return any(lo < limits.hi and limits.lo < hi for _, lo, hi in circuits)


def for_introducing(view: View, limits: Limits) -> Wanted:
    ends = [people.operator(view, end) for end in limits.ends]
    unlocked = (e for e in limits.ends if any(needs_clip(view, p.id) for p in limits.points_at(e)))
    return [
        *from_each("authorities", ends),
        *from_each("obstructions", ends if is_obstructed(view, limits) else ()),
        *from_each("work", people.officers(view, limits)),
        *from_each("points", (people.operator(view, end) for end in unlocked)),
        *from_each("box", people.boxes_within(view, limits)),
        *from_each("signals", ends),
        *for_idle_halves(view, limits),
    ]


def for_possession(view: View, limits: Limits, holder: str) -> Wanted:
    ends = people.issuers(view, limits)
    return [("traffic", holder), *from_each("consulted", ends), *from_each("staffs_secured", ends)]


def for_ending(view: View, limits: Limits) -> Wanted:
    halves = limits.withdrawn(view.features(Equipment))
    keepers = (people.issuer(view, half.home) for half in halves)
    return from_each("staffs_away", (*people.issuers(view, limits), *keepers))


def my_ends(view: View, limits: Limits) -> list[str]:
    diagram = view.get(Diagram)
    return [end for end in limits.ends if diagram and end in diagram.works]


def unblocked_gates(view: View, limits: Limits) -> list[str]:
    gates = (gate.id for end in my_ends(view, limits) for gate in limits.gates(end))
    return [gate for gate in gates if gate not in view[Diagram].blocked]


def untruth(view: View, limits: Limits, matter: str) -> str | None:
    """Why this seat cannot vouch for a matter. A promise about the future is judged when broken."""
    book = view[Book]
    match matter:
        case "authorities" if view.get(Diagram):
            gates = (people.open_gate(view, limits, end) for end in my_ends(view, limits))
            if gate := next(filter(None, gates), None):
                return f"a train could still pass {gate}"
            inside = people.trains_within(view, limits)
            return f"{inside[0].number} was in the section" if inside else None
        case "signals" | "obstructions" if loose := unblocked_gates(view, limits):
            return f"{loose[0]} had no blocking facility on it"
        case "work":
            sites = view[Circumstances].worksites
            return (
                "a workgroup was unprotected" if any(s.protected is False for s in sites) else None
            )
        case "traffic":
            mine = [held for held in view[Circumstances].possessions if held.holder == view.seat]
            gone = [train for train, move in book.moves.items() if move.out]
            is_awaited = any(train not in gone for held in mine for train in held.traffic)
            return None if is_awaited else "no train of that possession was expected"
        case "consulted" if not book.was_told(Confer.name, view.seat, book.staff_moved_at):
            return None if len(people.issuers(view, limits)) < 2 else "the two ends had not spoken"
        case "half_secured" | "staffs_secured" | "staffs_away" if view.get(Rack):
            return _staff_astray(view, limits, matter)
    return None


def _staff_astray(view: View, limits: Limits, matter: str) -> str | None:
    rack, equipment = view[Rack], view.features(Equipment)
    if matter == "half_secured":
        mine = [half for half in idle_halves(view, limits) if half.home == rack.site]
        loose = [h for h in mine if getattr(rack.staffs.get(h.id), "keeping", "") != "secured"]
        return f"{loose[0].name} was not secured there" if loose else None
    halves = limits.halves(equipment)
    for name in (*limits.staffs(equipment), *(half.id for half in halves)):
        if (staff := rack.staffs.get(name)) and staff.keeping == "hand":
            return f"{staff.name} was in someone's hand"
    for half in halves if matter == "staffs_away" else ():
        staff = rack.staffs.get(half.id)
        if half.home == rack.site and (staff is None or staff.lock != half.section):
            return f"{half.name} was not in its lock"
    return None
