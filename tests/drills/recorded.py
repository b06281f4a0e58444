"""Drills played to their end by the real engine, and stored as a live one would be."""

from django_scopes import scope

from apps.drills import actions, turns
from apps.engine.kit.actions import DESK
from apps.scenarios import library


def recorded(person, slug, seat, *, mode="practice", seed=1, doing=None):
    """The person does only the (action, values) in `doing`; without it, all that a bot would."""
    with scope(organisation=person.organisation):
        drill = actions.start_drill(person, library.shipped(slug), seat=seat, mode=mode, seed=seed)
        with turns.take(drill.pk) as turn:
            if doing is None:
                assert turn.submit(DESK, "occupy", {"place": seat, "person": False}) is None
            for do, values in doing or ():
                assert turn.submit(seat, do, values) is None
            turn.run_to(turn.run.world.scenario.time_limit * 2, stop_at_alert=False)
        drill.refresh_from_db()
    return drill


def runaway(person, **options):
    """A driver sets off with no staff and no authority, and meets the other train head on."""
    return recorded(
        person, "cross-at-carlwood", "driver-1", doing=[("drive", {"kmh": 40})], **options
    )
