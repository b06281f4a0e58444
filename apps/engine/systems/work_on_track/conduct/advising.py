"""The controller: telling crews of work on track, by radio and on their Train Authorities."""

from collections.abc import Iterator
from typing import Any

from apps.engine.kit.conduct import Priority, Step
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.view import View
from apps.engine.spec.base import RoadKind
from apps.engine.systems.general.conduct.calling import tell
from apps.engine.systems.train_orders import seams
from apps.engine.systems.train_orders.clauses import Clause
from apps.engine.systems.train_orders.course import Block
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.panels import TrackDesk
from apps.engine.systems.work_on_track.phrases import crews
from apps.engine.systems.work_on_track.pilots import CREW, PilotArranged
from apps.engine.systems.work_on_track.state import Access
from apps.engine.systems.work_on_track.terms import Stretch
from apps.engine.systems.work_on_track.traffic import Traffic
from apps.engine.units import Ms, to_km


def in_force(view: View) -> list[Access]:
    desk = view.get(TrackDesk)
    return [entry.party.access for entry in desk.entries if entry.party.access] if desk else []


def _advice(view: View, desk: TrackDesk, train: Traffic) -> Iterator[tuple[Phrase, str, Ms]]:
    """What a crew has yet to be told, why, and since when."""
    name, line = train.train, view.line
    for access in in_force(view):
        limits, kind = access.terms.limits, access.terms.protection
        ends: dict[str, Any] = {"start": to_km(limits.lo), "end": to_km(limits.hi)}
        is_coming = train.will_cross(limits) or train.claims(line, limits)
        if name in access.delayed and name not in access.told:
            why = f"{name} will be held for the work. Tell its crew why."
            yield crews.DelayReason(party=access.officer), why, access.since
        elif kind == "adjacent" and is_coming and name not in access.told:
            why = f"Tell the crew of {name} that there is work beside the line."
            yield crews.WorkBesideTheLine(**ends), why, access.since
        elif kind == "twa" and train.will_cross(limits) and name not in access.advices:
            number = 1 + sum(len(one.advices) for one in in_force(view))
            why = f"{name} is to pass a TWA. Issue a Track Work Advice before its Train Authority."
            yield crews.TrackWorkAdvice(number=number, **ends), why, access.since
    pilot = next((entry.officer for entry in desk.entries if entry.pilots), CREW)
    for index, slow in enumerate(desk.slow):
        is_coming = train.will_cross(slow.track) or train.claims(line, slow.track)
        if is_coming and name not in slow.arranged:
            call = PilotArranged(
                kmh=slow.kmh, km=to_km(slow.track.lo), pilot=CREW if index else pilot
            )
            since = view.timetable(name).work[-len(train.stops)].due if train.stops else 0
            yield (
                call,
                f"A restriction this slow needs a pilot. Tell {name} who it is.",
                min(since, view.now),
            )


@system.conduct(Priority.FINISH, "controller")
def advise_crews(view: View) -> Step | None:
    desk = view.get(TrackDesk)
    for train in (train for train in desk.traffic if train.is_train) if desk else ():
        for phrase, why, since in _advice(view, desk, train) if desk else ():
            if step := tell(view, train.seat, phrase, why, since):
                return step
    return None


def _over(view: View, access: Access, blocks: list[Block]) -> bool:
    return any(access.terms.limits.meets(Stretch(*block.span(view.line))) for block in blocks)


def _notes(view: View, train: str, blocks: list[Block]) -> Iterator[Clause]:
    desk = view.get(TrackDesk)
    standing = next((t.blocks[-1:] for t in desk.traffic if t.train == train), []) if desk else []
    for access in in_force(view):
        berth = access.terms.berth(view.line)
        if berth and any(block.place == berth.location for block in standing + blocks):
            yield Clause(kind="track_force", road=berth.kind, location=berth.location)
        elif train in access.advices and _over(view, access, blocks):
            yield Clause(kind="work_advice", number=access.advices[train])


def _held_to(view: View, _train: str, location: str) -> RoadKind | None:
    for access in in_force(view):
        if (berth := access.terms.berth(view.line)) and berth.location == location:
            return "loop" if berth.kind == "main" else "main"
    return None


def _embargo(view: View, train: str, blocks: list[Block]) -> str | None:
    if (desk := view.get(TrackDesk)) is None:
        return None
    if any(block.place == one.section for one in desk.emergencies for block in blocks):
        return "There is an emergency in that section."
    is_train = any(one.train == train and one.is_train for one in desk.traffic)
    for access in (one for one in in_force(view) if one.terms.protection == "twa"):
        if is_train and train not in access.advices and _over(view, access, blocks):
            return "It has no Track Work Advice."
    return None


seams.notes.append(_notes)
seams.held_to.append(_held_to)
seams.embargoes.append(_embargo)
