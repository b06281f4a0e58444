"""A seat's view holds what it could know, and no more."""

import json

import pytest

from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.units import to_km
from apps.scenarios import library


def started(slug="first-trip", until=0):
    crew = Crew(Run.start(library.shipped(slug), 1))
    crew.advance(until)
    return crew.run


def act(run, seat, do, **values):
    assert run.submit(Command(run.now, seat, do, values)) is None


def views(run):
    return {seat: console.view(run, seat) for seat in run.world.seats}


@pytest.mark.parametrize(
    ("fault", "values"),
    [
        ("signal_fails", {"signal": "OB6"}),
        ("line_obstructed", {"km": 219}),
        ("staff_damaged", {"section": "hazelgrove-oberon"}),
        ("staff_goes_missing", {"section": "tarana-carlwood"}),
    ],
)
def test_a_hidden_fault_shows_in_no_view(fault, values):
    run = started()
    before = views(run)
    run.take_records()

    act(run, DESK, "inject", fault=fault, values=values)

    assert views(run) == before
    assert {record.audience for record in run.take_records()} == {()}


def test_the_controller_sees_a_train_only_where_it_was_reported():
    early, late = (console.view(started(until=until), "controller") for until in (200_000, 400_000))

    assert early["picture"]["trains"] == late["picture"]["trains"]
    assert [(t["known_by"], t["pieces"], t["section"]) for t in late["picture"]["trains"]] == [
        ("report", [], "hazelgrove-oberon")
    ]
    assert (late["picture"]["points"], late["picture"]["signals"]) == ({}, {})


def test_a_driver_sees_an_obstruction_only_within_sighting_distance():
    run = started(until=200_000)
    head = console.view(run, "driver-1")["cab"]["head"]

    act(run, DESK, "inject", fault="line_obstructed", values={"km": to_km(head - 123_000)})
    assert console.view(run, "driver-1")["cab"]["ahead"] == []

    run.advance(run.now + 1000)
    assert [thing["kind"] for thing in console.view(run, "driver-1")["cab"]["ahead"]] == [
        "obstruction"
    ]


def test_a_staff_that_changes_hands_must_be_read_again():
    run = started()
    act(run, "driver-1", "read_staff", staff="hazelgrove-oberon")
    act(run, "signaller-oberon", "take_staff", staff="hazelgrove-oberon")
    act(run, "signaller-oberon", "hand_over", item="hazelgrove-oberon", to="driver-1")

    unread = console.view(run, "driver-1")
    assert [staff["engraving"] for staff in unread["tokens"]["staffs"]] == [None]
    assert unread["picture"]["tokens"] == []

    act(run, "driver-1", "read_staff", staff="hazelgrove-oberon")
    [staff] = console.view(run, "driver-1")["tokens"]["staffs"]
    assert (staff["engraving"]["colour"], staff["engraving"]["aperture"]) == ("white", "square")


@pytest.mark.parametrize("slug", library.slugs())
def test_the_setting_gives_away_no_seed_fault_or_slip(slug):
    run = started(slug)
    kinds = [item.kind for item in (*run.world.scenario.faults, *run.world.scenario.slips)]

    for seat in run.world.seats:
        sent = json.dumps([console.setting(run, seat), console.view(run, seat)])
        assert [word for word in ("seed", "slips", "requires", *kinds) if f'"{word}"' in sent] == []
