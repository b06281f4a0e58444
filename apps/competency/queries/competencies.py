"""An organisation's catalogue: what is shipped, with its own edits and additions."""

from datetime import date

from apps.accounts.models import Organisation
from apps.competency import validity
from apps.competency.catalogue import Catalogue, Competency, shipped
from apps.competency.models import OwnCompetency, Periods

OWN_FIELDS = (
    "code",
    "title",
    "kind",
    "network",
    "requires",
    "by_route",
    "longest_years",
    "level",
    "retired",
)


def catalogue_of(organisation: Organisation) -> dict[str, Competency]:
    """By code. Retired ones are included, since people may still hold them."""
    found = {entry.code: entry for entry in shipped()}
    own = OwnCompetency.objects.filter(organisation=organisation).order_by("code")
    for row in own.values(*OWN_FIELDS):
        base = found[row["code"]].model_dump() if row["code"] in found else {}
        found[row["code"]] = Competency(**base | dict(row))
    return found


def offered(organisation: Organisation) -> dict[str, Competency]:
    return {code: entry for code, entry in catalogue_of(organisation).items() if not entry.retired}


def as_shipped(code: str) -> Competency | None:
    return next((entry for entry in shipped() if entry.code == code), None)


def locked_fields(competency: Competency) -> list[str]:
    """What an edit may not change. Rulebooks fix more of a shipped network competency."""
    locked = ["code", "kind", "by_route"]
    if competency.is_unit:
        return [*locked, "network", "longest_years"]
    if original := as_shipped(competency.code):
        return [*locked, "network", *(["longest_years"] if original.longest_years else [])]
    return locked


def networks(catalogue: Catalogue) -> list[str]:
    return list(dict.fromkeys(entry.network for entry in catalogue.values() if entry.network))


def by_network(catalogue: Catalogue) -> dict[str, list[Competency]]:
    """Each network's competencies, then the national units."""
    groups: dict[str, list[Competency]] = {}
    for entry in sorted(catalogue.values(), key=lambda entry: entry.is_unit):
        groups.setdefault("National units" if entry.is_unit else entry.network, []).append(entry)
    return groups


def choices(catalogue: Catalogue) -> list[tuple[str, list[tuple[str, str]]]]:
    """For a select, grouped by network."""
    return [
        (network, [(entry.code, entry.label) for entry in entries])
        for network, entries in by_network(catalogue).items()
    ]


def last_day(organisation: Organisation, competency: Competency, assessed_on: date) -> date | None:
    if competency.is_unit:
        return None
    years = Periods.of(organisation).years
    return validity.valid_through(assessed_on, min(years, competency.longest_years or years))
