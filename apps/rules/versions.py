"""Which version of a rulebook an organisation works to, and what a version changes."""

from collections.abc import Collection, Iterable, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from django.db.models import QuerySet

from apps.accounts.models import Organisation
from apps.engine.pack import Pack
from apps.engine.spec import variation
from apps.rules import catalogue, figures
from apps.rules.catalogue import Duty
from apps.rules.models import Version


@dataclass(frozen=True, slots=True)
class Terms:
    """All that can differ between two versions."""

    figures: Mapping[str, float] = field(default_factory=dict)
    switched_off: Collection[str] = ()


@dataclass(frozen=True, slots=True)
class Change:
    text: str
    duties: tuple[str, ...]


def issued(organisation: Organisation) -> QuerySet[Version]:
    """Newest first."""
    return Version.objects.filter(organisation=organisation).order_by("-number")


def in_force(organisation: Organisation) -> dict[str, Version]:
    """By rulebook: the last issued whose day has come. With none, the shipped rulebook holds."""
    begun = issued(organisation).filter(effective_on__lte=organisation.today())
    return {version.rulebook: version for version in begun.reverse()}


def switched_off(organisation: Organisation) -> set[tuple[str, str]]:
    """Each as a rulebook and a duty."""
    return {(book, duty) for book, v in in_force(organisation).items() for duty in v.switched_off}


def duties_in_force(organisation: Organisation, rulebook: str) -> list[Duty]:
    off = switched_off(organisation)
    return [d for d in catalogue.duties_of(rulebook).values() if (rulebook, d.id) not in off]


def terms_of(version: Version | None) -> Terms:
    return Terms(version.figures, version.switched_off) if version else Terms()


def replaced_by(version: Version) -> Version | None:
    """The version that is in force until this one is."""
    earlier = issued(version.organisation).filter(
        rulebook=version.rulebook, effective_on__lte=version.effective_on
    )
    return earlier.filter(number__lt=version.number).first()


def changes(rulebook: str, before: Terms, after: Terms) -> list[Change]:
    found = []
    for name, figure in figures.of(rulebook).items():
        was, now = (terms.figures.get(name, figure.shipped) for terms in (before, after))
        if was != now:
            text = f"{figure.label}: {figure.spell(now)}, where it was {figure.spell(was)}."
            found.append(Change(text, figure.duties))
    for duty in catalogue.duties_of(rulebook):
        if (is_off := duty in after.switched_off) != (duty in before.switched_off):
            state = "switched off" if is_off else "back in force"
            found.append(Change(f"{duty} is {state}.", (duty,)))
    return found


def applied(pack: Pack, version: Version | None) -> Pack:
    """The scenario under that version. It no longer asks for any duty that is switched off."""
    if version is None:
        return pack
    parts, off = pack.documents, version.switched_off
    book, scenario = parts["rulebook"], parts["scenario"]
    book = book | {
        "version": version.label,
        "figures": {name: version.figures.get(name, n) for name, n in book["figures"].items()},
        "duties": {duty: weight for duty, weight in book["duties"].items() if duty not in off},
    }
    return Pack(_without(_unasked(scenario, off), off), parts["layout"], book)


def _unasked(scenario: dict[str, Any], duties: Collection[str]) -> dict[str, Any]:
    """Less each `$name` in a list of duties that any seed would fill with one of these."""
    variants = list(variation.alternatives(scenario))

    def kept(listed: Any, settled: Iterable[list[str]]) -> Any:
        if not isinstance(listed, list):
            return listed
        columns = zip(listed, *settled, strict=True)
        return [entry for entry, *filled in columns if not set(filled) & set(duties)]

    scenario = deepcopy(scenario)
    if "exercises" in scenario:
        scenario["exercises"] = kept(scenario["exercises"], (v["exercises"] for v in variants))
    for index, seat in enumerate(scenario["seats"]):
        if isinstance(seat, dict) and "requires" in seat:
            settled = (variant["seats"][index]["requires"] for variant in variants)
            seat["requires"] = kept(seat["requires"], settled)
    return scenario


def _without(item: Any, duties: Collection[str], *, is_choice: bool = False) -> Any:
    """A whole list of duties may be under `vary`. No choice goes, so each seed plays as it did."""
    if isinstance(item, dict):
        return {k: _without(inner, duties, is_choice=k == "one_of") for k, inner in item.items()}
    if isinstance(item, list):
        kept = (i for i in item if is_choice or not (isinstance(i, str) and i in duties))
        return [_without(inner, duties) for inner in kept]
    return item
