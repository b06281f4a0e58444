"""Assessments at each stage, beside the runs that the drills app leaves waiting."""

from collections.abc import Mapping
from datetime import timedelta

from apps.accounts.models import Credential, Organisation, Person
from apps.competency.actions import appeals, assessments, evidence, rubrics
from apps.competency.actions.assessments import Judgement
from apps.competency.catalogue import Competency
from apps.competency.models import Identity, Outcome
from apps.competency.queries.competencies import catalogue_of
from apps.drills.actions import start_drill
from apps.drills.demo import stand_in
from apps.drills.models import Drill
from apps.scenarios import library

# Invented for the demo. An RTO enters a unit's real ones.
_PERFORMANCE_CRITERIA = """
1.1 Example only: the authority for each movement is obtained and checked
1.2 Example only: safety messages are given and repeated back
2.1 Example only: movements are reported and recorded
2.2 Example only: fatigue is recognised and managed
"""
_MAPPING = {
    "1.1": ["tokens", "authority"],
    "1.2": ["communication"],
    "2.1": ["reporting", "recording"],
}


def load(organisation: Organisation) -> None:
    known, colleague = catalogue_of(organisation), _colleague(organisation)
    driver, unit = known["OTHR-DRIVER"], known["TLIF3058"]
    administrator = Person.objects.get(user__username="demo-admin")
    rubrics.enter_criteria(administrator, unit, _PERFORMANCE_CRITERIA)
    rubrics.map_criteria(administrator, unit, driver, _MAPPING)
    _found_competent(_worker("EH-102"), known["OTHR-SIGNALLER"], colleague)
    _appealing(_worker("EH-104"), known["OTHR-CONTROLLER"], colleague)
    _with_feedback_to_read(_worker("EH-101"), known["OTHR-SIGNALLER"], colleague)

    waiting = _worker("EH-106")
    _play(waiting, "first-trip", "driver-1", 3)
    _sit_test(waiting, driver, colleague, 19)
    seen = {"communication": True, "points": True, "crossing": True, "driving": True}
    _observe(waiting, driver, colleague, seen, "Crossed at Carlwood without any prompting.")


def _found_competent(candidate: Person, competency: Competency, assessor: Person) -> None:
    _play(candidate, "first-trip", "signaller-oberon", 4)
    _sit_test(candidate, competency, assessor, 18)
    judgement = Judgement(
        Outcome.COMPETENT,
        "You checked the staff against the authority before handing it over, and your register "
        "was up to date throughout.",
        identity=Identity.PHOTO_ID,
        adjustment="The knowledge test was printed in large type.",
    )
    decision = assessments.decide(candidate, competency, judgement, assessor=assessor)
    appeals.acknowledge(decision, by=candidate)


def _appealing(candidate: Person, competency: Competency, assessor: Person) -> None:
    _play(candidate, "cross-at-carlwood", "controller", 6, {"correct": "confirm"})
    judgement = Judgement(
        Outcome.NOT_YET_COMPETENT,
        "The cross was well planned, but you confirmed a read-back that was wrong.",
        identity=Identity.KNOWN,
    )
    decision = assessments.decide(candidate, competency, judgement, assessor=assessor)
    grounds = "The fire alarm was being tested during that call, and I was interrupted."
    appeals.lodge(decision, by=candidate, grounds=grounds)


def _with_feedback_to_read(candidate: Person, competency: Competency, assessor: Person) -> None:
    _sit_test(candidate, competency, assessor, 17)
    seen = {"communication": True, "tokens": True, "recording": False}
    _observe(
        candidate, competency, assessor, seen, "Two departures were not written in the register."
    )
    judgement = Judgement(
        Outcome.NOT_YET_COMPETENT,
        "Your radio work is clear. Write each departure in the register as it happens, and we "
        "will look again next running day.",
        identity=Identity.KNOWN,
    )
    assessments.decide(candidate, competency, judgement, assessor=assessor)


def _colleague(organisation: Organisation) -> Person:
    """A second assessor, so that the demo's own may hear the appeal."""
    person = Person.objects.create(
        organisation=organisation, given_name="Jo", family_name="Facsimile", is_assessor=True
    )
    Credential.objects.create(
        person=person,
        code="TAE40116",
        title="Certificate IV in Training and Assessment",
        valid_from=organisation.today() - timedelta(2000),
    )
    return person


def _worker(worker_id: str) -> Person:
    return Person.objects.get(worker_id=worker_id)


def _play(
    person: Person, slug: str, seat: str, seed: int, habits: Mapping[str, str] | None = None
) -> None:
    pack = library.shipped(slug)
    stand_in(
        start_drill(person, pack, seat=seat, mode=Drill.Mode.ASSESSMENT, seed=seed), seat, habits
    )


def _sit_test(candidate: Person, competency: Competency, by: Person, score: int) -> None:
    evidence.record_test(
        candidate,
        competency,
        by=by,
        title="Staff and Ticket rules",
        dated=candidate.organisation.today() - timedelta(9),
        score=score,
        out_of=20,
        pass_mark=16,
    )


def _observe(
    candidate: Person, competency: Competency, by: Person, met: Mapping[str, bool], notes: str
) -> None:
    dated = candidate.organisation.today() - timedelta(2)
    evidence.record_checklist(
        candidate,
        competency,
        by=by,
        title="Running day at Oberon",
        dated=dated,
        met=met,
        notes=notes,
    )
