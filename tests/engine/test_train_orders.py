"""Composing Train Authorities, what each seat knows of them, and the controller's planning."""

import json

import pytest

from apps.engine import console
from apps.engine.crew import Crew
from apps.engine.errors import SpecError
from apps.engine.kit.actions import Command
from apps.engine.run import Run
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.train_orders.calls import TrainAuthority, TrainAuthorityForm
from apps.engine.systems.train_orders.conduct.planning import next_authority
from apps.engine.systems.train_orders.register import OrderRegister
from apps.engine.units import METRE, MINUTE, from_km
from apps.engine.world.board import Area
from apps.scenarios import headless, library

EYRE, NORTH = "eyre-peninsula", "katherine-union-reef"
LOCOS = {"1A11": "1203", "2B22": "1601", "4C34": "905"}


def train(number, at, to, direction="down", **more):
    return {
        "number": number,
        "locomotive": LOCOS[number],
        "working": "train_orders",
        "length_m": 300,
        "direction": direction,
        "work": [{"to": to}],
        "at" if isinstance(at, str) else "km": at,
    } | more


def scenario(*trains, layout=EYRE, seats=(), faults=(), **setup):
    numbers = [one["number"] for one in trains]
    drivers = [{"id": f"d{n.lower()}", "role": "driver", "train": n} for n in numbers]
    return {
        "format": 1,
        "slug": "orders",
        "title": "Orders",
        "rulebook": "ora",
        "layout": layout,
        "time_limit_min": 300,
        "trains": list(trains),
        "seats": [{"id": "controller", "role": "controller"}, *drivers, *seats],
        "setup": {"train_orders": setup},
        "faults": list(faults),
        "goals": [{"text": n, "train": n, "until": "authorities_fulfilled"} for n in numbers],
    }


def start(*trains, **more):
    return Run.start(library.pack(scenario(*trains, **more)), 1)


def line(kind, location=None, **blanks):
    return {"kind": kind, **({"location": location} if location else {}), **blanks}


def cross(number):
    return line("cross", train=number, loco=LOCOS[number])


def dictate(run, values, to="d1a11"):
    call = {"to": to, "phrase": "train_authority", "values": values}
    return run.submit(Command(run.now, "controller", "say", call))


def issue(run, values, heard=None, to="d1a11"):
    assert dictate(run, values, to) is None
    assert run.submit(Command(run.now, to, "read_back", {"values": heard or values})) is None
    assert run.submit(Command(run.now, "controller", "confirm", {})) is None


PL, UR = "port-lincoln", "union-reef"
MAIN = line("take", road="main")
TERMINAL = [line("remain", PL), cross("2B22")]
TERMINAL_WORDS = ["Remain at PORT LINCOLN", "Cross 2B22 loco 1601"]
GANG = line("track_force", "katherine", road="loop")

