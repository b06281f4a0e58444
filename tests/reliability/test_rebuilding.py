"""Whichever process takes a turn, and whatever it has cached, the drill is the same."""

import pytest
from django_scopes import scope

from apps.drills import actions, crews, turns
from apps.drills.models import Drill, Progress
from apps.engine import snapshot
from apps.engine.units import MINUTE
from apps.scenarios import library

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def drill(trainee):
    """The person's seat goes back to a bot, so that the whole drill plays itself."""
    pack = library.shipped("cross-at-carlwood")
    drill = actions.start_drill(trainee, pack, seat="driver-1", mode="practice", seed=2)
    with turns.take(drill.pk) as turn:
        turn.submit("desk", "occupy", {"place": "driver-1", "person": False})
    return drill


def run_on(drill, minutes):
    """The state before and after."""
    with turns.take(drill.pk) as turn:
        before = snapshot.snapshot(turn.crew)
        turn.run_to(turn.run.now + minutes * MINUTE, stop_at_alert=False)
        return before, snapshot.snapshot(turn.crew)


def test_a_cache_that_is_empty_or_behind_rebuilds_the_very_same_state(drill):
    _, state = run_on(drill, 1)
    while not Progress.objects.get().drill.ended_at:
        behind, progress = crews.borrow(drill.pk), Progress.objects.get()
        rebuilt, state_after = run_on(drill, 2)
        assert rebuilt == state

        crews.give_back(progress, behind.cast, behind.crew)
        caught_up, state = run_on(drill, 1)
        assert caught_up == state_after
    assert drill.checkpoints.count() > 2


def test_a_drill_goes_on_under_an_engine_that_replays_it_differently(drill, caplog):
    run_on(drill, 1)
    stored = list(drill.events.values_list("seq", "text"))
    drill.commands.filter(do="say").update(do="an_action_since_withdrawn")
    crews.forget_all()
    run_on(drill, 2)
    events = list(drill.events.values_list("seq", "text"))
    assert "an engine that has since changed" in caplog.text
    assert events[: len(stored)] == stored != events
    assert [seq for seq, _ in events] == list(range(1, len(events) + 1))


def test_a_cached_drill_is_still_kept_from_another_organisation(drill, other_organisation):
    run_on(drill, 1)
    with scope(organisation=other_organisation), pytest.raises(Drill.DoesNotExist):
        run_on(drill, 1)
