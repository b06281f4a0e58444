"""Pilot staffs as objects, what each seat knows of the working, and the bots' slips."""

from copy import deepcopy
from random import Random

import pytest

from apps.engine import console, snapshot
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.kit.actions import DESK, Command, guess_blanks
from apps.engine.run import Run
from apps.engine.units import MINUTE
from apps.scenarios import library

PLAN = {"line": "main", "start": "garrick", "end": "hallam", "entry": "GA5", "exit": "HA6"}


def changed(slug, **changes):
    return library.pack(deepcopy(library.shipped(slug).documents["scenario"]) | changes)


def started(slug="half-staffs-one-way"):
    return Run.start(library.shipped(slug), 1)


def attempt(run, seat, do, **values):
    refusal = run.submit(Command(run.now, seat, do, values))
    return refusal and refusal.reason


def act(run, seat, do, **values):
    assert attempt(run, seat, do, **values) is None


def finish(crew):
    crew.advance(10**9)
    records = crew.run.take_records()
    assert (crew.run.state.ending, crew.refused) == ("completed", [])
    return records


def breaches(records):
    return {(r.data["duty"], r.data["seat"]) for r in records if r.kind == "breach"}


def test_every_duty_of_the_rulebook_has_a_rule():
    pack = library.shipped("half-staffs-one-way")

    assert pack.kit.duties == set(pack.rulebook.duties)


@pytest.mark.parametrize(
    ("lock", "aspect"), [(None, "stop"), ("garrick-hallam", "stop"), ("hallam-ivel", "proceed")]
)
def test_signals_clear_only_with_each_half_in_its_own_lock(lock, aspect):
    run = started()
    act(run, "signaller-hallam", "key_signal", signal="IV6")
    for half in ("half-2", "half-3"):
        act(run, "signaller-hallam", "take_pilot_staff", staff=half)
    if lock:
        act(run, "signaller-hallam", "lock_half_staff", staff="half-3", section=lock)

    assert run.world.aspect("IV6") == aspect


def test_only_the_two_halves_of_one_section_join():
    run = started()
    for half in ("half-2", "half-3"):
        act(run, "signaller-hallam", "take_pilot_staff", staff=half)

    assert "half that fits" in attempt(run, "signaller-hallam", "join_half_staffs", staff="half-2")
    assert "not in a lock" in attempt(run, "signaller-hallam", "take_pilot_staff", staff="half-1")
    assert "not here with you" in attempt(
        run, "signaller-hallam", "hand_pilot_staff", staff="half-2", to="driver-1"
    )


def test_a_driver_learns_a_staffs_marks_only_by_reading_it():
    run = started()

    def marks():
        return [
            s["marked"] for s in console.view(run, "driver-1")["pilot_staffs"]["staffs"].values()
        ]

    act(run, "signaller-garrick", "take_pilot_staff", staff="half-1")
    assert marks() == []
    act(run, "signaller-garrick", "hand_pilot_staff", staff="half-1", to="driver-1")
    assert marks() == [None]
    act(run, "driver-1", "read_pilot_staff", staff="half-1")
    assert marks() == ["Garrick to Hallam, main line"]


def test_a_seat_knows_only_of_the_calls_that_it_heard():
    run = started()
    call = {"phrase": "propose_working", "values": PLAN | {"staff": "entry_half"}}
    act(run, "controller", "say", to="signaller-garrick", channel="direct", **call)

    knowing = [s for s in run.world.seats if console.view(run, s)["pilot_book"]["proposed"]]
    assert knowing == ["controller", "signaller-garrick"]


def test_a_garbled_introduction_that_is_confirmed_leaves_a_wrong_form():
    run, values = started(), PLAN | {"staff": "entry_half"}
    act(run, "controller", "say", to="signaller-hallam", phrase="introduce_working", values=values)
    act(run, "signaller-hallam", "read_back", values=values | {"staff": "large-31"})
    act(run, "controller", "confirm")

    [form] = console.view(run, "signaller-hallam")["clipboard"]["held"]
    assert form["values"]["staff"] == "large-31"