# With other trains, and some with other places.
# Each: the layout, where it takes effect, its lines and their words, its notes and their words.
WORKED = {
    "11.1.1 one cross": (
        EYRE, PL, [*TERMINAL, line("proceed", "grantham")],
        [*TERMINAL_WORDS, "then proceed to GRANTHAM"], [], [],
    ),
    "11.1.1 first of two": (EYRE, PL, TERMINAL, TERMINAL_WORDS, [], []),
    "11.1.1 second of two": (
        EYRE, PL,
        [line("proceed_after", "grantham", number=41), line("take", road="loop"), cross("4C34")],
        ["After fulfilling TA 41 proceed to GRANTHAM", "Take goods siding", "Cross 4C34 loco 905"],
        [], [],
    ),
    "11.1.2": (
        EYRE, "yeelanna", [line("proceed_from", "cummins", origin="yeelanna"), MAIN],
        ["Proceed from YEELANNA to CUMMINS", "Take main line"], [], [],
    ),
    "11.2.2 and 11.2.3": (
        EYRE, PL, [line("proceed", "grantham"), MAIN, cross("2B22")],
        ["Proceed to GRANTHAM", "Take main line", "Cross 2B22 loco 1601"],
        [line("tsr_points", PL, kmh=25, end="north", road="main"), line("no_signs")],
        ["TSR 25 km/h over north end main line points at PORT LINCOLN", "No Signs Erected"],
    ),
    "11.2.4": (NORTH, "katherine", [line("proceed", "bp-2495")], ["Proceed to 2495BP"], [], []),
    "11.3 up to the work": (
        NORTH, "north-loop", [line("proceed", UR)], ["Proceed to UNION REEF"], [], [],
    ),
    "11.3 past the work": (
        NORTH, "katherine", [line("take_at", "katherine", road="main"), line("proceed", UR), GANG],
        [
            "Take main line at KATHERINE",
            "then proceed to UNION REEF",
            "Note Track Force Working on crossing loop at KATHERINE",
        ],
        [], [],
    ),
    "11.3 standing by the work": (
        NORTH, UR, [line("remain_on", UR, road="loop"), line("track_force", UR, road="main")],
        [
            "Remain on crossing loop at UNION REEF",
            "Note Track Force Working on main line at UNION REEF",
        ],
        [], [],
    ),
    "12.7 into the bunker": (
        EYRE, "edillilie",
        [line("proceed", "cummins"), line("take", road="siding"), line("report_clear")],
        ["Proceed to CUMMINS", "Take Bunker Siding", "Report when clear"],
        [
            line("passes", "cummins", train="2B22", loco="1601", time="10:55"),
            line("passes", "cummins", train="4C34", loco="905", time="12:10"),
        ],
        [
            "2B22 loco 1601 passes through CUMMINS at 1055 hrs",
            "4C34 loco 905 passes through CUMMINS at 1210 hrs",
        ],
    ),
    "12.7 past the bunker": (
        EYRE, "yeelanna", [line("proceed", PL)], ["Proceed to PORT LINCOLN"],
        [line("in_clear", "cummins", train="4C34", loco="905", road="siding")],
        ["Note 4C34 loco 905 working in clear on Bunker Siding at CUMMINS"],
    ),
}  # fmt: skip


@pytest.mark.parametrize("example", WORKED)
def test_each_worked_example_of_the_addendum_reaches_the_driver_in_order(example):
    layout, at, lines, words, notes, note_words = WORKED[example]
    away = ("coomunga", "wanilla") if layout == EYRE else ("south-loop", "bp-2495")
    others = [train(n, p, p, length_m=40) for n, p in zip(("2B22", "4C34"), away, strict=True)]
    run = start(train("1A11", at, at), *others, layout=layout)

    issue(run, {"number": 42, "location": at, "instructions": lines, "supporting": notes})

    (copy,) = console.view(run, "d1a11")["journey"]["crew"]["copies"]
    assert (copy["instructions"], copy["supporting"]) == (words, note_words)
    dictated = run.state.radio.calls[-1].words
    places = [dictated.index(said) for said in (*words, *note_words)]
    assert places == sorted(places)


def test_nil_is_said_and_the_space_is_left_empty():
    run = start(train("1A11", PL, "grantham"))

    issue(run, {"number": 3, "instructions": [line("proceed", "grantham")], "nil": "yes"})

    assert "Supporting information: Nil" in run.state.radio.calls[-1].words
    for _, form in papers_of(run.world, TrainAuthorityForm):
        assert dict(form.lines(run.world))["Supporting information"] == ""


