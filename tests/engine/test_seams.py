"""What the engine offers every method: more track, markers, occupants, people on foot, forms."""

from copy import deepcopy

import pytest

from apps.engine import console, snapshot
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.kit.actions import Command
from apps.engine.pack import Pack
from apps.engine.run import Run
from apps.engine.systems.ground.watching import Sightings
from apps.engine.units import METRE, MINUTE, from_km
from apps.engine.world import rolling
from apps.engine.world.lineside import Marker
from apps.engine.world.occupants import Occupant
from apps.rules import catalogue

LAYOUT = {
    "format": 1,
    "slug": "double",
    "name": "Double",
    "line_kmh": 60,
    "turnout_kmh": 25,
    "sighting_m": 200,
    "signal_sighting_m": 400,
    "locations": [
        {"id": "east", "name": "East", "code": "EA", "km": 1, "yard_m": 1000},
        {"id": "west", "name": "West", "code": "WE", "km": 6, "yard_m": 1000},
    ],
    "sections": [{"between": ["east", "west"]}],
    "roads": [
        {"id": "up_main", "name": "Up Main", "kind": "running_line", "lane": -1, "runs": "up"},
        {
            "id": "crossover",
            "name": "crossover",
            "kind": "crossover",
            "location": "east",
            "ends": [
                {"km": 1.42, "points": "EA21A"},
                {"km": 1.48, "points": "EA21B", "joins": "up_main"},
            ],
        },
    ],
}
SCENARIO = {
    "format": 1,
    "slug": "seams",
    "title": "Seams",
    "rulebook": "othr",
    "layout": "double",
    "trains": [
        {"number": "1A11", "locomotive": "4401", "length_m": 50, "at": "east", "direction": "down"}
    ],
    "seats": [
        {"id": "driver", "role": "driver", "train": "1A11"},
        {"id": "officer", "role": "protection_officer", "km": 3},
    ],
}


def pack(layout=LAYOUT, scenario=SCENARIO):
    book = catalogue.rulebooks()["othr"] | {"systems": ["ground", "paperwork"]}
    return Pack(scenario, layout, book)


@pytest.fixture
def run():
    return Run.start(pack(), 1)


def act(run, seat, do, **values):
    assert run.submit(Command(run.now, seat, do, values)) is None


def incidents(run):
    return [record.data["kind"] for record in run.take_records() if record.kind == "incident"]


def put_on(run, kind, km, **more):
    occupant = Occupant("it", kind, "the thing", from_km(km), 10 * METRE, **more)
    rolling.put_on(run.world, occupant)
    return occupant


def send(run, occupant, km):
    rolling.send(run.world, occupant, from_km(km), 30)
    act(run, "officer", "say", to="driver", phrase="roger")
    run.advance(run.now + 15 * MINUTE)


@pytest.mark.parametrize(
    ("reversed_points", "road", "ending"),
    [
        ([], "main", []),
        (["EA21A", "EA21B"], "up_main", []),
        (["EA21A"], "crossover", ["run_through"]),
    ],
)
def test_a_train_goes_where_a_crossover_leads(run, reversed_points, road, ending):
    for points in reversed_points:
        act(run, "driver", "set_points", points=points, lie="reverse")
    act(run, "driver", "drive", kmh=20, stop_at=2.5)
    run.advance(10 * MINUTE)

    assert (run.state.trains["1A11"].road, incidents(run)) == (road, ending)


@pytest.mark.parametrize(("road", "ending"), [("main", ["worksite_entered"]), ("up_main", [])])
def test_a_workgroup_is_reached_only_on_its_own_line(run, road, ending):
    put_on(run, "workgroup", 2, road=road)
    act(run, "driver", "drive", kmh=40, stop_at=2.5)
    run.advance(10 * MINUTE)

    assert incidents(run) == ending


@pytest.mark.parametrize(("kmh", "ending"), [(3, []), (4, ["collision"])])
def test_standing_vehicles_can_be_met_gently(run, kmh, ending):
    put_on(run, "vehicles", 1.61, buffers_kmh=3)
    act(run, "driver", "drive", kmh=kmh)
    run.advance(10 * MINUTE)

    assert incidents(run) == ending
    assert ending or run.state.trains["1A11"].head(run.now) == from_km(1.6)


@pytest.mark.parametrize(("driven", "ending"), [(True, []), (False, ["collision"])])
def test_a_track_vehicle_stops_on_sight_and_a_runaway_does_not(run, driven, ending):
    occupant = put_on(run, "track_vehicle", 3, driven=driven)
    send(run, occupant, 0.8)

    assert incidents(run) == ending
    assert not driven or occupant.origin == run.state.trains["1A11"].origin + rolling.STAND_OFF


def test_a_track_vehicle_follows_the_points(run):
    for points in ("EA21A", "EA21B"):
        act(run, "driver", "set_points", points=points, lie="reverse")
    occupant = put_on(run, "track_vehicle", 1.415)
    send(run, occupant, 4)

    assert (occupant.road, occupant.origin, occupant.moving) == ("up_main", from_km(4), False)


def test_a_marker_is_seen_from_the_cab_only_when_it_faces_the_train(run):
    for facing in ("down", "up"):
        run.world.place(Marker(facing, "sign", "a sign", from_km(1.6), facing=facing, shows="40"))

    ahead = console.view(run, "driver")["cab"]["ahead"]

    assert [(s["id"], s["shows"]) for s in ahead if s["kind"] == "marker"] == [("down", "40")]


@pytest.mark.parametrize(("km", "seen"), [(None, "4401"), (5, None)])
def test_only_someone_who_is_there_sees_a_train_go_by(run, km, seen):
    if km:
        act(run, "officer", "go", km=km)
    act(run, "driver", "drive", kmh=40, stop_at=4)
    run.advance(10 * MINUTE)

    sighting = run.world.part(Sightings).of("officer", "1A11")
    assert (sighting and sighting.locomotive) == seen


def test_all_of_it_is_carried_in_a_snapshot(run):
    rolling.send(run.world, put_on(run, "track_vehicle", 4), from_km(5), 30)
    act(run, "officer", "go", km=2)
    act(run, "driver", "drive", kmh=40, stop_at=3)
    run.advance(20_000)
    restored = snapshot.restore(run.pack, snapshot.snapshot(Crew(run))).run

    for one in (run, restored):
        one.advance(10 * MINUTE)

    assert restored.state == run.state


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda lay: lay["roads"][1]["ends"][1].update(joins="nowhere"), "no road 'nowhere'"),
        (lambda lay: lay["roads"][1]["ends"][1].update(points="EA21A"), "used twice"),
        (lambda lay: lay["roads"][1]["ends"].reverse(), "lower kilometre first"),
        (lambda lay: lay.update(features={"canals": {}}), "called 'canals'"),
    ],
)
def test_a_fault_in_the_trackwork_is_named(change, cause):
    layout = deepcopy(LAYOUT)
    change(layout)

    with pytest.raises(SpecError, match=cause):
        pack(layout)
