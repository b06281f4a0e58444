"""Self-restoring points: their circuits, what each seat sees of them, and bots at a cross."""

import pytest

from apps.engine import console, snapshot
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.units import SECOND
from apps.rules import catalogue
from apps.scenarios import headless, library

FREIGHT = {"number": "4D21", "locomotive": "FQ02", "working": "train_orders", "length_m": 600}
SEATS = [
    {"id": "driver", "role": "driver", "train": "4D21"},
    {"id": "controller", "role": "controller"},
]


def scenario(**changes):
    standing = FREIGHT | {"at": "union-reef", "road": "loop", "direction": "down"}
    return {
        "format": 1,
        "slug": "points",
        "title": "Points",
        "rulebook": "ora",
        "layout": "katherine-union-reef",
        "trains": [standing],
        "seats": SEATS,
    } | changes


def started(**changes):
    return Run.start(library.pack(scenario(**changes)), 1)


def act(run, do, seat="driver", **values):
    assert run.submit(Command(run.now, seat, do, values)) is None


def wait(run, seconds):
    run.advance(run.now + seconds * SECOND)


def seen(run, points="UR12"):
    return console.view(run, "driver")["enclosures"]["by_points"][points]


def set_for_the_loop(run):
    act(run, "open_enclosure", points="UR12")
    wait(run, 90)
    act(run, "press_button", points="UR12", lie="reverse")
    wait(run, 10)
    act(run, "lock_enclosure", points="UR12")


def test_opening_the_door_gives_red_and_white_and_yellow_at_the_far_end():
    run = started()
    assert (seen(run)["indicator"], seen(run)["lamps"]) == ("green", {})

    act(run, "open_enclosure", points="UR12")

    assert (seen(run)["indicator"], seen(run)["run_down_light"]) == ("red", True)
    assert seen(run)["lamps"] == {"TRACK OCCUPIED": False, "POINTS RELEASED": False}
    assert seen(run, "UR11")["indicator"] == "steady yellow"


def test_moving_the_door_starts_the_run_down_again():
    run = started()
    act(run, "open_enclosure", points="UR12")
    wait(run, 60)
    act(run, "lock_enclosure", points="UR12")
    wait(run, 89)
    assert seen(run)["run_down_light"]

    wait(run, 1)

    assert (seen(run)["run_down_light"], seen(run)["indicator"]) == (False, "green")


def test_the_door_cancels_a_radio_command():
    run = started()
    act(run, "send_points_code", code="5812")
    act(run, "open_enclosure", points="UR12")
    act(run, "lock_enclosure", points="UR12")
    wait(run, 300)

    assert seen(run)["lie"] == "normal"


@pytest.mark.parametrize(("code", "lie"), [("5812", "reverse"), ("5821", "normal")])
def test_only_their_own_code_sets_them(code, lie):
    run = started()
    act(run, "send_points_code", code=code)
    wait(run, 100)

    assert seen(run)["lie"] == lie


@pytest.mark.parametrize(("mode", "lie"), [("motor", "normal"), ("hand", "reverse")])
def test_they_restore_behind_a_train_only_in_motor_mode(mode, lie):
    run = started()
    set_for_the_loop(run)
    wait(run, 600)
    assert (seen(run)["indicator"], seen(run)["target"]) == ("flashing yellow", "yellow dumb bell")
    if mode == "hand":
        act(run, "select_mode", points="UR12", mode="hand")

    act(run, "drive", kmh=35, stop_at=2560)
    wait(run, 400)

    assert run.state.points["UR12"].lie == lie


def test_the_hand_lever_does_nothing_in_motor_mode():
    refusal = started().submit(
        Command(0, "driver", "set_points", {"points": "UR12", "lie": "reverse"})
    )

    assert refusal.reason == "UR12 points are in motor mode: the hand lever is not engaged."


def test_debris_is_known_only_to_whoever_has_looked():
    run = started()
    desk = console.view(run, "controller")
    act(
        run,
        "inject",
        DESK,
        fault="points_machine_fails",
        values={"points": "UR12", "fault": "debris"},
    )
    assert (seen(run)["indicator"], seen(run)["debris"]) == ("red", False)
    assert console.view(run, "controller") == desk

    act(run, "inspect_points", points="UR12")

    assert seen(run)["debris"]


