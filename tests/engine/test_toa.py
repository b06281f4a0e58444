"""Protection at work, a staff shared with trains, and the traps of the TOA drills."""

import pytest

from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.systems.staff_ticket.panels import StaffBoard
from apps.engine.units import MINUTE, from_km
from apps.scenarios import headless, library

SECTION = "hazelgrove-oberon"
DESKS = [
    {"id": "manager", "role": "operations_manager"},
    {"id": "controller", "role": "controller"},
]
DRIVER = {"id": "driver", "role": "driver", "train": "5M21"}
RUNNING = {
    "number": "5M21",
    "length_m": 60,
    "km": 217.5,
    "direction": "down",
    "authority": {"origin": "hazelgrove", "to": "oberon", "token": "staff"},
    "work": [{"to": "oberon"}],
}
WAITING = {
    "number": "5M21",
    "length_m": 60,
    "at": "hazelgrove",
    "direction": "down",
    "work": [{"to": "oberon"}],
}
GRANTED = {"granted": {"start": "HG5", "end": "OB6"}}


def pack(train=None, job=None, gang=None, officer_km=219.5, **more):
    site = {"id": "gang", "name": "the gang", "officer": "officer", "km": 219.5, "takes_min": 5}
    officer = {"id": "officer", "role": "protection_officer", "km": officer_km}
    scenario = {
        "format": 1,
        "slug": "toa",
        "title": "TOA",
        "rulebook": "othr",
        "layout": "oberon",
        "trains": [train] if train else [],
        "seats": [officer, *DESKS, *([DRIVER] if train else [])],
        "setup": {
            "worksites": {"sites": [site | (gang or {})]},
            "toa": {"jobs": [{"officer": "officer", "work": "rail"} | (job or {})]},
        },
        "goals": [{"text": "Hand back.", "until": "toa_fulfilled"}],
    }
    return library.pack(scenario | more)


def act(crew, seat, do, **values):
    return crew.submit(Command(crew.run.now, seat, do, values))


def train_meets_a_detonator(metres_out):
    """In fog, with only the driver a bot."""
    km = round(219.5 - metres_out / 1000, 3)
    packed = pack(RUNNING, GRANTED, {"on_track": True}, km, sighting_m=20)
    crew = Crew(Run.start(packed, 1), idle=["officer", "manager", "controller"])
    assert act(crew, "officer", "place_protection", item="detonator", km=km) is None
    crew.advance(20 * MINUTE)
    return crew.run


@pytest.mark.parametrize("metres_out", [500, 130])
def test_a_train_warned_in_time_stops_short_and_stays_there(metres_out):
    run = train_meets_a_detonator(metres_out)
    train = run.state.trains["5M21"]

    # Two seconds to react at 40 km/h, and 96 m under the emergency brake.
    assert train.head(run.now) == pytest.approx(
        from_km(219.5 - (metres_out - 118.7) / 1000), abs=500
    )
    assert (train.moving, run.state.ending) == (False, None)
    assert "detonator" not in {marker.kind for marker in run.state.markers.values()}


def test_a_train_warned_too_late_runs_into_the_worksite():
    records = train_meets_a_detonator(100).take_records()

    assert [r.data["kind"] for r in records if r.kind == "incident"] == ["worksite_entered"]


def test_a_train_waits_for_the_staff_until_the_officer_reports_it_back():
    crew = Crew(Run.start(pack(WAITING, GRANTED | {"takes_staff": True}), 1), idle=["officer"])
    run = crew.run
    act(crew, "officer", "say", to="manager", phrase="hand_back")
    act(crew, "officer", "go", km=217.1)
    crew.advance(12 * MINUTE)
    assert run.view("controller")[StaffBoard].records[SECTION].held_by == "officer"
    assert (run.state.blocking, run.state.trains["5M21"].authority) == ({}, None)
    assert any(call.phrase == "ask_after_the_staff" for call in run.state.radio.calls)

    act(crew, "officer", "return_staff", staff=SECTION)
    back = {"location": "hazelgrove"}
    act(crew, "officer", "say", to="manager", phrase="staff_replaced", values=back)
    crew.advance(15 * MINUTE)
    assert run.state.trains["5M21"].sections == [SECTION]


