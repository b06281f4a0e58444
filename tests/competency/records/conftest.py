from datetime import date

import pytest

from apps.accounts.models import Person
from apps.competency.actions import records
from apps.competency.catalogue import prerequisites
from apps.competency.models import RecordChange
from apps.competency.queries.competencies import catalogue_of


@pytest.fixture(autouse=True)
def first_of_june_2026(set_clock):
    set_clock("2026-06-01T02:00:00+00:00")


@pytest.fixture
def worker(organisation):
    def make(name, **fields):
        given, _, family = name.partition(" ")
        return Person.objects.create(
            organisation=organisation,
            given_name=given,
            family_name=family,
            is_trainee=True,
            **fields,
        )

    return make


@pytest.fixture
def give(organisation):
    def grant(person, code, on="2025-01-10", **fields):
        return records.grant(
            person,
            catalogue_of(organisation)[code],
            by=None,
            assessed_on=date.fromisoformat(on),
            assessor_name="Pat Paper",
            **fields,
        )

    return grant


@pytest.fixture
def qualify(organisation, give):
    """Grant a job and all that it rests on, but for the codes in `without`."""

    def grant_chain(person, code, without=()):
        needed = [entry.code for entry in prerequisites(catalogue_of(organisation), code)]
        return {each: give(person, each) for each in [code, *needed] if each not in without}

    return grant_chain


@pytest.fixture
def change(administrator):
    def make(record, kind, on="2026-05-01", by=administrator, reason="Under review."):
        return records.change_standing(
            record,
            RecordChange.Kind(kind),
            by=by,
            effective_on=date.fromisoformat(on),
            reason=reason,
        )

    return make
