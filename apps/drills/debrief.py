"""What a debrief shows. It reads only stored rows, so no later engine can change an old result."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, Final

from apps.accounts.models import Person
from apps.drills.models import Drill, Finding, Seat

_DAY_S: Final = 24 * 60 * 60


@dataclass(frozen=True, slots=True)
class Moment:
    """A finding, with the time of day at which it was made."""

    finding: Finding
    time: str


@dataclass(frozen=True, slots=True)
class Account:
    """How one person's seat was worked."""

    seat: Seat
    breaches: list[Moment]
    kept: list[list[Moment]]
    """One list for each duty."""


@dataclass(frozen=True, slots=True)
class Debrief:
    seats: list[Seat]
    accounts: list[Account]
    """The reader's own comes first."""
    traps: list[Moment]
    """Slips that the scenario had a bot make."""
    others: list[Moment]
    """Bots' breaches that were not scripted."""
    began: str
    ended: str
    recording: dict[str, Any] | None
    """What the replay runs on, as static/js/debrief/recording.js reads it."""


def debrief_of(drill: Drill, reader: Person) -> Debrief:
    seats = list(drill.seats.select_related("person").order_by("pk"))
    people = sorted((s for s in seats if s.person_id), key=lambda s: s.person_id != reader.pk)
    moments = [
        Moment(finding, time_of_day(drill, finding.at_ms))
        for finding in drill.findings.select_related("seat").exclude(kept=True, seat__person=None)
    ]
    breaches = [moment for moment in moments if not moment.finding.kept]
    return Debrief(
        seats=seats,
        accounts=[_account(seat, moments) for seat in people],
        traps=[moment for moment in breaches if _whose(moment.finding) == "trap"],
        others=[moment for moment in breaches if _whose(moment.finding) == "other"],
        began=time_of_day(drill, 0)[:5],
        ended=time_of_day(drill, drill.duration_ms)[:5],
        recording=_recording(drill, people, [moment.finding for moment in breaches]),
    )


def time_of_day(drill: Drill, at_ms: int) -> str:
    """By the drill's own clock, which runs on through midnight."""
    minutes, seconds = divmod((drill.setting.get("clock_start", 0) + at_ms) // 1000 % _DAY_S, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _account(seat: Seat, moments: list[Moment]) -> Account:
    own = [moment for moment in moments if moment.finding.seat_id == seat.pk]
    kept: dict[str, list[Moment]] = defaultdict(list)
    for moment in own:
        if moment.finding.kept:
            kept[moment.finding.duty].append(moment)
    breaches = [moment for moment in own if not moment.finding.kept]
    return Account(seat, breaches, [kept[duty] for duty in sorted(kept)])


def _whose(breach: Finding) -> str:
    if breach.seat.person_id:
        return "own"
    return "trap" if breach.slip else "other"


def _recording(drill: Drill, people: list[Seat], breaches: list[Finding]) -> dict[str, Any] | None:
    frames = _frames(drill)
    if not frames:
        return None
    rows = drill.events.exclude(kind="kept").values_list("at_ms", "kind", "text", "audience")
    events = [dict(zip(("at", "kind", "text", "audience"), row, strict=True)) for row in rows]
    incidents = [
        {"at": event["at"], "kind": "incident", "title": "Incident", "text": event["text"]}
        for event in events
        if event["kind"] == "incident"
    ]
    return {
        "setting": drill.setting,
        "duration": drill.duration_ms,
        "seat": people[0].key if people else None,
        "frames": frames,
        "events": events,
        "marks": sorted([*map(_mark, breaches), *incidents], key=lambda mark: mark["at"]),
    }


def _mark(breach: Finding) -> dict[str, Any]:
    kind = _whose(breach)
    what = "Scripted slip" if kind == "trap" else "Breach"
    title = f"{what}, {breach.duty} ({breach.seat.label})"
    return {"at": breach.at_ms, "kind": kind, "title": title, "text": breach.message}


def _frames(drill: Drill) -> dict[str, list[dict[str, Any]]]:
    """Each seat's pictures, cut down to the parts that differ from the one before."""
    frames: dict[str, list[dict[str, Any]]] = defaultdict(list)
    latest: dict[str, dict[str, Any]] = {}
    for seat, picture in drill.frames.values_list("seat", "picture"):
        before, latest[seat] = latest.get(seat, {}), picture
        frames[seat].append({part: now for part, now in picture.items() if before.get(part) != now})
    return dict(frames)
