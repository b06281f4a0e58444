"""Drills that have already been played, made without the engine."""

from datetime import timedelta

from django.utils import timezone
from django_scopes import scope

from apps.competency.actions.assessments import record_decision
from apps.competency.models import Outcome
from apps.drills import editions
from apps.drills.models import Drill, Finding, Seat
from apps.scenarios import library


def played(person, *, role="driver", suggested="competent", mode="assessment", status="finished"):
    """The person's seat in a drill. Any suggestion but competent comes with a breach."""
    ended = timezone.now()
    drill = Drill.objects.create(
        organisation=person.organisation,
        edition=editions.pin(person.organisation, library.shipped("first-trip")),
        scenario="first-train",
        title="First train of the day",
        rulebook="othr",
        seed=1,
        mode=mode,
        status=status,
        ending={"finished": "completed", "abandoned": "abandoned", "running": ""}[status],
        outcome="Every train arrived.",
        started_at=ended - timedelta(minutes=8),
        ended_at=None if status == "running" else ended,
    )
    Seat.objects.create(drill=drill, key="bot", role="signaller", label="Signaller at Oberon")
    clean = suggested == "competent"
    seat = Seat.objects.create(
        drill=drill,
        key=f"{role}-1",
        role=role,
        label=role.replace("_", " ").capitalize(),
        person=person,
        holder=person,
        suggested=suggested,
        reasons=["Every goal was met." if clean else "One critical breach."],
    )
    for seq, kept in enumerate([True, True, clean]):
        Finding.objects.create(
            drill=drill,
            seat=seat,
            person=person,
            seq=seq,
            at_ms=(seq + 1) * 1_303_000,
            duty="ST-01",
            kept=kept,
            critical=True,
            message="" if kept else "Left Hazelgrove with no staff or ticket.",
            duty_text="Enter a section only while carrying its staff or a ticket for it.",
            reference="OTSY 506, System Principle",
        )
    return seat


def competent(person, assessor, **drill):
    """The record made by finding the person Competent in a new drill."""
    with scope(organisation=person.organisation):
        seat = played(person, **drill)
        return record_decision(
            seat, assessor=assessor, outcome=Outcome.COMPETENT, feedback="Well worked."
        ).record
