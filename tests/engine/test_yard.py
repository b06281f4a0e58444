"""The yard's physics, what each seat sees of it, and the bots' answers to trouble."""

import json
from copy import deepcopy

import pytest

from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.systems.yard.state import Shunting
from apps.engine.units import METRE, MINUTE, SECOND, from_km
from apps.scenarios import headless, library

PARTY = {"seat": "shunter", "operator": "Example", "phone": "000 1", "emergency_phone": "000 2"}
SCENARIO = {
    "format": 1,
    "slug": "yard",
    "title": "Yard",
    "rulebook": "ora",
    "layout": "saltbush",
    "trains": [
        {
            "number": "5S02",
            "working": "yard",
            "length_m": 20,
            "at": "saltbush",
            "road": "lead",
            "direction": "up",
        }
    ],
    "seats": [
        {"id": "driver", "role": "driver", "train": "5S02"},
        {"id": "shunter", "role": "shunter", "km": 19.96},
        {"id": "controller", "role": "controller"},
    ],
    "setup": {
        "yard": {
            "location": "saltbush",
            "locomotives": [
                {
                    "train": "5S02",
                    "shunter": "shunter",
                    "road": "road-1",
                    "km": 19.94,
                    "vehicles": [{"id": "W1"}],
                }
            ],
            "rakes": [{"road": "road-1", "km": 20.0, "vehicles": [{"id": "W9"}]}],
            "parties": [PARTY | {"holds_access": True}],
        }
    },
}


def pack(change=lambda yard: None, **more):
    scenario = deepcopy(SCENARIO) | more
    change(scenario["setup"]["yard"])
    return library.pack(scenario)


def start(change=lambda yard: None):
    return Run.start(pack(change), 1)


def refusal(run, seat, do, **values):
    found = run.submit(Command(run.now, seat, do, values))
    return found and found.reason


def act(run, seat, do, **values):
    assert refusal(run, seat, do, **values) is None


def incidents(run):
    return [record.data["kind"] for record in run.take_records() if record.kind == "incident"]


def leave_the_wagon(run):
    act(run, "shunter", "go_between", vehicle="W1", end="up")
    act(run, "shunter", "uncouple_vehicles")


def test_uncoupling_and_coupling_move_no_vehicle():
    run = start()
    before = console.view(run, "shunter")["shunting"]["scene"]["extents"]

    leave_the_wagon(run)
    parted = console.view(run, "shunter")["shunting"]["scene"]["extents"]
    assert run.state.trains["5S02"].length == 20 * METRE

    act(run, "shunter", "couple_vehicles")
    assert before == parted == console.view(run, "shunter")["shunting"]["scene"]["extents"]
    assert run.state.trains["5S02"].extent(run.now) == (from_km(19.94), from_km(19.975))


