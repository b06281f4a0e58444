"""Track circuits, the signals that they hold, and the panel's keys."""

import pytest

from apps.engine import console
from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.units import MINUTE, from_km
from apps.scenarios import headless, library

DOUBLE, SINGLE = "brindle-double-line", "garrick-single-line"


def train(number, direction="down", **where):
    return {"number": number, "working": "signalled", "length_m": 100, "braking": 0.6} | {
        "direction": direction,
        **where,
    }


def pack(layout, boxes, trains=(), **more):
    seats = [{"id": "controller", "role": "controller"}]
    seats += [{"id": box, "role": "signaller", "location": box} for box in boxes]
    seats += [{"id": t["number"].lower(), "role": "driver", "train": t["number"]} for t in trains]
    front = {"format": 1, "slug": "circuits", "title": "Circuits", "rulebook": "nsw"}
    return library.pack(front | {"layout": layout, "seats": seats, "trains": list(trains)} | more)


def double(*trains, **more):
    return Run.start(pack(DOUBLE, ["brindle", "corella"], trains, **more), 1)


def single(*trains):
    return Run.start(pack(SINGLE, ["garrick", "hallam"], trains), 1)


def attempt(run, seat, do, **values):
    refusal = run.submit(Command(run.now, seat, do, values))
    return refusal and refusal.reason


def act(run, seat, do, **values):
    assert attempt(run, seat, do, **values) is None


def tell(run, seat, to, phrase, **values):
    act(run, seat, "say", to=to, phrase=phrase, values=values)
    act(run, to, "read_back", values=values)
    act(run, seat, "confirm")


def drive(run, seat, kmh, stop_at):
    act(run, seat, "drive", kmh=kmh, stop_at=stop_at)
    run.advance(run.now + 10 * MINUTE)


def breaches(run):
    return [(r.data["duty"], r.data["seat"]) for r in run.take_records() if r.kind == "breach"]


@pytest.mark.parametrize(
    ("km", "aspects"),
    [(26.1, ["stop", "proceed"]), (26.15, ["stop", "stop"]), (26.2, ["proceed", "stop"])],
)
def test_a_signal_is_held_until_the_rear_leaves_its_block(km, aspects):
    run = double(train("A1", km=km))
    act(run, "brindle", "key_signal", signal="BR5")

    assert [run.world.aspect(signal) for signal in ("BR5", "D261")] == aspects


def test_an_automatic_signal_clears_again_behind_a_train():
    run = double(train("A1", km=26))
    act(run, "corella", "key_signal", signal="CO3")
    drive(run, "a1", 40, "corella.main")

    assert [run.world.aspect(signal) for signal in ("D261", "CO3")] == ["proceed", "stop"]
    assert breaches(run) == []


def test_a_crossover_moves_as_a_pair_and_no_signal_reads_the_wrong_way_over_it():
    run = double()
    act(run, "brindle", "key_points", points="BR21A", lie="reverse")
    act(run, "brindle", "key_signal", signal="BR5")

    assert run.state.points["BR21B"].lie == "reverse"
    assert run.world.aspect("BR5") == "stop"


@pytest.mark.parametrize("first", ["GA5", "HA6"])
def test_of_two_opposing_signals_only_the_first_clears(first):
    run, boxes = single(), {"GA5": "garrick", "HA6": "hallam"}
    for signal in sorted(boxes, key=lambda signal: signal != first):
        act(run, boxes[signal], "key_signal", signal=signal)

    assert [signal for signal in boxes if run.world.aspect(signal) == "proceed"] == [first]


@pytest.mark.parametrize(
    ("before", "seat", "do", "values", "reason"),
    [
        ({"do": "block_key", "key": "BR5"}, "brindle", "key_signal", {"signal": "BR5"}, "blocking"),
        (
            {"do": "block_key", "key": "BR5"},
            "brindle",
            "work_signal",
            {"signal": "BR5"},
            "blocking",
        ),
        (
            {"do": "key_signal", "signal": "BR5"},
            "brindle",
            "block_key",
            {"key": "BR5"},
            "STOP first",
        ),
        (
            {"do": "clip_points", "points": "BR21B"},
            "brindle",
            "key_points",
            {"points": "BR21A", "lie": "reverse"},
            "BR21B points are clipped",
        ),
        (None, "brindle", "key_signal", {"signal": "DM3"}, "not worked from your panel"),
        (None, "brindle", "key_signal", {"signal": "D261"}, "has no key"),
        (None, "controller", "block", {"section": "brindle-corella"}, "each key"),
    ],
)
def test_a_key_that_cannot_be_worked_says_why(before, seat, do, values, reason):
    run = double()
    if before:
        act(run, "brindle", **before)

    assert reason in attempt(run, seat, do, **values)


def test_a_remote_place_is_worked_from_its_panel():
    run = double()
    act(run, "corella", "key_signal", signal="DM3")

    assert run.world.aspect("DM3") == "proceed"


