"""Work on track: who knows what, what the bots make of each trap, and what cannot be done."""

from random import Random

import pytest

from apps.engine import console, snapshot
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command, guess_blanks
from apps.engine.run import Run
from apps.engine.systems.lineside.speeds import Restrictions
from apps.engine.systems.work_on_track import system
from apps.engine.units import MINUTE
from apps.scenarios import headless, library

TRAIN = {
    "number": "1A11",
    "locomotive": "1203",
    "working": "train_orders",
    "length_m": 300,
    "at": "grantham",
    "direction": "down",
    "work": [{"to": "coomunga", "depart_min": 3}],
}
ISSUED = {
    "number": 1,
    "train": "1A11",
    "location": "grantham",
    "instructions": [{"kind": "proceed", "location": "coomunga"}, {"kind": "take", "road": "main"}],
}
HI_RAIL = {"id": "hi-rail", "name": "hi-rail 41", "officer": "officer", "km": 12, "to_km": 15}


def pack(job=None, site=None, vehicles=(), train=None, orders=None, km=12, **more):
    gang = {"id": "gang", "name": "the gang", "officer": "officer", "km": km, "takes_min": 10}
    scenario = {
        "format": 1,
        "slug": "work",
        "title": "Work",
        "rulebook": "ora",
        "layout": "eyre-peninsula",
        "time_limit_min": 150,
        "trains": [TRAIN | (train or {})],
        "seats": [
            {"id": "officer", "role": "protection_officer", "call_sign": "Gang 4", "km": km},
            {"id": "controller", "role": "controller"},
            {"id": "driver", "role": "driver", "train": "1A11"},
        ],
        "setup": {
            "worksites": {
                "sites": [] if vehicles else [gang | (site or {})],
                "vehicles": list(vehicles),
            },
            "work_on_track": {"jobs": [{"officer": "officer"} | (job or {})]},
            "train_orders": orders or {},
        },
        "goals": [
            {"text": "Hand back.", "until": "track_handed_back"},
            {"text": "Arrive.", "train": "1A11", "until": "authorities_fulfilled"},
        ],
    }
    return library.pack(scenario | more)


def play(drill):
    """The log of a run that bots must finish with nothing against them."""
    outcome = headless.play(drill, 1)
    result = outcome.result()
    assert (result["breaches"], result["incidents"], result["refused"]) == ([], [], [])
    assert result["completed"]
    return outcome


def in_order(outcome, *parts):
    texts = iter(record.text for record in outcome.records)
    return [part for part in parts if not any(part in text for text in texts)] == []


def act(run, seat, do, **values):
    return run.submit(Command(run.now, seat, do, values))


def test_a_planned_possession_is_announced_to_the_crews():
    outcome = play(pack({"booked": "possession"}))

    assert in_order(
        outcome, "You hold a Local Possession", "A Train Notice is issued", "Proceed to"
    )
    [notice] = console.view(outcome.run, "driver")["clipboard"]["read"]
    assert notice["values"]["conditions"] == "closed"


def test_a_gang_that_overruns_gets_more_time_and_is_briefed_again():
    outcome = play(pack(site={"overrun_min": 25}))

    assert in_order(outcome, "struck trouble", "clearance time is now", "briefs the group")
    [form] = console.view(outcome.run, "officer")["clipboard"]["held"]
    assert form["values"]["updated_to"] > form["values"]["clear_by"]


def test_track_handed_back_at_walking_pace_is_signed_and_piloted_by_the_crew():
    outcome = play(pack(site={"restriction_kmh": 10}))

    assert in_order(outcome, "restricted to 10 km/h", "one of your own crew", "gets down, to pilot")
    assert {zone.kmh for zone in outcome.run.world.part(Restrictions).standing.values()} == {10}


def test_a_train_that_holds_the_section_is_stopped_for_an_emergency_and_let_go_after():
    faults = [{"kind": "line_obstructed", "km": 11.98}]
    outcome = play(pack(orders={"issued": [ISSUED]}, faults=faults))

    steps = [
        "Emergency",
        "Stop, and remain",
        "in red",
        "Occupancy Authority",
        "opens",
        "Go on under",
    ]
    assert in_order(outcome, *steps)


def test_no_hi_rail_follows_a_train_without_its_end_marker_until_that_is_in():
    faults = [{"kind": "end_marker_falls", "train": "1A11"}]
    outcome = play(pack(vehicles=[HI_RAIL], orders={"issued": [ISSUED]}, faults=faults))

    assert in_order(
        outcome, "I saw no end marker", "has arrived at Coomunga", "You have permission"
    )
    assert not in_order(outcome, "behind 1A11")


def test_a_train_is_put_through_the_loop_past_work_on_the_main_line():
    outcome = play(
        pack(site={"takes_min": 30}, km=21.6, train={"work": [{"to": "wanilla", "depart_min": 3}]})
    )

    assert in_order(outcome, "Take crossing loop", "calls the gang off", "All clear", "gone clear")


def test_a_standing_train_is_told_of_work_beside_it_before_that_is_given():
    train = {"at": "coomunga", "work": [{"to": "wanilla", "depart_min": 60}]}
    outcome = play(pack(site={"road": "coomunga.loop"}, km=21.6, train=train))

    assert in_order(outcome, "Remain on main line at COOMUNGA", "on the crossing loop only")


