"""`matrix_growth`: the matrix page with 10,000 workers, against the same page with 1,000."""

import json
import subprocess
import sys
from dataclasses import asdict, dataclass
from datetime import timedelta
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import Final

from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django_scopes import scope

from apps.accounts import actions as accounts
from apps.accounts.models import Organisation, Person, Role
from apps.competency.models import Record
from apps.competency.queries.competencies import catalogue_of, last_day
from config import private_servers
from config.errors import SetupError

_RUN: Final = "import django; django.setup(); from config.benchmark import matrix; matrix.main()"
_VISITS: Final = 9


@dataclass(frozen=True)
class Growth:
    """Median milliseconds, and the number of queries, at each size."""

    ms: float
    baseline_ms: float
    queries: int
    baseline_queries: int


def matrix_growth(few: int = 1000, many: int = 10_000) -> Growth:
    """Another process does it, so that this one never opens the database in its own settings."""
    with TemporaryDirectory(prefix="trainstaff-benchmark-") as home:
        variables = {"DJANGO_SETTINGS_MODULE": "config.settings"}
        done = subprocess.run(
            [sys.executable, "-c", _RUN, str(few), str(many)],
            env=private_servers.environment(Path(home), variables),
            capture_output=True,
            text=True,
            check=False,
        )
    if done.returncode:
        raise SetupError(f"Cannot measure the matrix:\n{done.stderr}")
    return Growth(**json.loads(done.stdout))


def main() -> None:
    """Each size has a database to itself, and they take turns, so noise slows both alike."""
    few, many = map(int, sys.argv[1:])
    call_command("migrate", interactive=False, verbosity=0)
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
    json.dump(asdict(Growth(ms, baseline_ms, *(count for _, count in visits[-1]))), sys.stdout)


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
