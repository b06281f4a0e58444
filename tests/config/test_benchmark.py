"""The benchmark runs and reports. How fast anything is, is no business of a test."""

import json

import pytest
from django.core.management import call_command

from apps.scenarios.library import shipped
from config.benchmark import measures
from config.benchmark.measures import Plan
from config.management.commands import benchmark

SMALL = {"calls": 6, "early": 10, "late": 40, "window": 6, "rooms": 2, "rounds": 3, "workers": 1}
SMALL |= {"certificates": 1, "rosters": (60, 120)}


def test_a_quick_run_prints_one_json_list_with_both_sides_of_each_figure(monkeypatch, capsys):
    monkeypatch.setattr(benchmark, "Plan", lambda quick: Plan(quick, **SMALL))
    monkeypatch.setattr(measures.library, "all_shipped", lambda: [shipped("first-trip")])
    call_command("benchmark", "--quick", "--json")
    rows = json.loads(capsys.readouterr().out)
    assert [row["name"] for row in rows] == [
        "engine_speed",
        "late_command",
        "command_latency",
        "certificate",
        "matrix_growth",
    ]
    for row in rows:
        assert row["ratio"] == pytest.approx(row["value"] / row["baseline"], abs=0.001)
    assert rows[0]["baseline"] == 1
    assert rows[-1]["queries"] == rows[-1]["baseline_queries"]


def test_room_load_starts_its_own_servers_and_counts_every_command():
    (figure,) = measures.room_load(Plan(quick=False, interval_s=0.2, **SMALL))
    assert figure.more == {"commands": 6, "lost": 0, "baseline_lost": 0}