def test_a_box_that_is_switched_out_clears_its_own_signals():
    run = double()
    act(run, "corella", "switch_box")

    assert {run.world.aspect(signal) for signal in ("CO3", "CO4", "CO5", "CO6")} == {"proceed"}


def test_a_ground_frame_needs_its_release_which_holds_the_signals():
    run = single(train("A1", "up", at="kiln", road="siding"))
    assert "releasing switch" in attempt(run, "a1", "set_points", points="KS13", lie="reverse")

    act(run, "garrick", "key_signal", signal="GA5")
    act(run, "garrick", "turn_release", siding="kiln")
    act(run, "a1", "set_points", points="KS13", lie="reverse")

    assert run.world.aspect("GA5") == "stop"
    assert "points are normal" in attempt(
        run, "garrick", "turn_release", siding="kiln", released=False
    )


def test_the_diagram_shows_circuits_and_not_positions():
    def drawn(km, seat, **more):
        return console.diagram(double(train("A1", km=km), **more), seat)

    dark = {"circuits": {"unindicated": [{"km": 25}]}}

    assert drawn(24, "corella")["occupied"] == [["main", from_km(23.5), from_km(26.1)]]
    assert drawn(24, "controller")["trains"] == drawn(25.5, "controller")["trains"]
    assert drawn(24, "a1")["occupied"] == drawn(24, "corella", setup=dark)["occupied"] == []


def test_a_failed_circuit_shows_occupied_and_holds_its_signal():
    run = double()
    act(run, DESK, "inject", fault="track_circuit_fails", values={"road": "main", "km": 27})
    assert run.world.aspect("D261") == "stop"

    act(run, DESK, "inject", fault="line_restored")
    assert run.world.aspect("D261") == "proceed"


FAILED = {"faults": [{"kind": "signal_fails", "signal": "BR5"}]}


@pytest.mark.parametrize(
    ("secured", "block", "kmh", "found"),
    [
        (True, "clear", 60, []),
        (True, "unknown", 50, []),
        (True, "unknown", 60, [("SG-17", "a1")]),
        (True, None, 20, [("SG-09", "brindle")]),
        (False, "clear", 20, [("SG-08", "brindle")]),
    ],
)
def test_a_signal_is_passed_at_stop_by_the_stand_in_rule(secured, block, kmh, found):
    run = double(train("A1", at="brindle"), **FAILED)
    if secured:
        act(run, "brindle", "block_key", key="BR21A")
    tell(run, "brindle", "a1", "pass_at_stop", signal="BR5", **({"block": block} if block else {}))
    drive(run, "a1", kmh, 26)

    assert breaches(run) == found


def test_only_the_signallers_own_word_is_authority():
    run = double(train("A1", at="brindle"), **FAILED)
    tell(run, "corella", "a1", "pass_at_stop", signal="BR5", block="clear")
    drive(run, "a1", 20, 24)

    assert breaches(run) == [("SG-01", "a1")]


def test_a_word_over_wrongly_set_points_and_a_misnamed_signal_are_marked():
    run = double(train("A1", at="brindle"))
    act(run, "brindle", "key_points", points="BR22B", lie="reverse")
    act(run, "brindle", "block_key", key="BR21A")
    act(run, "a1", "say", to="brindle", phrase="standing_at_signal", values={"signal": "BR3"})
    tell(run, "brindle", "a1", "pass_at_stop", signal="BR5", block="clear")

    assert breaches(run) == [("SG-05", "a1"), ("SG-07", "brindle")]


def test_a_signal_cleared_across_a_spoken_authority_is_marked():
    run = single(train("A1", km=63))
    act(run, "hallam", "block_key", key="HA11")
    tell(run, "hallam", "a1", "pass_at_stop", signal="HA3", block="clear")
    act(run, "hallam", "key_signal", signal="HA4")

    assert breaches(run) == [("AS-14", "hallam")]


@pytest.mark.parametrize("failure", [None, "GA5", "HA3"])
def test_bots_cross_two_trains_under_normal_working(failure):
    trains = [
        train("A1", at="garrick", work=[{"to": "ivel"}]),
        train("B2", "up", at="ivel", work=[{"to": "garrick"}]),
    ]
    goals = [{"text": "Arrive.", "train": one["number"]} for one in trains]
    faults = [{"kind": "signal_fails", "signal": failure}] if failure else []
    played = pack(SINGLE, ["garrick", "hallam"], trains, goals=goals, faults=faults)
    result = headless.play(played, 1).result()

    assert (result["completed"], result["breaches"], result["refused"]) == (True, [], [])
    assert ("SG-01" in result["kept"]) == bool(failure)


def test_a_blockage_off_the_line_is_refused():
    with pytest.raises(SpecError, match="90 km is not on the Up Main"):
        double(setup={"circuits": {"blockages": [{"road": "up_main", "km": 90}]}})
