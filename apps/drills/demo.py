"""Assessment runs for the demo's assessor. Each is really played, with a bot as the trainee."""

from collections.abc import Mapping
from typing import Final

from django.db import transaction
from django_scopes import scope

from apps.accounts.models import Organisation, Person
from apps.drills import actions, turns
from apps.drills.models import Drill
from apps.engine.crew import REACTION
from apps.engine.kit.conduct import Step
from apps.scenarios import library

_RUNS: Final[tuple[tuple[str, str, str, str, int, dict[str, str]], ...]] = (
    ("Casey", "Placeholder", "first-trip", "driver-1", 1, {}),
    # This controller confirms a read-back that needed correcting.
    ("Jordan", "Notreal", "cross-at-carlwood", "controller", 6, {"correct": "confirm"}),
    ("Morgan", "Madeup", "first-trip", "signaller-oberon", 2, {}),
)


def load_demo_drills() -> None:
    """Give the demo its first runs, unless it has some."""
    organisation = Organisation.objects.get(is_demo=True)
    with scope(organisation=organisation), transaction.atomic():
        if Drill.objects.exists():
            return
        for given, family, slug, seat, seed, habits in _RUNS:
            person = Person.objects.create(
                organisation=organisation, given_name=given, family_name=family, is_trainee=True
            )
            drill = actions.start_drill(
                person, library.shipped(slug), seat=seat, mode=Drill.Mode.ASSESSMENT, seed=seed
            )
            stand_in(drill, seat, habits)


def stand_in(drill: Drill, seat: str, habits: Mapping[str, str] | None = None) -> None:
    """Work a person's seat to the end as a bot would, but for habits: one action for another."""
    with turns.take(drill.pk) as turn:
        run = turn.run
        while not run.over:
            step = run.advice(seat)
            if isinstance(step, Step):
                do = (habits or {}).get(step.action.name, step.action.name)
                turn.submit(seat, do, step.action.filled())
                turn.run_to(run.now + REACTION, stop_at_alert=False)
            else:
                turn.run_to(turn.crew.next_instant(), stop_at_alert=False)
