"""The lineside as a driver sees it, and what changes in the course of a drill."""

import pytest

from apps.engine import console
from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.systems.lineside import restrictions
from apps.engine.systems.lineside.signs import target
from apps.engine.systems.lineside.spec import Restriction
from apps.engine.units import SECOND, from_km
from apps.scenarios import library


def started(km=2510, layout="katherine-union-reef", **lineside):
    train = {"number": "4D21", "locomotive": "FQ02", "working": "train_orders", "length_m": 600}
    proceed = [{"kind": "proceed", "location": "union-reef"}]
    held = [{"number": 7, "train": "4D21", "location": "bp-2495", "instructions": proceed}]
    scenario = {
        "format": 1,
        "slug": "lineside",
        "title": "Lineside",
        "rulebook": "ora",
        "layout": layout,
        "trains": [train | {"km": km, "direction": "down", "max_kmh": 110}],
        "setup": {"lineside": lineside, "train_orders": {"issued": held if km > 2495 else []}},
        "seats": [
            {"id": "driver", "role": "driver", "train": "4D21"},
            {"id": "controller", "role": "controller"},
        ],
    }
    return Run.start(library.pack(scenario), 1)


def act(run, do, seat="driver", **values):
    assert run.submit(Command(run.now, seat, do, values)) is None


def run_to(run, km):
    while run.state.trains["4D21"].head(run.now) < from_km(km):
        assert not run.over
        run.advance(run.now + SECOND)


def ahead(run):
    things = console.view(run, "driver")["cab"]["ahead"]
    return [(thing["sort"], thing["shows"]) for thing in things if thing["kind"] == "marker"]


def signs(run, *kinds):
    markers = (m for m in run.state.markers.values() if m.kind in kinds and m.facing == "down")
    return [(m.kind, m.at / 1e6, m.shows) for m in sorted(markers, key=lambda m: (m.at, m.kind))]


def broken(run):
    tally = run.state.ledger.tallies.get("driver")
    return tally.broken if tally else {}


def test_a_restriction_is_signed_and_an_end_sign_gives_the_one_that_follows():
    run = started(
        restrictions=[
            {"km": 2515, "to_km": 2516, "kmh": 40, "railcar_kmh": 60},
            {"km": 2516, "to_km": 2517, "kmh": 70},
        ]
    )

    assert signs(run, "restriction_warning", "restriction_start", "restriction_end") == [
        ("restriction_warning", 2512.5, "60/40"),
        ("restriction_warning", 2513.5, "70"),
        ("restriction_start", 2515, "60/40"),
        ("restriction_end", 2516, "70"),
        ("restriction_start", 2516, "70"),
        ("restriction_end", 2517, ""),
    ]


def test_a_block_point_has_its_own_sign_and_an_r_beyond_it():
    found = signs(started(), "location_sign", "block_point_sign", "report_sign")

    assert [sign for sign in found if 2490 < sign[1] < 2500] == [
        ("location_sign", 2493.375, "2495BP"),
        ("block_point_sign", 2494.875, "2495BP"),
        ("report_sign", 2496.625, "R"),
    ]


@pytest.mark.parametrize(
    ("points", "lie", "shows"),
    [
        ("CO11", "normal", "green arrow"),
        ("CO11", "reverse", "yellow dumb bell"),
        ("CO13", "reverse", "red dumb bell"),
        ("GM11", "reverse", "red dumb bell"),
    ],
)
def test_a_target_tells_a_crossing_loop_from_a_goods_road(points, lie, shows):
    line = started(3, "eyre-peninsula").world.line

    assert target(line, line.points[points], lie) == shows


@pytest.mark.parametrize(("km", "breaches"), [(2512.2, {}), (2514, {"LS-02": 1})])
def test_a_new_restriction_binds_only_a_train_that_can_still_slow_for_it(km, breaches):
    run = started()
    act(run, "drive", kmh=100, stop_at=2517)
    run_to(run, 2512)

    restrictions.impose(run.world, "new", Restriction(km=km, to_km=km + 0.3, kmh=30))
    act(run, "drive", kmh=100, stop_at=2517)
    run_to(run, 2515.5)

    assert broken(run) == breaches


