"""An organisation's own competencies, and its two periods."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from apps.accounts import audit
from apps.accounts.models import Person, Role
from apps.competency.actions.records import authorise, facts_of
from apps.competency.catalogue import Competency, Kind, check_prerequisites
from apps.competency.models import OwnCompetency, Periods
from apps.competency.queries.competencies import OWN_FIELDS, as_shipped, catalogue_of, locked_fields


@transaction.atomic
def define(code: str, *, by: Person, **fields: Any) -> None:
    authorise(by, by, Role.ADMINISTRATOR)
    audit.lock(by.organisation)
    code = code.strip().upper()
    if code in catalogue_of(by.organisation):
        raise ValidationError({"code": f"There is already a competency with the code {code}."})
    _save(OwnCompetency(organisation=by.organisation, code=code, **fields), by, "defined")


@transaction.atomic
def edit(code: str, /, *, by: Person, **fields: Any) -> None:
    """Records already made keep their wording and dates. Prerequisites apply at once."""
    authorise(by, by, Role.ADMINISTRATOR)
    audit.lock(by.organisation)
    present = catalogue_of(by.organisation)[code]
    for name in locked_fields(present):
        if name in fields and fields[name] != getattr(present, name):
            raise ValidationError({name: "This cannot be changed."})
    values = present.model_dump(include=set(OWN_FIELDS)) | fields
    original = as_shipped(code)
    if original and (dropped := [c for c in original.requires if c not in values["requires"]]):
        raise ValidationError(
            {"requires": f"{original.source} requires {', '.join(dropped)}. You can only add more."}
        )
    key = OwnCompetency.objects.filter(code=code).values_list("pk", flat=True).first()
    _save(OwnCompetency(pk=key, organisation=by.organisation, **values), by, "edited")


@transaction.atomic
def set_periods(*, by: Person, years: int, expiring_days: int) -> None:
    """The years apply to records made from now on."""
    authorise(by, by, Role.ADMINISTRATOR)
    organisation = by.organisation
    audit.lock(organisation)
    periods = Periods.objects.first() or Periods(organisation_id=organisation.pk)
    periods.years, periods.expiring_days = years, expiring_days
    periods.clean_fields(exclude=["organisation"])
    periods.save()
    organisation.periods = periods
    facts = facts_of(periods, "years", "expiring_days")
    audit.record(organisation, by, "competency.periods_set", "Competency periods", **facts)


def _save(row: OwnCompetency, by: Person, verb: str) -> None:
    row.requires = list(row.requires)
    row.clean_fields(exclude=["organisation"])
    if row.kind == Kind.NETWORK and not row.network:
        raise ValidationError({"network": "Name the railway or network that this is for."})
    if row.kind == Kind.UNIT and (row.network or row.by_route or row.longest_years):
        raise ValidationError(
            {"kind": "A national unit has no network or route, and does not expire."}
        )
    changed = Competency(**{name: getattr(row, name) for name in OWN_FIELDS})
    try:
        check_prerequisites(catalogue_of(row.organisation) | {row.code: changed})
    except ValueError as error:
        raise ValidationError({"requires": f"{error}."}) from error
    row.save()
    audit.record(row.organisation, by, f"competency.{verb}", row, **facts_of(row, *OWN_FIELDS))
