"""Records that were stored before one of them was marked as governing."""

from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.db import connection
from django.utils import timezone

from apps.competency.models import Record
from tests.evidence import competent

migration = import_module("apps.competency.migrations.0003_settle_records")


def test_the_latest_of_each_governs_after_an_upgrade(trainee, assessor, set_clock):
    made = []
    for hour, role in (("01", "driver"), ("02", "driver"), ("03", "signaller")):
        set_clock(f"2026-06-01T{hour}:00:00+00:00")
        made.append(competent(trainee, assessor, role=role).pk)
    Record.objects.update(governs=True, provider="", made_at=timezone.now())

    migration.settle(apps, SimpleNamespace(connection=connection))

    stored = Record.objects.order_by("made_at").values_list("pk", "governs", "provider")
    assert list(stored) == [
        (key, governs, "Ranges Rail Training")
        for key, governs in zip(made, (False, True, True), strict=True)
    ]