def test_a_restriction_that_is_withdrawn_leaves_no_sign_and_binds_nobody():
    run = started(restrictions=[{"km": 2513, "to_km": 2514, "kmh": 40}])
    restrictions.withdraw(run.world, "restriction-0")
    act(run, "drive", kmh=100, stop_at=2517)
    run_to(run, 2515)

    assert signs(run, "restriction_warning", "restriction_start", "restriction_end") == []
    assert broken(run) == {}


@pytest.mark.parametrize(
    ("found", "shows"), [("answering", "All Right handsignal"), ("silent", "")]
)
def test_a_gang_signals_only_when_it_hears_the_horn(found, shows):
    run = started(gangs=[{"km": 2511, "found": found}])
    assert ahead(run) == [("gang_whistle", ""), ("lineside_gang", "")]

    act(run, "sound_horn", code="long_short")

    assert ahead(run) == [("gang_whistle", ""), ("lineside_gang", shows)]


def test_the_water_is_judged_only_from_close_to_the_bridge():
    run = started(2536, flows=[{"river": "paperbark-creek", "water": "girders"}])
    act(run, "drive", kmh=20, stop_at=2536.9)
    run_to(run, 2536.78)
    assert ahead(run) == [("river_bridge", "")]

    run_to(run, 2536.81)

    assert ahead(run) == [("river_bridge", "water up to the girders")]


def test_a_river_does_not_rise_on_a_train_that_had_a_green():
    run = started(2534)
    act(run, "drive", kmh=80, stop_at=2539)
    flood = {"river": "paperbark-creek", "water": "girders"}
    act(run, "inject", DESK, fault="river_changes", values=flood)
    run_to(run, 2538.9)
    run.advance(run.now + 60 * SECOND)

    assert (run.state.ending, broken(run)) == (None, {})
    assert signs(run, "stream_indicator") == [("stream_indicator", 2534.5, "yellow")]


def test_train_control_sees_nothing_of_the_day_s_conditions():
    plain = started()
    eventful = started(
        restrictions=[{"km": 2511, "to_km": 2512, "kmh": 40}],
        gangs=[{"km": 2513}],
        hazards=[{"km": 2514, "what": "person"}],
        flows=[{"river": "paperbark-creek", "water": "girders"}],
    )

    assert console.view(eventful, "controller") == console.view(plain, "controller")
    assert console.setting(eventful, "driver") == console.setting(plain, "driver")


def test_a_failed_cab_cannot_be_driven_from():
    run = started(locomotives=[{"train": "4D21"}])
    act(run, "inject", DESK, fault="cab_fails", values={"train": "4D21"})

    refusal = run.submit(Command(run.now, "driver", "drive", {"kmh": 20}))
    act(run, "change_cab")
    act(run, "drive", kmh=20)

    assert refusal.reason == "The controls in this cab have failed."
    assert console.view(run, "driver")["route_notes"]["traction"]["long_end_leading"]


@pytest.mark.parametrize(
    ("words", "phrase", "values"),
    [
        (
            "I am reporting a track defect near 2528.5 km",
            "report_defect",
            {"what": "track_defect", "km": 2528.5},
        ),
        (
            "UR11 points have an indicator that stays red or dark",
            "report_points",
            {"points": "UR11", "state": "failed"},
        ),
        (
            "UR12 points were worked by hand and will not lock in motor mode",
            "report_points",
            {"points": "UR12", "state": "will_not_lock"},
        ),
    ],
)
def test_a_report_can_be_typed(words, phrase, values):
    heard = console.hear(started(), "driver", f"Train Control, this is 4D21. {words}. Over.")

    assert (heard["values"]["phrase"], heard["values"]["values"]) == (phrase, values)


@pytest.mark.parametrize(
    ("lineside", "cause"),
    [
        ({"gangs": [{"km": 100}]}, "100 km is not on the main line"),
        ({"restrictions": [{"km": 2515, "to_km": 2514, "kmh": 40}]}, "must be higher than 'km'"),
        ({"flows": [{"river": "nile"}]}, "there is no river 'nile'"),
        ({"railcars": ["9X99"]}, "there is no train '9X99'"),
    ],
)
def test_conditions_that_do_not_fit_are_refused(lineside, cause):
    with pytest.raises(SpecError, match=cause):
        started(**lineside)
