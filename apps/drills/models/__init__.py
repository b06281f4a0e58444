from apps.drills.models.attendance import Insight, Presence
from apps.drills.models.drill import TRUTH, Classroom, Drill, Edition, Finding, Holding, Note, Seat
from apps.drills.models.log import (
    Checkpoint,
    ClockChange,
    Command,
    Event,
    Frame,
    LogEntry,
    Progress,
    Receipt,
)

__all__ = [
    "TRUTH",
    "Checkpoint",
    "Classroom",
    "ClockChange",
    "Command",
    "Drill",
    "Edition",
    "Event",
    "Finding",
    "Frame",
    "Holding",
    "Insight",
    "LogEntry",
    "Note",
    "Presence",
    "Progress",
    "Receipt",
    "Seat",
]
