"""The shipped duties and rulebooks."""

import csv
from collections.abc import Iterable
from copy import deepcopy
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from django.conf import settings

ASSUMED = "assumed"
EVERYONE = "all"
STAND_INS = {("nsw", "OTSG 608"): "NSG 608"}
"""A document that a rulebook borrows, and the one that it cites and we lack."""


@dataclass(frozen=True, slots=True)
class Duty:
    id: str
    document: str
    where: str
    roles: tuple[str, ...]
    check: str
    critical: bool
    text: str
    interpretation: str

    @property
    def reference(self) -> str:
        """Assumed practice is never passed off as a clause."""
        return "Assumed practice" if self.is_assumed else f"{self.document}, {self.where}"

    def reference_under(self, rulebook: str) -> str:
        cited = STAND_INS.get((rulebook, self.document))
        return f"{self.reference} (standing in for {cited})" if cited else self.reference

    @property
    def is_assumed(self) -> bool:
        return self.document == ASSUMED

    @property
    def owed_by(self) -> list[str]:
        return [role_name(role) for role in self.roles]

    def falls_to(self, role: str) -> bool:
        return bool({role, EVERYONE} & set(self.roles))


def role_name(role: str) -> str:
    return "Everyone" if role == EVERYONE else role.replace("_", " ").capitalize()


def _folder() -> Path:
    return Path(settings.FIXTURES_DIR) / "rules"


@cache
def duties() -> dict[str, Duty]:
    return {duty.id: duty for path in sorted(_folder().glob("*.tsv")) for duty in _read(path)}


def _read(path: Path) -> list[Duty]:
    """A table of duties. The readings that go with it are in the YAML file of the same name."""
    readings = yaml.safe_load(path.with_suffix(".yaml").read_text("utf-8"))["readings"]
    with path.open(encoding="utf-8", newline="") as table:
        return [
            Duty(
                id=row["id"],
                document=row["document"],
                where=row["where"],
                roles=tuple(row["roles"].split()),
                check=row["check"],
                critical=row["critical"] == "yes",
                text=row["duty"],
                interpretation=readings.get(row["id"], ""),
            )
            for row in csv.DictReader(table, delimiter="\t")
        ]


@cache
def rulebooks() -> dict[str, dict[str, Any]]:
    """Each rulebook in the engine's terms. Its folder has a file for each of its systems."""
    books = {}
    for slug, front in _front_pages().items():
        book = deepcopy(front)
        del book["documents"], book["switched_off"]
        book["systems"] = []
        for part in sorted((Path(settings.FIXTURES_DIR) / "rulebooks" / slug).glob("*.yaml")):
            book["systems"].append(part.stem)
            book["figures"] |= yaml.safe_load(part.read_text("utf-8"))["figures"]
        book["duties"] = {
            duty.id: "critical" if duty.critical else "minor"
            for duty in duties_of(slug).values()
            if duty.check == "engine"
        }
        books[slug] = book
    return books


@cache
def duties_of(rulebook: str) -> dict[str, Duty]:
    """All that a shipped rulebook asks, whether a drill, a question or a record checks it."""
    book = _front_pages()[rulebook]
    return {
        duty.id: duty
        for duty in duties().values()
        if duty.document in book["documents"] and duty.id not in book["switched_off"]
    }


def in_reading_order(listed: Iterable[Duty]) -> list[Duty]:
    """Assumed practice comes in several tables. Here it is brought together, at the end."""
    return sorted(listed, key=lambda duty: duty.id if duty.is_assumed else "")


def rulebooks_with(duty: str) -> list[str]:
    return [rulebook for rulebook in rulebooks() if duty in duties_of(rulebook)]


def documents() -> list[str]:
    """The rule documents that the rulebooks follow."""
    cited = (document for book in _front_pages().values() for document in book["documents"])
    return sorted(set(cited) - {ASSUMED})


@cache
def _front_pages() -> dict[str, dict[str, Any]]:
    paths = sorted((Path(settings.FIXTURES_DIR) / "rulebooks").glob("*.yaml"))
    books = (yaml.safe_load(path.read_text("utf-8")) for path in paths)
    return {book["slug"]: book for book in books}
