"""Decisions that were stored when one named only a seat."""

from importlib import import_module
from types import SimpleNamespace

from django.apps import apps
from django.db import connection
from django.utils import timezone

from apps.competency.models import Decision
from apps.competency.queries.assessments import awaiting_decision
from tests.competency.assessing import NOT_YET, YES, supersede
from tests.evidence import played

migration = import_module("apps.competency.migrations.0005_name_earlier_decisions")


def test_one_opens_whole_at_its_old_address_and_can_be_superseded(client_for, trainee, assessor):
    seat = played(trainee, suggested="not_yet_competent")
    stored = Decision.objects.create(
        organisation=trainee.organisation,
        seat=seat,
        candidate=trainee,
        assessor=assessor,
        suggested=seat.suggested,
        outcome=NOT_YET,
        feedback="Wait for the staff.",
        decided_at=timezone.now(),
    )
    migration.name_decisions(apps, SimpleNamespace(connection=connection))

    text = client_for(assessor).get(f"/assessments/{seat.drill_id}/{seat.key}/").text
    expected = ["Wait for the staff.", "One critical breach.", "Left Hazelgrove", "Kept 2 times"]
    assert [words for words in expected if words not in text] == []
    assert not awaiting_decision().exists()
    assert supersede(stored, assessor, YES).record.code == "OTHR-DRIVER"
