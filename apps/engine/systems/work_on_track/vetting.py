"""A grant of track held against Train Control's record. The rules and the bot both ask it."""

from collections.abc import Iterator
from typing import TypeAlias

from apps.engine.systems.train_orders.clauses import road_name
from apps.engine.systems.work_on_track.closure import emergencies_over
from apps.engine.systems.work_on_track.panels import Entry, TrackDesk
from apps.engine.systems.work_on_track.terms import Terms
from apps.engine.systems.work_on_track.traffic import Traffic
from apps.engine.world.track import Berth, Line

Verdict: TypeAlias = tuple[str, bool, str]
"""A duty that the grant bears on, whether it keeps that duty, and how."""


def vet(line: Line, desk: TrackDesk, entry: Entry, terms: Terms) -> list[Verdict]:
    if terms.protection == "adjacent":
        return []
    return [*vet_kind(line, desk, entry, terms), *_vet_trains(line, desk, entry, terms)]


def first_fault(verdicts: list[Verdict]) -> str | None:
    return next((how for _, is_kept, how in verdicts if not is_kept), None)


def vet_kind(line: Line, desk: TrackDesk, entry: Entry, terms: Terms) -> Iterator[Verdict]:
    """Whether this sort of protection will do for the work that was asked for."""
    request = entry.party.request
    vehicles = {*terms.vehicles, *(request.terms.vehicles if request else ())}
    is_heavy = not vehicles.isdisjoint(entry.machines)
    if emergencies_over(line, desk.emergencies, terms.limits):
        yield "GN-03", terms.protection in {"toa", "possession"}, "at the site of an emergency"
    if is_heavy or (request and request.nature == "breaking_track"):
        what = "machines that are not light equipment" if is_heavy else "work that breaks the track"
        yield "WT-08", not terms.is_information, f"for {what}"
    if is_heavy and len(terms.limits.sections(line)) > 1:
        yield "WT-12", False, "for machines to run over more than one section"


def preceding(line: Line, desk: TrackDesk, terms: Terms) -> list[Traffic]:
    """The trains inside whose authority these limits lie."""
    return [t for t in desk.traffic if t.authorised and t.claims(line, terms.limits)]


def _vet_trains(line: Line, desk: TrackDesk, entry: Entry, terms: Terms) -> Iterator[Verdict]:
    others = [train for train in desk.traffic if train.seat != entry.officer]
    if berth := terms.berth(line):
        for train in (train for train in others if train.road_at(berth.location)):
            yield _beside(line, train, berth)
        return
    is_closed = bool(emergencies_over(line, desk.emergencies, terms.limits))
    there = [train for train in others if train.claims(line, terms.reach(line))]
    for train in there:
        if terms.is_information and train.authorised:
            yield from _near_a_train(line, train, terms)
        elif terms.protection == "twa":
            yield "WT-10", False, f"over the authority of {train.train}, which says nothing of it"
        elif not (is_closed and train.held):
            yield "WT-09", False, f"while {train.train} held track in that section"
    if terms.is_information and not there:
        yield "WT-04", True, "with no train authorised over that track"


def _beside(line: Line, train: Traffic, berth: Berth) -> Verdict:
    road = road_name(line, berth.location, berth.kind)
    if train.road_at(berth.location) == berth.kind:
        return "TA-07", False, f"on the {road}, which {train.train} held"
    if (berth.location, berth.kind) not in train.noted:
        return "TA-07", False, f"beside {train.train}, whose authority did not note the work"
    return "TA-07", True, f"beside {train.train}, which was held to the other line and knew of it"


def _near_a_train(line: Line, train: Traffic, terms: Terms) -> Iterator[Verdict]:
    name = train.train
    if not train.is_past(terms.start):
        if train.claims(line, terms.limits):
            yield "WT-04", False, f"ahead of {name}, inside its authority"
        else:
            yield "WT-09", False, f"while {name} held track in that section"
        return
    yield "WT-04", True, f"only once {name} was known to have gone by"
    if terms.protection != "travel":
        yield "WT-05", False, f"behind {name}, where only travel is allowed"
    elif train.comes_back(terms.limits, terms.clear_by):
        yield "WT-05", False, f"behind {name}, which was due to come back"
    elif not train.is_past(terms.end):
        yield "WT-05", False, f"to beyond where {name} was last known to be"
    else:
        yield "WT-05", True, f"behind {name}, and no further than it was known to have gone"
