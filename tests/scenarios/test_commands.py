import json
import os
import subprocess
import sys
from io import StringIO
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

ROOT = Path(__file__).parents[2]


def run(*arguments):
    out = StringIO()
    call_command(*arguments, "--json", stdout=out)
    return json.loads(out.getvalue())


def test_scenarios_lists_each_drill_with_its_seats():
    first = run("scenarios")[0]

    assert (first["slug"], first["rulebook"]) == ("first-trip", "othr")
    assert first["seats"] == [
        {"id": "driver-1", "role": "driver", "playable": True},
        {"id": "controller", "role": "controller", "playable": True},
        {"id": "signaller-oberon", "role": "signaller", "playable": True},
    ]


def test_rules_gives_every_engine_duty_examples_and_a_drill():
    rules = run("rules")

    for rule in rules:
        assert rule["questions"] >= (1 if rule["check"] == "engine" else 3), rule["id"]
        if rule["check"] == "engine":
            assert Path(rule["kept"]).is_file()
            assert Path(rule["broken"]).is_file()
            assert rule["scenarios"], rule["id"]
        else:
            assert (rule["kept"], rule["broken"]) == (None, None)
    assert len({rule["id"] for rule in rules}) == len(rules) == 241


def test_play_gives_a_result_for_each_scenario_and_seed():
    results = run("play", "first-trip", "wrong-staff", "--seed", "4", "--seed", "9")

    assert [(result["scenario"], result["seed"]) for result in results] == [
        ("first-trip", 4),
        ("first-trip", 9),
        ("wrong-staff", 4),
        ("wrong-staff", 9),
    ]


def test_a_saved_log_replays_to_the_same_digest_in_another_process(tmp_path):
    log = tmp_path / "run.yaml"
    [played] = run("play", "full-running-day", "--seed", "7", "--log", str(log))

    other = subprocess.run(
        [sys.executable, ROOT / "manage.py", "replay", log, "--json"],
        env=os.environ | {"PYTHONHASHSEED": "12345", "DJANGO_SETTINGS_MODULE": "config.settings"},
        capture_output=True,
        check=True,
    )

    [replayed] = json.loads(other.stdout)
    assert replayed | {"wall_seconds": 0} == played | {"wall_seconds": 0}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["play", "nowhere"], "nowhere: is neither a shipped scenario nor a file"),
        (["play", "nowhere.yaml"], "nowhere.yaml: cannot be read"),
        (["play", "first-trip", "--idle", "guard"], "first-trip has no seat 'guard'"),
        (["play", "first-trip", "wrong-staff", "--log", "x.yaml"], "--log saves one run"),
        (["play", "first-trip", "--log", "no/such/x.yaml"], "cannot be written"),
        (["replay", "nowhere.yaml"], "nowhere.yaml: cannot be read"),
    ],
)
def test_bad_input_is_refused_with_the_cause(arguments, message):
    with pytest.raises(CommandError, match=message):
        run(*arguments)
