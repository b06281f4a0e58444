"""Workgroups and track vehicles, under no rulebook's rules."""

import pytest

from apps.engine.errors import SpecError
from apps.engine.kit.actions import Command
from apps.engine.pack import Pack
from apps.engine.run import Run
from apps.engine.systems.worksites.panels import Charges
from apps.engine.units import MINUTE, from_km
from apps.rules import catalogue
from apps.scenarios import library

GANG = {"id": "gang", "name": "the gang", "officer": "officer", "km": 204, "takes_min": 10}
HI_RAIL = {"id": "hi-rail", "name": "the hi-rail", "officer": "officer", "km": 203, "to_km": 205}


def start(**gang):
    scenario = {
        "format": 1,
        "slug": "work",
        "title": "Work",
        "rulebook": "othr",
        "layout": "oberon",
        "trains": [],
        "seats": [{"id": "officer", "role": "protection_officer", "km": 203}],
        "setup": {"worksites": {"sites": [GANG | gang], "vehicles": [HI_RAIL]}},
    }
    book = catalogue.rulebooks()["othr"] | {"systems": ["worksites"]}
    return Run.start(Pack(scenario, library.layouts()["oberon"], book), 1)


def act(run, do, then_min=0, **values):
    assert run.submit(Command(run.now, "officer", do, values)) is None
    run.advance(run.now + then_min * MINUTE)


def site(run):
    return run.view("officer")[Charges].sites[0]


def test_an_overrun_is_found_out_half_way_through():
    run = start(overrun_min=20, restriction_kmh=25)
    act(run, "send_on", 4, site="gang")
    assert site(run).work_left == 6 * MINUTE

    run.advance(6 * MINUTE)
    assert site(run).work_left == 24 * MINUTE

    run.advance(30 * MINUTE)
    assert (site(run).finished, site(run).restriction_kmh) == (True, None)

    act(run, "call_off", 4, site="gang")
    assert (site(run).status, site(run).restriction_kmh) == ("clear", 25)


def test_work_cut_short_is_certified_only_for_low_speed_and_can_be_taken_up_again():
    run = start()
    act(run, "send_on", 4, site="gang")
    act(run, "call_off", 20, site="gang")
    assert (site(run).finished, site(run).restriction_kmh) == (False, 10)

    act(run, "send_on", 6, site="gang")
    assert (site(run).finished, site(run).certified) == (True, False)


def test_forgotten_equipment_is_found_only_by_going_to_look():
    run = start(leaves="a rail jack")
    act(run, "send_on", 10, site="gang")
    act(run, "call_off", 1, site="gang")
    assert site(run).equipment is None

    act(run, "go", 5, km=204.0)
    assert site(run).equipment == "a rail jack"

    act(run, "clear_equipment", site="gang")
    assert run.state.occupants == {}


def test_a_vehicle_carries_its_officer_and_stops_short_of_a_gang():
    run = start(on_track=True)
    act(run, "put_on", vehicle="hi-rail")
    act(run, "travel", 5, vehicle="hi-rail", km=205.0)
    assert run.world.spot_of("officer") == from_km(203.99)

    act(run, "call_off", 1, site="gang")
    act(run, "travel", 5, vehicle="hi-rail", km=205.0)
    act(run, "take_off", vehicle="hi-rail")
    assert run.view("officer")[Charges].vehicles[0].arrived
    assert (run.world.spot_of("officer"), run.state.ending) == (from_km(205), None)


def test_a_site_must_lie_on_its_road():
    with pytest.raises(SpecError, match="the gang is not wholly on the loop"):
        start(road="carlwood.loop")
