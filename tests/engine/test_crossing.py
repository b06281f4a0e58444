"""Crosses and passes that other simulators have got wrong."""

from apps.engine.crew import Crew
from apps.engine.kit.actions import DESK, Command
from apps.engine.run import Run
from apps.scenarios import headless, library


def play(*trains, idle=(), staffs=None):
    drivers = [
        {"id": f"driver-{n}", "role": "driver", "train": t["number"]} for n, t in enumerate(trains)
    ]
    scenario = {
        "format": 1,
        "slug": "meeting",
        "title": "Meeting",
        "rulebook": "othr",
        "layout": "oberon",
        "time_limit_min": 240,
        "trains": list(trains),
        "staffs": staffs or {},
        "seats": [{"id": "controller", "role": "controller"}, *drivers],
        "goals": [{"text": "Finish", "train": train["number"]} for train in trains],
    }
    return headless.play(library.pack(scenario), 1, idle=idle)


def down(length, road="main"):
    authority = {"origin": "tarana", "to": "carlwood", "token": "staff", "road": road}
    place = {"km": 206.5, "direction": "down", "authority": authority}
    return {"number": "1A11", "length_m": length, "work": [{"to": "hazelgrove"}]} | place


def up(length):
    authority = {"origin": "hazelgrove", "to": "carlwood", "token": "staff", "road": "yard_limit"}
    place = {"km": 210, "direction": "up", "authority": authority}
    return {"number": "2B22", "length_m": length, "work": [{"to": "tarana"}]} | place


def test_a_train_longer_than_the_loop_stands_foul_and_the_cross_still_works():
    outcome = play(down(100, "loop"), up(400))
    result = outcome.result()

    assert (result["completed"], result["breaches"], result["stalemates"]) == (True, [], [])
    assert any("rear foul" in record.text for record in outcome.of_kind("said"))


def test_two_trains_too_long_to_cross_are_named_as_a_stalemate():
    result = play(down(300), up(400)).result()

    assert (result["ending"], result["incidents"]) == ("time_limit", [])
    assert [stalemate["trains"] for stalemate in result["stalemates"]] == [["1A11", "2B22"]]


def test_a_train_waiting_in_the_loop_can_be_overtaken():
    slow = {
        "number": "1A11",
        "length_m": 100,
        "at": "carlwood",
        "road": "loop",
        "direction": "down",
    }
    fast = {"number": "3C33", "length_m": 60, "at": "tarana", "direction": "down"}

    outcome = play(
        slow | {"work": [{"to": "hazelgrove", "depart_min": 60}]},
        fast | {"work": [{"to": "hazelgrove"}]},
    )

    result = outcome.result()
    assert (result["completed"], result["breaches"], result["stalemates"]) == (True, [], [])
    entries = [r.data for r in outcome.of_kind("section_entered")]
    assert [e["train"] for e in entries if e["location"] == "carlwood"] == ["3C33", "1A11"]


def test_a_stranded_staff_is_fetched_by_road():
    train = {
        "number": "1A11",
        "length_m": 60,
        "at": "tarana",
        "direction": "down",
        "work": [{"to": "carlwood"}],
    }

    outcome = play(train, staffs={"tarana-carlwood": "carlwood"})

    assert (outcome.result()["completed"], outcome.result()["breaches"]) == (True, [])
    assert any("has come by road" in record.text for record in outcome.records)


def test_a_bot_that_takes_over_an_overrun_train_sets_back_into_clear():
    crew = Crew(Run.start(library.shipped("first-trip"), 1))
    [train] = crew.run.world.trains()
    crew.advance(300_000)
    crew.submit(Command(300_000, DESK, "occupy", {"place": "driver-1"}))
    crew.submit(Command(300_000, "driver-1", "drive", {"kmh": 25, "stop_at": 217.03}))
    crew.advance(900_000)
    assert train.standing(crew.run.world.line, crew.run.now) == "foul"
    crew.run.take_records()

    crew.submit(Command(900_000, DESK, "occupy", {"place": "driver-1", "person": False}))
    crew.advance(10**9)

    assert train.standing(crew.run.world.line, crew.run.now) == "in_clear"
    assert [r.text for r in crew.run.take_records() if r.kind == "breach"] == []
    assert crew.run.state.ending == "completed"
