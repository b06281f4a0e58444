"""Scenarios as they are offered: only what holds for every seed."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from typing import Final

from apps.accounts.models import Organisation
from apps.engine.errors import SpecError
from apps.engine.pack import Pack
from apps.engine.spec.scenario import SeatSpec
from apps.rules import catalogue as rules
from apps.scenarios import library
from apps.scenarios import queries as own
from apps.scenarios.models import Publication

_JOBS: Final = {
    "controller": "Authorise every move, knowing only what you are told by radio.",
    "driver": "Drive the train, and work the ground where nobody is on duty.",
    "signaller": "Work the points and signals, hand over tokens and keep the records.",
    "operations_manager": "Make the decisions that Train Control must refer upwards.",
    "handsignaller": "Stand at your post, and signal trains by hand when you are told to.",
    "protection_officer": "Get the authority, protect the site, and hand the line back clear.",
    "shunter": "Direct each move from the ground, and leave every vehicle secure.",
}
_LIMIT_MINUTES_PER_MINUTE: Final = 10
"""A drill uses about a third of its time limit, and most of that is skipped or sped through."""


@dataclass(frozen=True, slots=True)
class SeatOffer:
    id: str
    role: str
    post: str
    job: str


class Offer:
    def __init__(self, pack: Pack, publication: Publication | None = None) -> None:
        self.pack = pack
        self.outline = pack.outline
        self.publication = publication
        """Only an organisation's own drill has one."""

    @property
    def for_assessment(self) -> bool:
        return self.publication is None or self.publication.for_assessment

    @property
    def minutes(self) -> int:
        """Roughly how long it takes to play, to the nearest five."""
        return 5 * max(1, round(self.outline.time_limit_min / _LIMIT_MINUTES_PER_MINUTE / 5))

    @property
    def seats(self) -> list[SeatOffer]:
        return [
            SeatOffer(
                seat.id,
                seat.role.replace("_", " ").capitalize(),
                self._post(seat),
                _JOBS.get(seat.role, ""),
            )
            for seat in self.outline.seats
            if seat.playable
        ]

    @property
    def roles(self) -> list[str]:
        return sorted({seat.role for seat in self.seats})

    @property
    def duties(self) -> list[rules.Duty]:
        required = (duty for seat in self.outline.seats if seat.playable for duty in seat.requires)
        exercised = {*self.outline.exercises, *required}
        return [duty for duty in rules.duties().values() if duty.id in exercised]

    def _post(self, seat: SeatSpec) -> str:
        line = self.pack.line(self.outline)
        if seat.call_sign and not seat.train:
            return seat.call_sign
        if seat.km is not None:
            return "By the line"
        if seat.location:
            return f"At {line.name_of(seat.location)}"
        for train in self.outline.trains:
            if train.number == seat.train:
                origin = f" from {line.name_of(train.at)}" if train.at else ""
                return f"The {train.name}{origin}"
        return "Train Control" if seat.role == "controller" else "On call"


def offers() -> list[Offer]:
    """In teaching order, so the first is the place to start."""
    return [Offer(pack) for pack in library.all_shipped()]


def own_offers(organisation: Organisation) -> list[Offer]:
    return _playable(own.offered(organisation))


def by_topic(offered: list[Offer]) -> dict[str, list[Offer]]:
    topics: dict[str, list[Offer]] = {}
    for offer in offered:
        topics.setdefault(offer.outline.topic, []).append(offer)
    return topics


def find(organisation: Organisation, slug: str) -> Offer | None:
    if slug in library.slugs():
        return Offer(library.shipped(slug))
    return next(iter(_playable(own.offered(organisation).filter(draft__slug=slug))), None)


def _playable(publications: Iterable[Publication]) -> list[Offer]:
    """One that a later engine cannot read must not take the whole catalogue with it."""
    found = []
    for publication in publications:
        with suppress(SpecError):
            found.append(Offer(own.pack_of(publication), publication))
    return found
