"""Short ways to build and decide an assessment."""

from django.core.files.uploadedfile import SimpleUploadedFile

from apps.competency.actions import assessments, evidence
from apps.competency.models import Identity, Outcome
from apps.competency.queries.assessments import gather
from apps.competency.queries.competencies import catalogue_of

DRIVER, UNIT = "OTHR-DRIVER", "TLIF3058"
PDF = b"%PDF-1.7 a logbook"
YES, NOT_YET = Outcome.COMPETENT, Outcome.NOT_YET_COMPETENT


def named(person, code=DRIVER):
    return catalogue_of(person.organisation)[code]


def gathered(person, code=DRIVER):
    return gather(person, named(person, code))


def standings(assessment):
    return {line.criterion.key: line.standing for line in assessment.lines}


def page(person, code=DRIVER):
    return f"/assessments/candidates/{person.pk}/{code}/"


def page_of(decision):
    return f"/assessments/decisions/{decision.pk}/"


def judgement(outcome, **more):
    return assessments.Judgement(outcome, "Noted.", **{"identity": Identity.PHOTO_ID, **more})


def decide(person, assessor, outcome=YES, code=DRIVER, **more):
    said = judgement(outcome, **more)
    return assessments.decide(person, named(person, code), said, assessor=assessor)


def supersede(decision, assessor, outcome, **more):
    said = judgement(outcome, override_reason="I watched it.", **more)
    return assessments.supersede(decision, said, assessor=assessor, reason="Looked again.")


def _add(action, person, by, code, **facts):
    facts = {"title": "At Oberon", "dated": person.organisation.today(), **facts}
    return action(person, named(person, code), by=by, **facts)


def sit(person, by, score, code=DRIVER, **more):
    return _add(
        evidence.record_test, person, by, code, score=score, out_of=20, pass_mark=16, **more
    )


def observe(person, by, met, code=DRIVER):
    return _add(evidence.record_checklist, person, by, code, met=met, notes="Seen from the cab.")


def upload(person, by, code=DRIVER, content=PDF, **more):
    file = SimpleUploadedFile("logbook.pdf", content)
    return _add(evidence.upload, person, by, code, file=file, **more)
