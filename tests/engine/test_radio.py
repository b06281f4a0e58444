"""Who hears what, on which channel."""

import pytest

from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.engine.units import MINUTE
from apps.scenarios import library
from tests.engine.test_speech import SCENARIO

EVERYONE = {seat["id"] for seat in SCENARIO["seats"]}
AUTHORITY = {"origin": "tarana", "to": "carlwood", "token": "staff", "road": "main"}


def act(run, seat, do, **values):
    assert run.submit(Command(run.now, seat, do, values)) is None


def last_call(run):
    return [record for record in run.take_records() if record.kind == "said"][-1]


@pytest.fixture
def run():
    return Run.start(library.pack(SCENARIO), 1)


@pytest.mark.parametrize(
    ("channel", "audience"),
    [
        ("open", EVERYONE),
        ("secondary", {"driver", "other", "signaller"}),
        ("direct", {"driver", "other"}),
    ],
)
def test_a_call_is_heard_by_those_on_its_channel(run, channel, audience):
    act(run, "driver", "say", to="other", phrase="roger", channel=channel)

    assert set(last_call(run).audience) == audience


def test_train_control_is_not_on_the_secondary_channel(run):
    act(
        run,
        "driver",
        "say",
        to="controller",
        phrase="ready",
        values={"train": "5BG2"},
        channel="secondary",
    )

    assert last_call(run).text.endswith("(No answer.)")
    assert run.state.board.trains["5BG2"].asked_at is None


def test_an_emergency_cuts_in_on_everyone(run):
    emergency = {"what": "fire", "km": 199}
    act(
        run,
        "driver",
        "say",
        to="controller",
        phrase="emergency",
        values=emergency,
        channel="direct",
    )

    assert set(last_call(run).alerts) == EVERYONE - {"driver"}


@pytest.mark.parametrize(("channel", "orders"), [("open", ["5BG2"]), ("direct", [])])
def test_a_signaller_knows_only_the_authorities_that_were_heard(run, channel, orders):
    act(run, "controller", "say", to="driver", phrase="proceed", values=AUTHORITY, channel=channel)
    act(run, "driver", "read_back", values=AUTHORITY)
    act(run, "controller", "confirm")

    assert list(console.view(run, "signaller")["orders"]["authorities"]) == orders


def test_a_signaller_bot_asks_about_an_authority_that_it_did_not_hear(run):
    crew = Crew(run, idle=["controller"])
    act(run, "controller", "say", to="driver", phrase="proceed", values=AUTHORITY, channel="direct")
    crew.advance(MINUTE)
    act(run, "controller", "confirm")

    crew.advance(5 * MINUTE)

    assert "I have heard no authority for 5BG2" in last_call(run).text


def test_a_time_after_midnight_is_half_an_hour_on_from_ten_to():
    run = Run.start(library.pack(SCENARIO | {"starts": "23:50"}), 1)
    crew = Crew(run, idle=["controller"])
    values = AUTHORITY | {"not_before": "00:20"}
    act(run, "controller", "say", to="driver", phrase="proceed", values=values)
    crew.advance(MINUTE)
    act(run, "controller", "confirm")

    crew.advance(40 * MINUTE)

    records = run.take_records()
    assert run.state.trains["5BG2"].authority.not_before == 30 * MINUTE
    assert next(r.at for r in records if r.kind == "started") // MINUTE == 30
    assert [record for record in records if record.kind == "breach"] == []


@pytest.mark.parametrize("points", ["TA12", "CW11", "CW12", "CW13", "HG11"])
def test_bots_work_failed_points_by_hand_and_pass_the_signals_lawfully(points):
    crew = Crew(Run.start(library.shipped("cross-at-carlwood"), 1))
    act(crew.run, DESK, "inject", fault="points_fail", values={"points": points})

    crew.advance(10**9)

    records = crew.run.take_records()
    assert (crew.run.state.ending, crew.refused) == ("completed", [])
    assert [record.text for record in records if record.kind == "breach"] == []
    assert any(r.kind == "signal_passed" and r.data["aspect"] == "stop" for r in records)


def test_a_handsignaller_bot_waves_a_train_past_only_once_instructed():
    seats = [*SCENARIO["seats"], {"id": "flag", "role": "handsignaller", "location": "tarana"}]
    run = Run.start(library.pack(SCENARIO | {"seats": seats}), 1)
    crew = Crew(run, idle=EVERYONE)
    crew.advance(MINUTE)
    assert crew.take_commands() == []

    instruction = {"train": "5BG2", "signal": "TA5"}
    said = {"to": "flag", "phrase": "instruct_handsignaller", "values": instruction}
    crew.submit(Command(MINUTE, "signaller", "say", said))
    crew.submit(Command(2 * MINUTE, "signaller", "confirm", {}))
    crew.advance(5 * MINUTE)

    assert [c.do for c in crew.take_commands() if c.seat == "flag"] == ["read_back", "handsignal"]


def test_the_controllers_view_does_not_betray_a_third_partys_dead_radio():
    def view(*, dead):
        run = Run.start(library.pack(SCENARIO), 1)
        if dead:
            act(run, DESK, "inject", fault="radio_fails", values={"train": "6M22"})
        act(run, "controller", "say", to="driver", phrase="proceed", values=AUTHORITY)
        act(run, "driver", "read_back", values=AUTHORITY)
        act(run, "controller", "confirm")
        return console.view(run, "controller")

    assert view(dead=True) == view(dead=False)