def test_each_party_goes_by_its_own_copy_of_a_wrong_read_back():
    run = start(train("1A11", PL, "coomunga"))
    said = {"number": 3, "location": PL, "instructions": [line("proceed", "grantham")]}

    issue(run, said, said | {"instructions": [line("proceed", "coomunga")]})

    line_ = run.world.line
    assert run.state.trains["1A11"].bounds[1] == line_.locations["coomunga"].lo
    assert run.world.part(OrderRegister).movements["1A11"].end(line_) == "grantham"
    assert run.state.ledger.tallies["controller"].broken["AS-02"] == 1


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([], "at least one instruction"),
        ([line("cross", train="1A11")], "needs its loco"),
        ([line("fly")], "no kind of line 'fly'"),
        ([line("proceed", "adelaide")], "no location 'adelaide'"),
        ([line("proceed", "grantham"), line("take", road="siding")], "Grantham has no siding"),
        ([line("proceed", "coomunga"), line("proceed", "grantham")], "one direction"),
        ([line("report_clear")] * 13, "12"),
    ],
)
def test_what_describes_nothing_cannot_be_dictated(lines, cause):
    run = start(train("1A11", PL, "grantham"))

    assert cause in dictate(run, {"location": PL, "instructions": lines}).reason
    assert run.state.radio.calls == []


@pytest.mark.parametrize(
    ("setup", "cause"),
    [
        ({"date": "31/02/2026"}, "day-first"),
        ({"driver_only": ["9Z99"]}, "9Z99"),
        ({"shunts": [{"train": "1A11", "at": "grantham"}]}, "no siding"),
        ({"issued": [{"instructions": [line("proceed", "grantham")]}]}, "'number'"),
    ],
)
def test_a_plan_that_does_not_fit_is_refused(setup, cause):
    with pytest.raises(SpecError, match=cause):
        start(train("1A11", PL, "grantham"), **setup)


def test_nobody_is_shown_a_fault_before_looking():
    trains = train("1A11", PL, "coomunga"), train("2B22", 15, PL, "up")
    kinds = ("train_parts", "vehicle_defect", "secondary_channel_fails")
    faults = [{"kind": kind, "train": "2B22"} for kind in kinds]
    runs = start(*trains), start(*trains, faults=faults)

    for seat in ("controller", "d1a11"):
        sound, faulty = ([console.setting(r, seat), console.view(r, seat)] for r in runs)
        assert json.dumps(sound) == json.dumps(faulty)


def advised(run, movement):
    view = run.view("controller")
    authority = next_authority(view, run.world.part(OrderRegister).movements[movement])
    return authority and authority.text(view.line)[0]


@pytest.mark.parametrize(
    ("kms", "road", "words"),
    [
        ((30, 31), None, ["Proceed to COOMUNGA", "Take main line"]),
        ((2, 3), None, None),
        ((38.7, 39), "main", ["Proceed to WANILLA", "Take crossing loop"]),
        (
            (21.4, 21.7),
            "main",
            [
                "Proceed to COOMUNGA",
                "Take crossing loop",
                "then proceed to WANILLA",
                "Take main line",
            ],
        ),
    ],
)
def test_the_controller_keeps_a_train_out_of_closed_track(kms, road, words):
    run = start(train("1A11", PL, "wanilla"))
    run.state.board.areas["work"] = Area("work", "work", "Work", *map(from_km, kms), 0, road=road)

    assert advised(run, "1A11") == words


def test_a_convoy_is_given_an_authority_that_lists_each_machine():
    convoy = {"id": "TM01", "seat": "officer", "machines": ["TAMP1", "REG2"], "direction": "down"}
    officer = {"id": "officer", "role": "protection_officer", "location": "grantham"}
    convoys = [convoy | {"at": "grantham", "to": "wanilla"}]
    crew = Crew(start(seats=[officer], convoys=convoys))
    movement = crew.run.world.part(OrderRegister).movements["TM01"]
    movement.asked_at = 0

    crew.advance(MINUTE)

    ((_, form),) = papers_of(crew.run.world, TrainAuthorityForm, "officer")
    assert form.machines == ("TAMP1", "REG2")
    assert movement.end(crew.run.world.line) == "wanilla"


