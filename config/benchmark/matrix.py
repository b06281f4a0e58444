"""`matrix_growth`: the matrix page with 10,000 workers, against the same page with 1,000."""

import json
import sys
from datetime import timedelta
from statistics import median
from time import perf_counter
from typing import Final

from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django_scopes import scope

from apps.accounts import actions as accounts
from apps.accounts.models import Organisation, Person, Role
from apps.competency.models import Record
from apps.competency.queries.competencies import catalogue_of, last_day
from config.errors import SetupError

_VISITS: Final = 9


def main() -> None:
    """Given the two sizes, prints each one's median milliseconds and number of queries.

    Each size has a database to itself, and they take turns, so noise slows both alike.
    """
    few, many = map(int, sys.argv[1:])
    organisation = accounts.create_organisation(slug="bench", name="Bench Rail", timezone="UTC")
    client = Client(headers={"host": "127.0.0.1"})
    large = str(connection.settings_dict["NAME"])
    small = f"{large}.small"
    with scope(organisation=organisation):
        office = accounts.add_person(organisation, given_name="Bench", roles=[Role.ADMINISTRATOR])
        assert office.person.user
        client.force_login(office.person.user)
        add_workers(organisation, range(few))
        with connection.cursor() as cursor:
            cursor.execute("VACUUM INTO %s", [small])
        add_workers(organisation, range(few, many))
    visits = [[_visit(client, name) for name in (large, small)] for _ in range(_VISITS + 1)]
    ms, baseline_ms = (median(pair[side][0] for pair in visits[1:]) for side in (0, 1))
    (_, queries), (_, baseline_queries) = visits[-1]
    counts = {"queries": queries, "baseline_queries": baseline_queries}
    json.dump({"value": ms, "baseline": baseline_ms, **counts}, sys.stdout)


@transaction.atomic
def add_workers(organisation: Organisation, numbers: range) -> None:
    """Each holds two jobs, assessed over the last 39 months, so some have lapsed."""
    today = organisation.today()
    jobs = [entry for entry in catalogue_of(organisation).values() if entry.role]
    people = Person.objects.bulk_create(
        Person(
            organisation=organisation,
            given_name="Worker",
            family_name=f"Number {number * 7919 % 10_007:05}",
            worker_id=f"W{number}",
            is_trainee=True,
        )
        for number in numbers
    )
    Record.objects.bulk_create(
        Record(
            organisation=organisation,
            person=person,
            code=job.code,
            title=job.title,
            network=job.network,
            assessor_name="Bench",
            assessed_on=(day := today - timedelta(turn * 37 % 1187)),
            valid_through=last_day(organisation, job, day),
        )
        for number, person in zip(numbers, people, strict=True)
        for turn in (2 * number, 2 * number + 1)
        for job in [jobs[turn % len(jobs)]]
    )


def _visit(client: Client, database: str) -> tuple[float, int]:
    connection.close()
    connection.settings_dict["NAME"] = database
    with CaptureQueriesContext(connection) as queries:
        began = perf_counter()
        status = client.get(reverse("competency:matrix")).status_code
        taken = perf_counter() - began
    if status != 200:
        raise SetupError(f"The matrix page answered {status}.")
    return taken * 1000, len(queries)
