from apps.competency.models.assessments import Decision, Outcome
from apps.competency.models.competencies import OwnCompetency, Periods
from apps.competency.models.records import Record, RecordChange, Reminder, Supervision, Training

__all__ = [
    "Decision",
    "Outcome",
    "OwnCompetency",
    "Periods",
    "Record",
    "RecordChange",
    "Reminder",
    "Supervision",
    "Training",
]
