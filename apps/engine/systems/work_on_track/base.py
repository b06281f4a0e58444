"""The system with which this package's modules register."""

from apps.engine.kit.system import System
from apps.engine.systems import lineside, train_orders, worksites

system = System(
    needs=(train_orders.system, lineside.system, worksites.system),
    figures=[
        "pilot_at_or_below_kmh",
        "promptly_s",
        "track_paperwork_s",
        "overdue_answer_s",
        "convoy_gap_m",
        "pilot_contact_s",
        "pilot_reaction_s",
        "derails_after_m",
        "pack_track_s",
    ],
)
