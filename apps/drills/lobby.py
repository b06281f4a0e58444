"""What the lobby and class pages show. They read stored rows, and take no drill's lock."""

from dataclasses import dataclass
from typing import Any

from django.utils import timezone

from apps.accounts.models import Person
from apps.drills import admission, queries, rooms
from apps.drills.clock_face import time_of_day
from apps.drills.models import TRUTH, Drill, Finding, Progress, Seat
from apps.drills.roster import LEASE, Place, Rights, Roster
from apps.engine.units import METRE, SECOND, Ms, sign


@dataclass(frozen=True, slots=True)
class Status:
    text: str
    tone: str


@dataclass(frozen=True, slots=True)
class SeatCard:
    seat: Seat
    status: Status | None
    """Of its holder. A bot has none."""
    may_take: bool
    may_unseat: bool


@dataclass(frozen=True, slots=True)
class Lobby:
    status: Status
    is_ticking: bool
    cards: list[SeatCard]
    own: Seat | None
    bar: str | None
    """Why the reader, who has no seat, can take none."""
    others: list[tuple[Person, str]]
    """Who is here without a seat, and where."""
    rights: Rights
    may_use_desk: bool
    may_observe: bool
    may_review: bool
    is_embargoed: bool


@dataclass(frozen=True, slots=True)
class Glance:
    """One room, as the class page shows it."""

    drill: Drill
    status: Status
    is_ticking: bool
    time: str
    seats: list[tuple[Seat, Status | None]]
    stations: list[tuple[str, str]]
    trains: list[tuple[str, str]]
    """Names, and how far along the line each is as a percentage."""
    breaches: list[Finding]
    stalemate: str | None


def lobby_of(drill: Drill, reader: Person) -> Lobby:
    roster = _roster(drill)
    rights = rooms.rights_of(roster, reader) if drill.is_running else Rights()
    own = next((seat for seat in roster.seats if seat.holder == reader), None)
    cards = [
        SeatCard(
            seat,
            _holder_status(roster, seat),
            drill.is_running and not own and not rooms.bar_to_taking(roster, seat, reader),
            seat != own and rooms.may_unseat(roster, rights, seat),
        )
        for seat in roster.seats
        if seat.playable or seat.holder
    ]
    shut_out = drill.is_running and not own and not any(card.may_take for card in cards)
    where = {Place.LOBBY: "in the lobby", Place.GALLERY: "observing", Place.DESK: "at the desk"}
    others = {person: words for place, words in where.items() for person in roster.at(place)}
    seated = {seat.holder for seat in roster.seats}
    is_embargoed = not drill.is_running and admission.is_embargoed(drill, reader)
    return Lobby(
        status=_room_status(roster, drill.progress),
        is_ticking=bool(drill.progress.rate),
        cards=cards,
        own=own,
        bar=admission.bar_to_seat(drill, reader, cards[0].seat.key) if shut_out else None,
        others=[(person, words) for person, words in others.items() if person not in seated],
        rights=rights,
        may_use_desk=not admission.bar_to_truth(drill, reader, at_desk=True),
        may_observe=not admission.bar_to_truth(drill, reader, at_desk=False),
        may_review=not drill.is_running and not is_embargoed and queries.may_review(reader, drill),
        is_embargoed=is_embargoed,
    )


def glance_at(drill: Drill) -> Glance:
    roster, progress = _roster(drill), drill.progress
    now, elapsed = progress.clock_ms, roster.now - progress.anchored_at
    if progress.rate == 1 and elapsed <= LEASE and _is_attended(roster):
        now += round(elapsed.total_seconds() * SECOND)
    picture = drill.frames.filter(seat=TRUTH).values_list("picture", flat=True).last()
    assert picture is not None
    places = list(drill.setting["line"]["locations"].values())
    lo, hi = min(place["at"] for place in places), max(place["at"] for place in places)

    def along(mm: float) -> str:
        return f"{max(0, min(1, (mm - lo) / (hi - lo or 1))):.1%}"

    stalemate = drill.events.filter(kind="stalemate").last()
    moved_on = stalemate and drill.events.filter(kind="started", seq__gt=stalemate.seq).exists()
    breaches = drill.findings.filter(kept=False, person__isnull=False).select_related("person")
    return Glance(
        drill=drill,
        status=_room_status(roster, progress),
        is_ticking=bool(progress.rate),
        time=time_of_day(drill, now)[:5],
        seats=[(s, _holder_status(roster, s)) for s in roster.seats if s.playable or s.holder],
        stations=[(p["name"], along(p["at"])) for p in places if p["is_station"]],
        trains=[
            (train["number"], along(_head(train, now - picture["at"])))
            for train in picture["trains"]
        ],
        breaches=list(breaches),
        stalemate=stalemate.text if stalemate and not moved_on else None,
    )


def _roster(drill: Drill) -> Roster:
    return Roster(drill, drill.seats.select_related("holder").order_by("pk"), timezone.now())


def _is_attended(roster: Roster) -> bool:
    return bool(roster.at(Place.SEAT, Place.DESK, Place.GALLERY))


def _head(train: dict[str, Any], since: Ms) -> float:
    """A frame is stored only when motion changes, so a train is carried on from it."""
    seconds = since / SECOND
    metres = train["kmh"] / 3.6 * seconds + train["acceleration"] * seconds**2 / 2
    return float(train["head"] + sign(train["direction"]) * max(0, metres) * METRE)


def _room_status(roster: Roster, progress: Progress) -> Status:
    drill = roster.drill
    if not drill.is_running:
        tone = "danger" if drill.ending == Drill.Ending.INCIDENT else "info"
        return Status(drill.get_ending_display(), tone)
    if not drill.has_begun:
        return Status("Not started", "info")
    if progress.unattended or (progress.rate and not _is_attended(roster)):
        return Status("Waiting for its people", "caution")
    if progress.rate > 1:
        return Status(f"Running at {progress.rate}×", "good")
    return Status("Running", "good") if progress.rate else Status("Paused", "caution")


def _holder_status(roster: Roster, seat: Seat) -> Status | None:
    if seat.holder is None or not roster.drill.is_running:
        return None
    if seat.signed_off_ms is not None:
        return Status("Signed off", "info")
    if roster.is_connected(seat):
        return Status("Connected", "good")
    if roster.is_offered(seat):
        return Status("Empty for over a minute", "danger")
    if seat.holder in roster.at(Place.LOBBY):
        return Status("In the lobby", "caution" if roster.drill.has_begun else "good")
    return Status("Not connected", "caution")
