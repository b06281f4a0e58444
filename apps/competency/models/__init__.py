from apps.competency.models.assessments import (
    Acknowledgement,
    Appeal,
    Decision,
    Hearing,
    Identity,
    Outcome,
    SetAside,
)
from apps.competency.models.competencies import OwnCompetency, Periods
from apps.competency.models.evidence import Attachment, Evidence
from apps.competency.models.records import Record, RecordChange, Reminder, Supervision, Training
from apps.competency.models.rubrics import Rubric

__all__ = [
    "Acknowledgement",
    "Appeal",
    "Attachment",
    "Decision",
    "Evidence",
    "Hearing",
    "Identity",
    "Outcome",
    "OwnCompetency",
    "Periods",
    "Record",
    "RecordChange",
    "Reminder",
    "Rubric",
    "SetAside",
    "Supervision",
    "Training",
]
