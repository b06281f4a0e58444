from apps.competency.models.assessments import Decision, Outcome
from apps.competency.models.records import Record

__all__ = ["Decision", "Outcome", "Record"]
