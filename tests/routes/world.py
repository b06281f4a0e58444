"""One of everything that a route can name, all about one worker."""

from datetime import date

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.accounts import actions as accounts
from apps.accounts.models import Credential
from apps.certificates.actions import queue_batch
from apps.competency.actions import evidence, rubrics
from apps.competency.models.records import Supervision, Training
from apps.competency.queries.competencies import catalogue_of
from apps.drills import rooms
from apps.learning import syllabus
from apps.learning.actions.assignments import assign
from apps.learning.actions.sittings import begin_test
from apps.scenarios import library
from tests.authoring import published
from tests.certifying import certified
from tests.evidence import competent

# These mean the same in every organisation.
COMMON = {
    "slug": "first-trip",
    "seat_key": "driver-1",
    "code": "OTHR-DRIVER",
    "source": "OTHR-DRIVER",
    "rulebook": "othr",
    "role": "driver",
    "question_id": "st-01-a",
    "place": 1,
    "kind": "csv",
    "form": "csv",
    "table": "register",
    "duty_id": "ST-04",
    "case": "broken",
    "lesson_slug": "the-staff",
    "document_slug": "otsy-506",
    "uidb64": "MQ",
    "token": "spent",
}
# For a view that reads its form before it asks who is posting.
POSTED = {"grounds": "The staff was in my hand throughout."}
MARKUP = "<i>Wes</i>"


def build(worker, assessor, administrator):
    """The arguments that belong to the worker's organisation, and so find nothing in another."""
    organisation = worker.organisation
    today, known = organisation.today(), catalogue_of(organisation)
    accounts.change_person(worker, employer=f"{MARKUP} Rail", worker_id=MARKUP, by=administrator)
    group = accounts.start_class(organisation, f"{MARKUP} class", by=administrator)
    accounts.add_to_class(group, [worker], by=administrator)
    credential = Credential.objects.create(person=worker, code=MARKUP, valid_from=date(2020, 1, 1))

    pack = library.shipped(COMMON["slug"])
    classroom = rooms.open_class(assessor, pack, rooms=2, mode="practice", seed=1)
    room, ended = classroom.rooms.all()
    rooms.take_seat(ended, worker, COMMON["seat_key"])
    rooms.set_clock(ended, assessor, 1)
    rooms.end(ended, assessor)
    sheet = {
        "paper": "1",
        "title": "Order",
        "code": "",
        "endorsed": None,
        "seat": COMMON["seat_key"],
    }
    written = ended.events.create(
        seq=9999, at_ms=0, kind="written", data=sheet | {"lines": [["Driver", MARKUP]]}
    )
    rooms.take_seat(room, worker, COMMON["seat_key"])

    record = competent(worker, assessor)
    file = SimpleUploadedFile("logbook.pdf", b"%PDF-1.4\n%%EOF\n")
    upload = evidence.upload(
        worker, known[COMMON["code"]], by=worker, title=MARKUP, dated=today, file=file
    )
    rubrics.enter_criteria(administrator, known["TLIF3058"], f"1.1 {MARKUP}")
    of_worker = {"organisation": organisation, "person": worker}
    training = Training.objects.create(
        **of_worker, title=MARKUP, provider=MARKUP, started_on=today, finished_on=today, hours=1
    )
    supervision = Supervision.objects.create(
        **of_worker, supervisor=assessor, code=COMMON["code"], starts_on=today, ends_on=today
    )
    certificate = certified(record, administrator)
    path = syllabus.paths(organisation)["othr", "driver"]
    assignment = assign(
        [worker], by=assessor, due_on=today, rulebook="othr", role="driver", reason=MARKUP
    )
    return {
        "draft_id": published(assessor, title=MARKUP).draft_id,
        "sitting_id": begin_test(worker, path, is_assessment=False).pk,
        "assignment_id": assignment.pk,
        "person_id": worker.pk,
        "employer_id": worker.employer_id,
        "class_id": group.pk,
        "credential_id": credential.pk,
        "classroom_id": classroom.pk,
        "room_id": room.pk,
        "room_code": room.code,
        "drill_id": ended.pk,
        "number": written.seq,
        "assessed_drill_id": record.decision.seat.drill_id,
        "decision_id": record.decision.pk,
        "evidence_id": upload.pk,
        "unit_code": "TLIF3058",
        "version": 1,
        "record_id": record.pk,
        "training_id": training.pk,
        "supervision_id": supervision.pk,
        "certificate_id": certificate.pk,
        "certificate_code": certificate.code,
        "batch_id": queue_batch([record.pk], MARKUP, by=administrator).pk,
    }