def test_bots_find_their_own_crosses_for_three_trains_with_no_plan():
    trains = (
        train("1A11", PL, "wanilla"),
        train("2B22", "coomunga", PL, "up"),
        train("4C34", "edillilie", "grantham", "up"),
    )
    outcome = headless.play(library.pack(scenario(*trains)), 1)
    result, issues = outcome.result(), outcome.run.world.part(OrderRegister).issues

    assert (result["completed"], result["breaches"], result["refused"]) == (True, [], [])
    crosses = {(one.holder, meet.train) for one in issues for meet in one.course.meets}
    assert crosses == {("1A11", "2B22"), ("2B22", "1A11"), ("1A11", "4C34"), ("4C34", "1A11")}


def test_a_train_whose_work_ends_at_a_cross_is_still_crossed():
    late = train("2B22", "coomunga", PL, "up") | {"work": [{"to": PL, "depart_min": 15}]}

    result = headless.play(library.pack(scenario(train("1A11", PL, "grantham"), late)), 1).result()

    assert (result["completed"], result["breaches"]) == (True, [])


@pytest.mark.parametrize(
    ("slip", "duty"), [("names_wrong_locomotive", "CX-01"), ("misaddresses_authority", "TA-05")]
)
def test_drivers_catch_the_controllers_slip_and_the_cross_is_still_made(slip, duty):
    document = scenario(train("1A11", PL, "coomunga"), train("2B22", "coomunga", PL, "up"))
    document["slips"] = [{"seat": "controller", "kind": slip}]

    result = headless.play(library.pack(document), 1).result()

    assert result["completed"]
    assert [(b["duty"], b["seat"], b["slip"]) for b in result["breaches"]] == [
        (duty, "controller", True)
    ]


def test_wagons_left_in_a_section_keep_both_trains_at_the_cross():
    trains = train("1A11", 4, "coomunga"), train("2B22", 12, PL, "up")
    issued = [
        {
            "number": number,
            "train": own,
            "location": origin,
            "instructions": [line("proceed", "grantham"), line("take", road=road), cross(other)],
        }
        for number, own, origin, road, other in (
            (1, "1A11", PL, "loop", "2B22"),
            (2, "2B22", "coomunga", "main", "1A11"),
        )
    ]
    faults = [{"kind": "train_parts", "train": "2B22"}]
    outcome = headless.play(library.pack(scenario(*trains, faults=faults, issued=issued)), 1)
    world = outcome.run.world

    assert (outcome.result()["completed"], outcome.result()["breaches"]) == (True, [])
    assert {one.yard(world.line, world.now).id for one in world.trains()} == {"grantham"}
    assert world.state.trains["2B22"].length == 255 * METRE
    assert world.state.board.sections["grantham-coomunga"].condition == "obstructed"


def test_a_misheard_authority_differs_in_the_line_to_take():
    said = TrainAuthority.read(
        {"location": PL, "instructions": [line("proceed", "grantham"), MAIN]}
    )
    track = start(train("1A11", PL, "grantham")).world.line

    assert said.misheard(track)["instructions"][1] == line("take", road="loop")


def test_no_rule_of_another_railway_is_in_force_under_train_orders():
    duties = library.shipped("cross-at-a-terminal").kit.duties

    assert {duty for duty in duties if duty[:2] in {"ST", "SG", "PS"}} == set()
    assert not {"AS-06", "AS-07", "CX-01"} & library.shipped("first-trip").kit.duties


def test_the_controller_sets_out_a_pass_for_a_train_that_leaves_ahead_of_an_earlier_one():
    sent = {"number": 1, "train": "1A11", "location": "port-lincoln"}
    sent["instructions"] = [line("proceed", "grantham"), line("take", road="main")]
    waiting = train("2B22", "grantham", "coomunga", road="loop")
    run = start(train("1A11", "port-lincoln", "coomunga"), waiting, issued=[sent])

    movement = run.world.part(OrderRegister).movements["1A11"]
    authority = next_authority(run.view("controller"), movement)

    assert [clause.kind for clause in authority.instructions][:3] == ["remain", "pass", "proceed"]
    assert authority.instructions[1].train == "2B22"