@pytest.mark.parametrize(
    ("pipe_open", "secured", "rolls_after"),
    [(False, None, 180), (True, None, 600), (True, "handbrake", None), (False, "chock", None)],
)
def test_a_wagon_on_the_grade_rolls_once_its_air_is_gone(pipe_open, secured, rolls_after):
    run = start()
    if secured:
        act(run, "shunter", secured, vehicle="W1")
    leave_the_wagon(run)
    if pipe_open:
        act(run, "shunter", "open_brake_pipe")
    act(run, "shunter", "step_clear")
    act(run, "driver", "drive", kmh=5, stop_at=19.92)
    run.advance(20 * MINUTE)

    rolled = [record.at // SECOND for record in run.take_records() if record.kind == "rake_rolled"]
    assert rolled == ([rolls_after] if rolls_after else [])


def test_a_derail_throws_a_runaway_off_before_it_reaches_the_points():
    def in_the_silo_road(yard):
        yard["rakes"][0] |= {"road": "road-3", "km": 19.95}

    run = start(in_the_silo_road)
    run.world.part(Shunting).gear["G2"].state = "latched"
    act(run, "shunter", "handbrake", vehicle="W9", on=False)
    run.advance(10 * MINUTE)

    assert incidents(run) == ["derailment"]


@pytest.mark.parametrize(
    ("kmh", "damaged", "ending"), [(4, False, []), (5, True, []), (9, False, ["collision"])]
)
def test_a_hard_coupling_does_damage(kmh, damaged, ending):
    run = start()
    act(run, "driver", "set_reverser", to="reverse")
    act(run, "driver", "drive", kmh=kmh)
    run.advance(2 * MINUTE)

    assert (run.world.part(Shunting).wagons["W9"].damaged, incidents(run)) == (damaged, ending)


def test_someone_at_standing_vehicles_is_struck_when_they_are_buffered_up_to():
    run = start()
    act(run, "shunter", "go", km=20.015)
    run.advance(MINUTE)
    act(run, "shunter", "go_between", vehicle="W9", end="down")
    act(run, "driver", "set_reverser", to="reverse")
    act(run, "driver", "drive", kmh=2)
    run.advance(5 * MINUTE)

    assert incidents(run) == ["person_struck"]


@pytest.mark.parametrize(
    ("do", "values", "cause"),
    [
        ("independent_brake", {}, "brake is fully on"),
        ("generator_field", {"closed": False}, "no power"),
        ("set_reverser", {"to": "centre"}, "reverser is not set"),
    ],
)
def test_each_of_the_three_steps_alone_stops_a_locomotive_moving(do, values, cause):
    run = start()
    act(run, "driver", do, **values)

    assert cause in refusal(run, "driver", "drive", kmh=5)


@pytest.mark.parametrize(
    ("do", "values", "cause"),
    [
        ("set_points", {"points": "SF31", "lie": "reverse"}, "is 90 m away"),
        ("handbrake", {"vehicle": "W9"}, "is 40 m away"),
        ("handbrake", {"vehicle": "W7"}, "no 'W7'"),
        ("uncouple_vehicles", {}, "from between the vehicles"),
        ("prove_handbrake", {"vehicle": "W1"}, "Apply the handbrake"),
        ("red_flag", {"vehicle": "W1", "end": "up"}, "detached vehicles"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(do, values, cause):
    assert cause in refusal(start(), "shunter", do, **values)


@pytest.mark.parametrize(("vehicles", "sees"), [([], True), ([{"id": "W1"}], False)])
def test_a_driver_setting_back_sees_only_with_no_wagons_in_the_way(vehicles, sees):
    run = start(lambda yard: yard["locomotives"][0].update(vehicles=vehicles))
    act(run, "driver", "set_reverser", to="reverse")

    assert ("W9" in json.dumps(console.view(run, "driver"))) is sees


def test_a_weak_handbrake_shows_in_no_view_until_it_is_tested():
    runs = [
        start(),
        start(lambda y: y["locomotives"][0]["vehicles"][0].update(weak_handbrake=True)),
    ]

    def seen_after(do):
        for run in runs:
            act(run, "shunter", do, vehicle="W1")
        return [[console.view(run, seat) for seat in run.world.seats] for run in runs]

    sound, weak = seen_after("handbrake")
    assert sound == weak
    sound, weak = seen_after("prove_handbrake")
    assert sound != weak


def test_the_yard_is_not_on_offer_in_another_methods_drill():
    run = Run.start(pack(lambda yard: yard.clear(), trains=[], seats=SCENARIO["seats"][1:]), 1)
    phrases = console.setting(run, "shunter")["phrases"]

    assert "shunting" not in console.view(run, "shunter")
    assert not phrases["shunt_move"]["can_say"]
    assert "no yard work" in refusal(run, "shunter", "attend_facility")


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda yard: yard.update(location="mallee"), "no facility at 'mallee'"),
        (lambda yard: yard["rakes"][0].update(km=19.95), "on top of other vehicles"),
        (lambda yard: yard["rakes"][0].update(km=20.045), "does not stand in clear"),
        (lambda yard: yard["rakes"][0].update(vehicles=[{"id": "W1"}]), "used twice"),
        (lambda yard: yard["locomotives"][0].update(shunter="driver"), "no shunter 'driver'"),
        (lambda yard: yard.update(locomotives=[]), "if, and only if, it works there"),
        (lambda yard: yard.update(jobs=[{"id": "a", "seat": "shunter", "do": "attach"}]), "needs"),
    ],
)
def test_a_fault_in_the_setup_is_named(change, cause):
    with pytest.raises(SpecError, match=cause):
        pack(change).check()


def breaches(run):
    return [(r.data["duty"], r.data["slip"]) for r in run.take_records() if r.kind == "breach"]


def test_bots_move_a_wagon_between_roads_that_no_drill_joins():
    jobs = [
        {
            "id": "put",
            "seat": "shunter",
            "do": "detach",
            "vehicle": "W9",
            "road": "road-3",
            "km": 20,
        },
        {"id": "back", "seat": "shunter", "do": "stand", "road": "lead", "km": 19.75},
    ]
    goals = [{"text": "Finish.", "until": "yard_left", "of": "shunter"}]
    outcome = headless.play(pack(lambda yard: yard.update(jobs=jobs), goals=goals), 1)
    result = outcome.result()

    assert (result["ending"], result["breaches"], result["refused"]) == ("completed", [], [])
    assert [one.road for one in outcome.run.state.occupants.values()] == ["road-3"]


def test_a_bot_whose_access_is_cancelled_stops_reports_clear_and_asks_again():
    crew = Crew(Run.start(library.shipped("stabling-over-a-crossing"), 1))
    run = crew.run
    next(now for now in crew.instants(60 * MINUTE) if any(t.moving for t in run.world.trains()))
    run.take_records()
    cancel = {"to": "shunter", "phrase": "cancel_yard_access"}
    assert crew.submit(Command(run.now, "controller", "say", cancel)) is None
    crew.advance(180 * MINUTE)

    records = run.take_records()
    said = [record.data["phrase"] for record in records if record.kind == "said"]
    order = [said.index(one) for one in ("stop_shunt", "fulfil_yard_access", "request_yard_access")]
    assert order == sorted(order)
    assert (run.state.ending, [r.text for r in records if r.kind == "breach"]) == ("completed", [])


@pytest.mark.parametrize(
    ("slug", "seat", "slip", "duty"),
    [
        ("yard-access", "shunter", "omits_emergency_contact", "YA-02"),
        ("yard-access", "controller", "omits_others_in_yard", "YA-03"),
        ("yard-access", "controller", "grants_long_yard_access", "YA-06"),
        ("three-step-and-tags", "shunter", "calls_shunt_too_soon", "SH-02"),
    ],
)
def test_a_slip_is_marked_as_one_and_leads_no_other_bot_astray(slug, seat, slip, duty):
    crew = Crew(Run.start(library.shipped(slug), 1))
    for state in crew.run.state.seats.values():
        state.slips_due.clear()
    crew.submit(Command(0, DESK, "give_slip", {"place": seat, "kind": slip}))
    crew.advance(180 * MINUTE)

    assert (crew.run.state.ending, breaches(crew.run)) == ("completed", [(duty, True)])


def test_the_fading_radio_stops_the_driver_and_brings_out_hand_signals():
    outcome = headless.play(library.shipped("fading-radio"), 1)
    said = [record.data["phrase"] for record in outcome.of_kind("said")]

    assert said.index("ask_shunter") < said.index("change_signalling")
    assert any("hand signal: " in record.text for record in outcome.records)