def test_a_snapshot_in_mid_failure_runs_on_to_the_same_end():
    pack = library.shipped("points-indicator-stays-red")
    crew = Crew(Run.start(pack, 1))
    while not any(record.kind == "mode_selected" for record in crew.run.take_records()):
        assert not crew.run.over
        crew.advance(crew.run.now + 2 * SECOND)
    resumed = snapshot.restore(pack, snapshot.snapshot(crew))
    resumed.advance(10**9)

    assert resumed.run.state.digest == headless.play(pack, 1).run.state.digest


@pytest.mark.parametrize(
    ("late", "main", "faulty", "fault"),
    [
        (0, "4D21", "UR11", None),
        (25, "6A12", "UR11", None),
        (0, "6A12", "UR11", "debris"),
        (0, "4D21", "UR12", "will_not_lock"),
        (0, "4D21", "UR12", "dark"),
        (25, "4D21", "UR12", "dark"),
    ],
)
def test_bots_cross_lawfully_at_self_restoring_points(late, main, faulty, fault):
    down = FREIGHT | {"km": 2552, "direction": "down", "work": [{"to": "north-loop"}]}
    up = FREIGHT | {"number": "6A12", "locomotive": "FQ03", "at": "north-loop", "direction": "up"}
    up["work"] = [{"to": "union-reef", "depart_min": late}]
    other = "6A12" if main == "4D21" else "4D21"
    proceed = [{"kind": "proceed", "location": "union-reef"}]
    plan = {
        "issued": [{"number": 1, "train": "4D21", "location": "bp-2495", "instructions": proceed}],
        "meets": [{"at": "union-reef", "main": main, "other": other}],
    }
    drill = scenario(
        trains=[down, up],
        seats=[*SEATS, {"id": "other", "role": "driver", "train": "6A12"}],
        setup={"train_orders": plan},
        faults=[{"kind": "points_machine_fails", "points": faulty, "fault": fault}] * bool(fault),
        goals=[{"text": "Arrive.", "train": number} for number in ("4D21", "6A12")],
        time_limit_min=150,
    )

    result = headless.play(library.pack(drill), 1).result()

    assert (result["breaches"], result["incidents"], result["refused"]) == ([], [], [])
    assert result["completed"]


@pytest.mark.parametrize("by_hand", [True, False])
def test_a_hi_rail_takes_the_points_in_hand_mode_only(by_hand):
    rulebook = catalogue.rulebooks()["ora"]
    rulebook = rulebook | {
        "systems": ["self_restoring", "worksites"],
        "figures": catalogue.rulebooks()["othr"]["figures"] | rulebook["figures"],
    }
    hi_rail = {"id": "hi-rail", "name": "the hi-rail", "officer": "officer", "on_track": True}
    run = started(
        rulebook=rulebook,
        trains=[],
        seats=[{"id": "officer", "role": "protection_officer", "km": 2556.9}],
        setup={"worksites": {"vehicles": [hi_rail | {"km": 2556.9, "to_km": 2557.5}]}},
    )
    if by_hand:
        act(run, "select_mode", "officer", points="UR11", mode="hand")
        act(run, "set_points", "officer", points="UR11", lie="reverse")
    else:
        act(run, "send_points_code", "officer", code="5811")
        wait(run, 100)

    act(run, "travel", "officer", vehicle="hi-rail", km=2557.5)
    wait(run, 120)

    tally = run.state.ledger.tallies["officer"]
    assert run.state.occupants["hi-rail"].road == "union-reef.loop"
    assert ("PT-05" in tally.kept, tally.broken) == (by_hand, {} if by_hand else {"PT-05": 1})


@pytest.mark.parametrize(
    ("motors", "cause"),
    [
        ([{"points": "UR11"}], "UR12, at the other end of that loop, needs a motor too"),
        ([{"points": "XX11"}], "there is no set of main line to loop points called 'XX11'"),
        ([{"points": p, "code": "1234"} for p in ("UR11", "UR12")], "'1234' is used twice"),
    ],
)
def test_a_layout_whose_motors_do_not_fit_is_refused(motors, cause):
    layout = library.layouts()["katherine-union-reef"]
    layout = layout | {"features": layout["features"] | {"self_restoring": {"motors": motors}}}

    with pytest.raises(SpecError, match=cause):
        library.pack(scenario(layout=layout))
