"""Certificates stored by version 0.1, carried forward by the real migrations."""

import json

from tests.server import manage

SCRIPT = """
import json
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.test import Client
from django.utils import timezone
from django_scopes import scopes_disabled

old = MigrationExecutor(connection).migrate([("certificates", "0002_initial")]).apps
def make(model, **fields):
    return old.get_model(model).objects.create(**fields)

ours = {"organisation": make("accounts.Organisation", slug="old", name="Old", timezone="UTC")}
user = make("accounts.User", username="old")
admin = make("accounts.Person", given_name="Ad", is_administrator=True, user=user, **ours)
edition = make("drills.Edition", **ours)
drill = make("drills.Drill", edition=edition, seed=1, rulebook="othr", **ours)
for n in (1, 2):
    worker = make("accounts.Person", given_name=f"Worker {n}", **ours)
    seat = make("drills.Seat", drill=drill, key=f"driver-{n}", role="driver", person=worker)
    decision = make(
        "competency.Decision", seat=seat, candidate=worker, assessor=admin, outcome="competent",
        decided_at=timezone.now(), **ours,
    )
    record = make(
        "competency.Record", person=worker, decision=decision, code="OTHR-DRIVER",
        assessed_on="2020-01-01", valid_through="2999-01-01", **ours,
    )
    make(
        "certificates.Certificate", record=record, serial=n, number=f"OLD-{n}", issued_by=admin,
        holder_name=worker.given_name, issued_on="2020-01-02", pdf=bytes([0, 255, n]), **ours,
    )
call_command("migrate", verbosity=0)

from apps.accounts.models import User
from apps.certificates.models import Certificate
client = Client(headers={"host": "localhost"})
client.force_login(User.objects.get())
with scopes_disabled():
    print(json.dumps([
        [
            client.get(f"/certificates/{each.pk}.pdf").content.hex(),
            each.holder.name,
            "<h1>Current" in client.get(f"/certificates/verify/{each.code}/").text,
            f"{each.number} is issued" in client.post(
                f"/certificates/issue/{each.records.get().pk}/", follow=True
            ).text,
        ]
        for each in Certificate.objects.order_by("serial")
    ]))
"""


def test_they_download_byte_for_byte_can_be_verified_and_are_not_issued_twice(tmp_path):
    done = manage(tmp_path, "shell", "--no-imports", "--command", SCRIPT)
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout) == [
        ["00ff01", "Worker 1", True, True],
        ["00ff02", "Worker 2", True, True],
    ]