def test_a_machine_travels_within_one_section_on_a_toa():
    tamper = HI_RAIL | {"id": "tm21", "name": "tamper TM21"}
    outcome = play(pack({"machines": ["tm21"]}, vehicles=[tamper]))

    assert in_order(outcome, "You hold a Track Occupancy Authority", "takes tamper TM21 off")


@pytest.mark.parametrize("answers", [True, False])
def test_an_overdue_party_is_chased_only_as_far_as_is_needed(answers):
    faults = [{"kind": "out_of_contact", "officer": "officer", "after": "work_finished"}]
    outcome = play(pack({"contact_answers": answers}, faults=faults))

    assert in_order(outcome, "You are overdue", "telephones 1800 160 401", "Proceed to")
    assert in_order(outcome, "emergency response") is not answers


def test_the_controller_knows_nothing_of_the_site_and_nobody_knows_who_will_answer():
    views = []
    for answers in (True, False):
        crew = Crew(Run.start(pack({"contact_answers": answers, "booked": "twa"}), 1))
        crew.advance(2 * MINUTE)
        views.append([console.view(crew.run, seat) for seat in ("officer", "controller", "driver")])
    officer, controller, _ = views[0]

    assert views[0] == views[1]
    assert officer["track_job"]["party"]["handsignal"] == "stop"
    [entry] = controller["track_desk"]["entries"]
    assert (entry["party"]["handsignal"], entry["party"]["briefing"]) == (None, None)


@pytest.mark.parametrize("slug", ["machines-in-convoy", "pilot-over-a-defect"])
def test_stopping_and_restoring_changes_no_event(slug):
    drill, records = library.shipped(slug), []
    crew = Crew(Run.start(drill, 1))
    while not crew.run.over:
        crew.advance(crew.run.now + 97_000)
        records += crew.run.take_records()
        crew = snapshot.restore(drill, snapshot.snapshot(crew))

    assert records == headless.play(drill, 1).records


def test_a_drill_with_no_track_force_is_offered_none_of_this():
    run = Run.start(library.shipped("cross-at-a-terminal"), 1)
    setting = console.setting(run, "controller")

    assert not any(setting["phrases"].get(name, {}).get("can_say") for name in system.phrases)
    assert not any(setting["sheets"][name]["offered"] for name in system.sheets)
    assert not set(console.mischief(run)["faults"]) & set(system.happenings)
    closing = act(run, "controller", "close_section", section="grantham-coomunga", ink="red")
    assert closing.reason == "This drill has no track force."


@pytest.mark.parametrize(
    ("seat", "do", "values", "reason"),
    [
        ("officer", "show_handsignal", {"show": "stop"}, "only under a Track Work Authority"),
        ("officer", "work_beside", {"site": "gang"}, "cannot be done from beside the line"),
        ("officer", "move_convoy", {"km": 13}, "no machines on the track"),
        ("controller", "reopen_section", {"section": "grantham-coomunga"}, "is not closed"),
        ("controller", "telephone", {"number": "000"}, "there is no '000'"),
        ("driver", "put_down_pilot", {}, "no restriction close ahead"),
    ],
)
def test_what_cannot_be_done_is_refused_with_the_reason(seat, do, values, reason):
    assert reason in act(Run.start(pack(), 1), seat, do, **values).reason


def test_a_group_cannot_be_briefed_from_afar_nor_a_broken_machine_moved():
    run = Run.start(pack(vehicles=[HI_RAIL | {"on_track": True}]), 1)
    act(run, DESK, "inject", fault="machine_fails", values={"vehicle": "hi-rail"})
    act(run, "officer", "go", km=14)
    run.advance(8 * MINUTE)

    briefing = {"protection": "travel", "start": 12, "end": 15}
    assert "with your people" in act(run, "officer", "brief_group", **briefing).reason
    assert "has broken down" in act(run, "officer", "travel", vehicle="hi-rail", km=13).reason


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ({"officer": "driver"}, "there is no Protection Officer 'driver'"),
        ({"breaks_track": ["bridge"]}, "charge of that officer called 'bridge'"),
        ({"office": "0491 570 156"}, "three phone numbers must differ"),
    ],
)
def test_a_job_that_does_not_fit_is_refused(job, cause):
    with pytest.raises(SpecError, match=cause):
        Run.start(pack(job), 1)


@pytest.mark.parametrize("name", sorted(system.phrases))
def test_every_call_is_understood_when_typed_in_its_own_words(name):
    run = Run.start(pack(vehicles=[HI_RAIL], job={"machines": ["hi-rail"]}), 1)
    kind, world = system.phrases[name], run.world
    seat, to = (world.in_role(roles[0])[0] for roles in (kind.senders, kind.receivers))
    values = guess_blanks(kind, world, Random(name))
    phrase = kind.read(values | ({"locomotive": "1203"} if "locomotive" in values else {}))
    text = f"{world.call_sign(to)}, this is {world.call_sign(seat)}. {phrase.words(world)}. Over."

    heard = console.hear(run, seat, text)

    assert (heard["questions"], heard["values"]["phrase"]) == ([], name), text
    assert heard["values"]["values"] == phrase.filled()
