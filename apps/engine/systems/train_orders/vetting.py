"""What can be wrong with a Train Authority. Each function yields the faults against one duty."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import Final, TypeAlias

from apps.engine.systems.train_orders.clauses import INSTRUCTIONS, Clause
from apps.engine.systems.train_orders.course import Meet
from apps.engine.systems.train_orders.plan import STABLED
from apps.engine.systems.train_orders.proposal import Proposal
from apps.engine.systems.train_orders.register import Movement
from apps.engine.systems.train_orders.running import expected_at, journey_of, passing_through

Faults: TypeAlias = Iterator[str]

_APPROVED: Final = {"BP", "TA", "TSR", "TOA", "TRI", "TWA", "LP", "ETA", "ETM", "PT"}
_SHORTHAND: Final = re.compile(
    r"\b(m/?l|x/?l|c/?l|y/?l|sdg|xing|l/?x|pts|stn|jct|trn|psgr|sig|mtce|nth|sth|approx|wkg)\b",
    re.IGNORECASE,
)
_AN_ORDER: Final = re.compile(
    r"\b(proceed (to|from)|take (the )?(\w+ )?(main|loop|siding)|remain (at|on)|(cross|pass) \d)",
    re.IGNORECASE,
)
_ABOUT_OTHERS: Final = re.compile(
    r"\b(wagons?|vehicles?|machines?|gangs?|workers?|force|signs?|tsr|restrictions?|\d[a-z]+\d+)\b"
    r"( (will|shall|may|is|are|to|still|also))* $",
    re.IGNORECASE,
)


def terminal_cross(proposal: Proposal) -> Faults:
    start = proposal.course.start
    crossed = {m.train for m in proposal.meets if (m.kind, m.location) == ("cross", start)}
    for other in proposal.arrivals():
        if other.id not in crossed:
            place = proposal.line.name_of(start)
            yield f"sent it out of {place} without first crossing {other.id}, which was arriving"


def second_cross(proposal: Proposal) -> Faults:
    course, first = proposal.course, proposal.terminal_cross()
    terminal = first.course.start if first else course.start
    if not proposal.territory.is_terminal(proposal.line, terminal):
        return
    later = [meet for meet in course.meets if meet.kind == "cross" and meet.location != terminal]
    if later and any(meet.location == terminal for meet in course.meets):
        yield "set out the cross at the terminal and the next cross together"
    elif first and first.status == "live":
        if later and first.course.leaves:
            yield f"gave the second cross, but the way to it was on TA {first.number}"
        elif later and course.after != first.number:
            yield f"gave the second cross without waiting on the fulfilment of TA {first.number}"
        elif course.leaves and not later and any(_unnamed(proposal)):
            yield "sent it on to a second cross without setting that cross out"


def is_from_outside(proposal: Proposal) -> bool:
    """The train has yet to reach the territory, and this is its first authority into it."""
    movement, line = proposal.movement, proposal.line
    last = movement.held[-1]
    is_outside = not proposal.territory.holds(line, sum(last.span(line)) // 2)
    is_inbound = proposal.territory.is_terminal(line, movement.end(line))
    return is_outside and is_inbound and proposal.course.leaves


def starting_place(proposal: Proposal) -> Faults:
    if is_from_outside(proposal) and not proposal.course.names_origin:
        yield "did not say where it starts from, though the train had yet to reach the territory"


def address(proposal: Proposal) -> Faults:
    authority, movement, line = proposal.authority, proposal.movement, proposal.line
    if authority.number is None:
        yield "had no number"
    elif any(issue.number == authority.number for issue in proposal.register.issues):
        yield "had a number that was already used"
    for label, given, right in (
        ("train", authority.train, {movement.id}),
        ("date", authority.date, {proposal.desk.date}),
        (
            "locomotive",
            authority.loco,
            {movement.loco, authority.loco if movement.machines else ""},
        ),
    ):
        if given not in right:
            yield f"gave no {label}" if given is None else f"gave the {label} as {given}"
    places = {movement.end(line)}
    if proposal.course.to is None:
        places |= {block.place for block in movement.held}
    if authority.location is None:
        yield "did not say where it takes effect"
    elif wrong := {authority.location, proposal.course.start} - places:
        end = line.name_of(movement.end(line))
        yield f"was to take effect at {line.name_of(min(wrong))}, and not at {end}"
    codes = {place.code for place in line.locations.values()} - _APPROVED
    for text in (clause.text for clause in authority.clauses if clause.text):
        short = _SHORTHAND.findall(text) + [
            word for word in re.findall(r"\w+", text) if word in codes
        ]
        if short:
            yield f"used the abbreviation '{short[0]}', which is not approved"


def supporting_information(proposal: Proposal) -> Faults:
    authority = proposal.authority
    if not authority.supporting and not authority.nil:
        yield "had no supporting information, and did not say 'Nil'"
    if authority.supporting and authority.nil:
        yield "said 'Nil', yet had supporting information"
    for clause, words in zip(authority.supporting, authority.text(proposal.line)[1], strict=True):
        if clause.text and words.lower() in {"nil", "none", "n/a"}:
            yield "had 'Nil' written in a space that is to be left empty"
        elif _contradicts(proposal, clause, words):
            yield f"had supporting information at odds with it: '{words}'"


def _contradicts(proposal: Proposal, note: Clause, words: str) -> bool:
    if note.kind in INSTRUCTIONS:
        return note not in proposal.authority.instructions
    if note.kind in {"track_force", "in_clear"}:
        return any((b.place, b.road) == (note.location, note.road) for b in proposal.blocks)
    if note.kind == "passes":
        met = {(meet.train, meet.location) for meet in proposal.course.meets}
        return note.train == proposal.movement.id or (note.train, note.location) in met
    said = " ".join(proposal.authority.text(proposal.line)[0]).lower()
    return _is_an_order(words, proposal.movement.id) and words.lower() not in said


def _is_an_order(words: str, holder: str) -> bool:
    """What wagons, workers or another train will do is advice."""
    subjects = (_ABOUT_OTHERS.search(words[: verb.start()]) for verb in _AN_ORDER.finditer(words))
    return any(subject is None or subject[1].upper() == holder.upper() for subject in subjects)


def overlap(proposal: Proposal) -> Faults:
    arrivals = proposal.arrivals() if any(terminal_cross(proposal)) else []
    for other, block in proposal.overlaps():
        if other not in arrivals:
            yield f"gave it {proposal.block_words(block)}, which {other.id} held"
    # Work on the track has duties of its own.
    for area in proposal.areas():
        if area.kind == STABLED:
            yield f"ran into track closed to trains: {area.label}"


def _unnamed(proposal: Proposal) -> Iterator[tuple[Movement, str]]:
    named = {(meet.train, meet.location) for meet in proposal.meets}
    for other, theirs in proposal.company():
        ends_here = theirs.place == proposal.course.to
        is_arriving = ends_here and proposal.territory.is_terminal(proposal.line, theirs.place)
        if (other.id, theirs.place) not in named and not is_arriving:
            yield other, theirs.place


def crosses(proposal: Proposal) -> Faults:
    misplaced = {other.id for other in proposal.arrivals() if any(terminal_cross(proposal))}
    for meet in proposal.course.meets:
        if meet.train not in misplaced and (fault := _unworkable(proposal, meet)):
            place = proposal.line.name_of(meet.location)
            yield f"set out a meeting with {meet.train} at {place}{fault}"
    for other, place in _unnamed(proposal):
        yield f"brought it to meet {other.id} at {proposal.line.name_of(place)}, and did not say so"
    for other in proposal.overtaken():
        if not proposal.is_told_to_pass(other):
            place = proposal.line.name_of(proposal.course.start)
            yield f"sent it on from {place} ahead of {other.id}, and set out no pass"


def _unworkable(proposal: Proposal, meet: Meet) -> str | None:
    other, own = proposal.register.movements.get(meet.train), proposal.movement
    if not proposal.line.locations[meet.location].is_crossing_place:
        return ", where trains cannot cross or pass"
    if other is None or other is own:
        return ", which is not another train under train orders"
    ways = [journey_of(proposal.known, one) for one in (own, other)]
    is_plain = not own.stops[1:] and not other.stops[1:]
    if is_plain and ways[0] and ways[1] and (ways[0][0] != ways[1][0]) != (meet.kind == "cross"):
        return ", confusing a cross with a pass"
    if meet.loco != other.loco:
        return f", naming locomotive {meet.loco} for {other.loco}"
    if not any(b.road and b.place == meet.location for b in own.held + proposal.blocks):
        return ", but gave it no line there"
    theirs = proposal.register.meet_between(other.id, own.id)
    if theirs and theirs.location != meet.location and own.road_at(theirs.location) is None:
        return f", which is to meet it at {proposal.line.name_of(theirs.location)}"
    return None


def doubtful_section(proposal: Proposal) -> Faults:
    for block in proposal.blocks:
        if doubt := proposal.register.in_doubt(block.place):
            yield f"gave it {proposal.block_words(block)} before {doubt.train} was proved complete"


def due_through(proposal: Proposal, location: str) -> list[tuple[Movement, int]]:
    """The trains that will pass while this one is in a bunker siding, and when."""
    known, stops = proposal.known, proposal.movement.stops
    leaves = next((due for (at, _), (_, due) in pairwise(stops) if at == location), None)
    others = (
        o for o in passing_through(known, proposal.register, location) if o is not proposal.movement
    )
    times = [(other, expected_at(known, other, location)) for other in others]
    return [(other, time) for other, time in times if leaves is None or time <= leaves]


def in_bunkers(proposal: Proposal) -> list[tuple[Movement, str]]:
    """Trains in a bunker siding at the places that it runs through."""
    places = proposal.course.places(proposal.line) if proposal.course.to else []
    return [
        (other, place)
        for place in places
        for other in proposal.register.others(proposal.movement)
        if proposal.is_bunker(other.road_at(place))
    ]


def bunker(proposal: Proposal) -> Faults:
    notes, known, last = proposal.authority.clauses, proposal.known, proposal.blocks[-1:]
    for block in filter(proposal.is_bunker, last):
        if not proposal.course.report_clear:
            yield "did not tell it to report when clear"
        listed = {(n.train, n.loco, n.location): n.time for n in notes if n.kind == "passes"}
        for other, time in due_through(proposal, block.place):
            said = listed.get((other.id, other.loco, block.place))
            if said is None:
                yield f"did not list {other.id}, loco {other.loco}, as passing through"
            elif abs(known.when(said) - time) > known.period("passing_time_tolerance_s"):
                due = known.time_of_day(time)
                yield f"had {other.id} passing at {said}, when it was due at {due}"
    noted = {(n.train, n.location, n.road) for n in notes if n.kind == "in_clear"}
    for other, place in in_bunkers(proposal):
        if (other.id, place, "siding") not in noted:
            name = proposal.line.name_of(place)
            yield f"did not say that {other.id} was working in the siding at {name}"


def is_sound(proposal: Proposal) -> bool:
    track = (overlap, terminal_cross, second_cross, crosses, doubtful_section)
    checks = (*track, starting_place, bunker, address, supporting_information)
    return not proposal.areas() and not any(any(check(proposal)) for check in checks)
