"""What a debrief shows. It reads only stored rows, so no later engine can change an old result."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Final

from apps.accounts.models import Person, Role
from apps.drills import papers, queries
from apps.drills.clock_face import time_of_day
from apps.drills.models import Drill, Event, Finding, Holding, Note, Seat

_TROUBLES: Final = {"incident": "Incident", "stalemate": "At a stand"}


@dataclass(frozen=True, slots=True)
class Moment:
    """A finding, with the time of day at which it was made."""

    finding: Finding
    time: str


@dataclass(frozen=True, slots=True)
class Account:
    """How one person worked one seat."""

    seat: Seat
    person: Person
    breaches: list[Moment]
    kept: list[list[Moment]]
    """One list for each duty."""

    @property
    def is_relief(self) -> bool:
        """The seat's suggestion is not about them."""
        return self.person != self.seat.person

    @property
    def anchor(self) -> str:
        return f"{self.seat.key}-{self.person.pk}" if self.is_relief else self.seat.key


@dataclass(frozen=True, slots=True)
class Debrief:
    seats: list[Seat]
    accounts: list[Account]
    """The reader's own comes first. In an assessment, a trainee is shown no other."""
    traps: list[Moment]
    """Slips that the scenario or the assessor had a bot make."""
    others: list[Moment]
    """Any other breaches that are in none of the accounts."""
    holdings: list[Holding]
    notes: list[Note]
    papers: list[papers.FilledForm]
    stalemates: list[Event]
    began: str
    ended: str
    recording: dict[str, Any] | None
    """What the replay runs on, as static/js/debrief/recording.js reads it."""


def debrief_of(drill: Drill, reader: Person) -> Debrief:
    seats = list(drill.seats.select_related("person").order_by("pk"))
    holdings = list(queries.holdings_in(drill))
    findings = drill.findings.select_related("seat").exclude(kept=True, person=None)
    moments = [Moment(finding, time_of_day(drill, finding.at_ms)) for finding in findings]
    workers = dict.fromkeys(
        [*((seat, seat.person) for seat in seats), *((h.seat, h.person) for h in holdings)]
    )
    sees_all = not drill.is_assessment or reader.holds_any([Role.ASSESSOR, Role.ADMINISTRATOR])
    accounts = [
        _account(seat, person, moments)
        for seat, person in workers
        if person and (sees_all or person == reader)
    ]
    accounts.sort(key=lambda account: (account.person != reader, account.is_relief))
    own = [moment for account in accounts for moment in account.breaches]
    rest = [moment for moment in moments if not moment.finding.kept and moment not in own]
    traps = [moment for moment in rest if moment.finding.slip]
    others = [moment for moment in rest if not moment.finding.slip]
    notes = [
        note
        for note in drill.notes.select_related("author", "seat")
        if sees_all or note.seat is None or note.seat in {account.seat for account in accounts}
    ]
    marks = [
        *(_mark(moment.finding, "own") for moment in own),
        *(_mark(moment.finding, "trap") for moment in traps),
        *(_mark(moment.finding, "other") for moment in others),
        *(
            {"at": n.at_ms, "kind": "note", "title": f"Note by {n.author.name}", "text": n.text}
            for n in notes
        ),
    ]
    return Debrief(
        seats=seats,
        accounts=accounts,
        traps=traps,
        others=others,
        holdings=holdings,
        notes=notes,
        papers=papers.forms_of(drill),
        stalemates=list(drill.events.filter(kind="stalemate")),
        began=time_of_day(drill, drill.origin_ms)[:5],
        ended=time_of_day(drill, drill.duration_ms)[:5],
        recording=_recording(drill, accounts[0].seat.key if accounts else None, marks),
    )


def _account(seat: Seat, person: Person, moments: list[Moment]) -> Account:
    own = [m for m in moments if (m.finding.seat_id, m.finding.person_id) == (seat.pk, person.pk)]
    kept: dict[str, list[Moment]] = defaultdict(list)
    for moment in own:
        if moment.finding.kept:
            kept[moment.finding.duty].append(moment)
    breaches = [moment for moment in own if not moment.finding.kept]
    return Account(seat, person, breaches, [kept[duty] for duty in sorted(kept)])


def _recording(
    drill: Drill, seat: str | None, marks: list[dict[str, Any]]
) -> dict[str, Any] | None:
    frames = list(drill.frames.values_list("seat", "picture"))
    if not frames:
        return None
    rows = drill.events.exclude(kind="kept").values_list("at_ms", "kind", "text", "audience")
    return recording_from(drill.setting, drill.duration_ms, seat, frames, rows, marks)


def recording_from(
    setting: dict[str, Any],
    duration_ms: int,
    seat: str | None,
    frames: Iterable[tuple[str, dict[str, Any]]],
    rows: Iterable[tuple[int, str, str, list[str]]],
    marks: list[dict[str, Any]],
) -> dict[str, Any]:
    events = [dict(zip(("at", "kind", "text", "audience"), row, strict=True)) for row in rows]
    troubles = [
        {"at": e["at"], "kind": e["kind"], "title": _TROUBLES[e["kind"]], "text": e["text"]}
        for e in events
        if e["kind"] in _TROUBLES
    ]
    return {
        "setting": setting,
        "duration": duration_ms,
        "seat": seat,
        "frames": _changes(frames),
        "events": events,
        "marks": sorted([*marks, *troubles], key=lambda mark: mark["at"]),
    }


def _mark(breach: Finding, kind: str) -> dict[str, Any]:
    what = "Scripted slip" if kind == "trap" else "Breach"
    title = f"{what}, {breach.duty} ({breach.seat.label})"
    return {"at": breach.at_ms, "kind": kind, "title": title, "text": breach.message}


def _changes(drawn: Iterable[tuple[str, dict[str, Any]]]) -> dict[str, list[dict[str, Any]]]:
    """Each seat's pictures, cut down to the parts that differ from the one before."""
    frames: dict[str, list[dict[str, Any]]] = defaultdict(list)
    latest: dict[str, dict[str, Any]] = {}
    for seat, picture in drawn:
        before, latest[seat] = latest.get(seat, {}), picture
        frames[seat].append({part: now for part, now in picture.items() if before.get(part) != now})
    return dict(frames)