def test_blocking_and_a_padlock_keep_a_signaller_from_a_road():
    crew = Crew(Run.start(library.shipped("toa-attended-yard"), 1), wakes={})
    act(crew, "manager", "block_road", road="carlwood.loop")
    act(crew, "officer", "set_points", points="CW11", lie="reverse")
    assert "blocking" in act(crew, "signaller-carlwood", "work_signal", signal="CW3").reason

    act(crew, "officer", "set_points", points="CW11", lie="normal")
    act(crew, "officer", "clip_points", points="CW11")
    assert act(crew, "signaller-carlwood", "work_signal", signal="CW3") is None
    assert "key" in act(crew, "signaller-carlwood", "clip_points", points="CW11", on=False).reason


def test_protection_is_laid_only_within_reach_and_is_unknown_to_the_desks():
    crew = Crew(Run.start(pack(job=GRANTED), 1), wakes={})
    before = console.view(crew.run, "controller")
    refusal = act(crew, "officer", "place_protection", item="flag", km=219.551)

    assert refusal.reason == "That is 51 m away. Go to within 50 m of it."
    assert act(crew, "officer", "place_protection", item="flag", km=219.55) is None
    assert console.view(crew.run, "controller") == before
    assert [area["label"] for area in before["picture"]["areas"]] == ["TOA 1"]


@pytest.mark.parametrize("km", [198.85, 199.0, 202.55, 207.3, 207.7, 208.1, 216.8, 217.08, 222.5])
def test_bots_protect_a_site_lawfully_wherever_it_is(km):
    result = headless.play(pack(gang={"km": km, "length_m": 40}), 1).result()

    assert (result["completed"], result["breaches"], result["refused"]) == (True, [], [])
    assert {"TO-21", "TO-22"} <= set(result["kept"])


def test_bots_make_sure_of_a_disabled_train_before_authorising():
    faults = [{"kind": "train_fails", "train": "5M21"}]
    outcome = headless.play(pack(RUNNING, faults=faults), 1)
    said = [c.values["phrase"] for c in outcome.commands if c.do == "say"]

    assert said.index("stay_put") < said.index("authorise_toa")
    assert (outcome.result()["completed"], outcome.result()["breaches"]) == (True, [])


def test_an_officer_who_is_given_no_more_time_has_the_gang_off_before_it_runs_out():
    packed = pack(job=GRANTED | {"minutes": 20, "takes_staff": True}, gang={"takes_min": 40})
    result = headless.play(packed, 1, idle=["manager"]).result()

    assert result["breaches"] == []
    assert {"TO-25", "TO-27", "TO-30", "AS-10"} <= set(result["kept"])


def test_an_assessor_can_have_a_gang_leave_something_behind():
    crew = Crew(Run.start(pack(), 1))
    act(crew, DESK, "inject", fault="equipment_left", values={"site": "gang"})
    crew.advance(60 * MINUTE)

    assert "clear_equipment" in [command.do for command in crew.take_commands()]


@pytest.mark.parametrize(
    ("slug", "trap"), [("toa-behind-a-train", "TO-03"), ("toa-blocking-off", "ST-07")]
)
def test_the_trap_comes_on_some_seeds_only_and_hurts_nobody(slug, trap):
    results = [headless.play(library.shipped(slug), seed).result() for seed in range(1, 5)]

    assert {trap in {b["duty"] for b in result["breaches"]} for result in results} == {True, False}
    assert [result["incidents"] for result in results] == [[]] * 4


def test_a_job_with_an_unknown_limit_is_refused():
    with pytest.raises(SpecError, match="there is no limit 'HG9'"):
        pack(job={"granted": {"start": "HG9", "end": "OB6"}})