@pytest.mark.parametrize(
    ("slug", "seat", "slip", "duty"),
    [
        ("pilot-staff-blocked-line", "signaller-brindle", "wrong_pilot_staff", "AS-12"),
        ("half-staffs-one-way", "signaller-garrick", "keeps_pilot_staff_hidden", None),
        ("half-staffs-one-way", "signaller-garrick", "omits_notice", "PS-30"),
        ("half-staffs-one-way", "signaller-hallam", "assures_unblocked", "PS-27"),
    ],
)
def test_a_slip_is_caught_before_a_train_goes_in(slug, seat, slip, duty):
    crew = Crew(Run.start(changed(slug, slips=[{"seat": seat, "kind": slip}]), 1))
    records = finish(crew)
    calls = [r.data for r in records if r.kind == "said"]
    asked = [c for c in calls if c["to"] == seat and c["values"] == {"matters": ["signals"]}]

    assert crew.run.state.seats[seat].slips_made == [slip]
    assert breaches(records) == ({(duty, seat)} if duty else set())
    assert asked or any(call["phrase"] == "query_authority" for call in calls)


@pytest.mark.parametrize(
    ("fault", "values"),
    [
        ("signal_fails", {"signal": "BR5"}),
        ("signal_fails", {"signal": "D261"}),
        ("points_fail", {"points": "BR21A"}),
        ("track_circuit_fails", {"road": "main", "km": 30}),
    ],
)
def test_bots_work_round_an_assessors_fault(fault, values):
    crew = Crew(started("pilot-staff-longer-section"))
    crew.submit(Command(0, DESK, "inject", {"fault": fault, "values": values}))

    assert breaches(finish(crew)) == set()


def test_a_signaller_refuses_to_end_it_over_a_train():
    crew = Crew(started("pilot-staff-out-and-back"))
    while not crew.run.state.trains[crew.run.world.scenario.trains[0].number].sections:
        crew.advance(crew.run.now + 10_000)
    crew.submit(Command(crew.run.now, DESK, "occupy", {"place": "controller"}))
    call = {"to": "signaller-hallam", "phrase": "end_working"}
    crew.submit(Command(crew.run.now, "controller", "say", call))
    crew.advance(crew.run.now + 10_000)

    assert console.view(crew.run, "signaller-hallam")["pilot_book"]["status"] == "in_force"
    assert breaches(crew.run.take_records()) == {("PS-47", "controller")}


def test_a_drill_is_the_same_from_any_snapshot():
    pack = library.shipped("pilot-staff-change-of-direction")
    straight, resumed = Crew(Run.start(pack, 2)), Crew(Run.start(pack, 2))
    finish(straight)
    while not resumed.run.over:
        resumed.advance(resumed.run.now + 2 * MINUTE)
        resumed = snapshot.restore(pack, snapshot.snapshot(resumed))

    assert resumed.run.state.digest == straight.run.state.digest


def test_every_call_is_understood_from_its_own_words():
    run, unheard = started("pilot-staff-following"), {}
    world = run.world
    kinds = [kind for kind in run.kit.phrases.values() if "general" not in kind.__module__]
    for kind in kinds:
        dice, seat = Random(kind.name), world.in_role(kind.senders[0])[0]
        to = next(other for other in ("controller", "driver-1") if other != seat)
        phrases = (kind.read(guess_blanks(kind, world, dice)) for _ in range(6))
        for phrase in (phrase for phrase in phrases if not phrase.nonsense(world)):
            text = f"{world.call_sign(to)}, this is {world.call_sign(seat)}. {phrase.words(world)}."
            heard = console.hear(run, seat, text)["values"]
            if (heard.get("phrase"), heard.get("values")) != (kind.name, phrase.filled()):
                unheard[kind.name] = text, heard.get("phrase"), heard.get("values")

    assert kinds
    assert unheard == {}


@pytest.mark.parametrize(
    ("setup", "cause"),
    [
        ({"task": {"start": "garrick", "end": "garrick"}}, "two different stations"),
        ({"task": {"start": "garrick", "end": "kiln"}}, "no 'kiln'"),
        ({"task": {"start": "garrick", "end": "ivel", "staff": "entry_half"}}, "one section"),
        ({"in_force": PLAN | {"staff": "large-99"}}, "no 'large-99'"),
        ({"in_force": PLAN | {"staff": "large-31", "staff_at": "ivel"}}, "no end 'ivel'"),
        ({"possessions": [{"holder": "driver-1", "location": "kiln"}]}, "Protection Officer"),
    ],
)
def test_a_setup_that_does_not_fit_names_the_cause(setup, cause):
    with pytest.raises(SpecError, match=cause):
        changed("half-staffs-one-way", setup={"pilot_staff": setup}).scenario(1)
