"""The state is a function of scenario, seed and commands, and of nothing else."""

import json
from random import Random

import pytest

from apps.engine import console
from apps.engine.crew import Crew, guesses
from apps.engine.kit.actions import Command
from apps.engine.run import Run
from apps.engine.snapshot import restore, snapshot
from apps.scenarios import headless, library, logs

DRILLS = ["cross-at-carlwood", "staff-lost", "assisting-a-disabled-train", "block-of-unknown-state"]


@pytest.mark.parametrize("slug", DRILLS)
@pytest.mark.parametrize("step", [997, 60_000])
def test_the_size_of_the_clocks_steps_changes_no_event(slug, step):
    pack = library.shipped(slug)
    crew = Crew(Run.start(pack, 3))
    while not crew.run.over:
        crew.advance(crew.run.now + step)

    assert crew.run.take_records() == headless.play(pack, 3).records


@pytest.mark.parametrize("slug", DRILLS)
def test_stopping_and_restoring_changes_no_event(slug):
    pack, dice, records = library.shipped(slug), Random(slug), []
    crew = Crew(Run.start(pack, 2))
    while not crew.run.over:
        crew.advance(crew.run.now + dice.randint(1, 40_000))
        records += crew.run.take_records()
        crew = restore(pack, snapshot(crew))

    assert records == headless.play(pack, 2).records


@pytest.mark.parametrize("slug", library.slugs())
def test_no_drill_is_changed_by_looking_restoring_or_replaying(slug, tmp_path):
    pack, dice, records, commands = library.shipped(slug), Random(slug), [], []
    played = headless.play(pack, 2)
    crew = Crew(Run.start(pack, 2))
    while not crew.run.over:
        crew.advance(crew.run.now + dice.randint(1, played.run.now // 8))
        for seat in crew.run.world.seats:
            json.dumps([console.view(crew.run, seat), console.coaching(crew.run, seat)])
        records += crew.run.take_records()
        commands += crew.take_commands()
        crew = restore(pack, snapshot(crew))
    (tmp_path / "log.yaml").write_text(logs.dump(pack, 2, commands), "utf-8")

    assert records == played.records
    assert headless.replay(logs.read(tmp_path / "log.yaml")).records == played.records


def test_looking_changes_nothing():
    pack = library.shipped("cross-at-carlwood")
    crew = Crew(Run.start(pack, 1))
    while not crew.run.over:
        crew.advance(crew.run.now + 30_000)
        for seat in crew.run.world.seats:
            json.dumps([console.view(crew.run, seat), console.coaching(crew.run, seat)])
        console.diagram(crew.run, None)

    assert crew.run.state.digest == headless.play(pack, 1).run.state.digest


@pytest.mark.parametrize("slug", DRILLS)
@pytest.mark.parametrize("random", [[], ["controller"], ["driver-1"]])
def test_a_saved_log_replays_to_the_same_result(slug, random, tmp_path):
    pack = library.shipped(slug)
    played = headless.play(pack, 5, random=random)
    (tmp_path / "log.yaml").write_text(logs.dump(pack, 5, played.commands), "utf-8")

    replayed = headless.replay(logs.read(tmp_path / "log.yaml"))

    assert replayed.refused == []
    assert replayed.records == played.records


def test_a_snapshot_from_a_later_release_is_refused():
    pack = library.shipped("first-trip")
    later = json.loads(snapshot(Crew(Run.start(pack, 1)))) | {"format": 2}

    with pytest.raises(ValueError, match="later release"):
        restore(pack, json.dumps(later))


@pytest.mark.parametrize("slug", DRILLS)
def test_a_refused_action_changes_nothing(slug):
    pack, dice, refusals = library.shipped(slug), Random(1), 0
    crew = Crew(Run.start(pack, 1))
    for _ in range(12):
        crew.advance(crew.run.now + 70_000)
        stored = snapshot(crew)
        for seat in crew.run.world.seats:
            trial = restore(pack, stored)
            for command in guesses(trial.run, seat, dice):
                if not trial.run.submit(command):
                    break
                refusals += 1
                assert (snapshot(trial), trial.run.take_records()) == (stored, [])

    assert refusals > 20


@pytest.mark.parametrize(
    ("seat", "do", "values", "reason"),
    [
        ("guard", "drive", {}, "There is no seat 'guard' in this drill."),
        ("driver-1", "fly", {}, "There is no action 'fly'."),
        ("controller", "drive", {"kmh": 10}, "This seat cannot drive."),
        ("driver-1", "occupy", {"place": "controller"}, "This seat cannot occupy."),
        ("driver-1", "drive", {}, "Cannot drive: 'kmh' is missing."),
        ("driver-1", "drive", {"kmh": 90}, "This train runs at 1 to 60 km/h."),
        ("driver-1", "drive", {"kmh": 9, "stop_at": 230}, "That stopping place is behind you."),
        (
            "driver-1",
            "hand_over",
            {"item": "staff-1", "to": "controller"},
            "You are not holding that.",
        ),
        ("driver-1", "work_signal", {"signal": "TA5"}, "That is at Tarana, out of your reach."),
        ("driver-1", "work_signal", {"signal": "ZZ1"}, "There is no signal 'ZZ1' in this drill."),
        ("driver-1", "confirm", {}, "You have no call to confirm just now."),
    ],
)
def test_an_impossible_action_is_refused_with_the_reason(seat, do, values, reason):
    run = Run.start(library.shipped("first-trip"), 1)

    assert run.submit(Command(0, seat, do, values)).reason == reason


@pytest.mark.parametrize("slug", ["token-lost", *DRILLS])
@pytest.mark.parametrize("random", [[], ["controller"], ["driver-1"]])
def test_a_remembered_view_is_the_same_as_a_fresh_one(slug, random):
    crew = Crew(Run.start(library.shipped(slug), 4), random=random)

    def views():
        return [console.view(crew.run, seat) for seat in crew.run.world.seats]

    for _ in crew.instants(25 * 60_000):
        remembered = views()
        crew.run.world.seen.clear()

        assert remembered == views()
