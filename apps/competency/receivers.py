"""Evidence that arrives from the apps beneath, which cannot import this one."""

from django.dispatch import receiver

from apps.competency.actions.evidence import record_test
from apps.competency.catalogue import competency_for
from apps.learning.models import Sitting
from apps.learning.signals import assessment_marked


@receiver(assessment_marked)
def record_marked_test(sitting: Sitting, notes: str, **_: object) -> None:
    if competency := competency_for(sitting.rulebook, sitting.role):
        record_test(
            sitting.person,
            competency,
            by=None,
            # Every attempt has the same title, so that a resit takes the place of the last.
            title=f"Trainstaff test: {sitting.title}",
            dated=sitting.organisation.today(),
            score=sitting.score,
            out_of=sitting.out_of,
            pass_mark=sitting.pass_mark,
            notes=notes,
        )
