"""Calls typed as they would be said."""

from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.engine import console
from apps.engine.kit.actions import Command, guess_blanks
from apps.engine.run import Run
from apps.engine.speech.spelling import as_time, spell
from apps.scenarios import library

SCENARIO = {
    "format": 1,
    "slug": "talking",
    "title": "Talking",
    "rulebook": "othr",
    "layout": "oberon",
    "starts": "14:00",
    "trains": [
        {"number": "5BG2", "length_m": 80, "at": "tarana", "direction": "down"},
        {"number": "6M22", "length_m": 80, "at": "oberon", "direction": "up"},
    ],
    "seats": [
        {"id": "controller", "role": "controller"},
        {"id": "driver", "role": "driver", "train": "5BG2"},
        {"id": "other", "role": "driver", "train": "6M22"},
        {"id": "signaller", "role": "signaller", "location": "tarana"},
        {"id": "operations_manager", "role": "operations_manager"},
    ],
}
PACK = library.pack(SCENARIO)
AUTHORITY = {
    "origin": "tarana",
    "to": "carlwood",
    "token": "staff",
    "road": "loop",
    "cross": "6M22",
    "not_before": "14:30",
}


@pytest.fixture
def run():
    return Run.start(PACK, 1)


def say(run, seat, **values):
    assert run.submit(Command(0, seat, "say", values)) is None


def questions(heard):
    return [question["text"] for question in heard["questions"]]


@pytest.mark.parametrize(
    ("words", "written"),
    [
        ("five bravo golf two", "5BG2"),
        ("six mike twenty two", "6M22"),
        ("six m double two", "6M22"),
        ("charlie whiskey eleven", "CW11"),
        ("two oh three point five", "203.5"),
        ("two hundred and three decimal five", "203.5"),
        ("two hundred and twenty one", "221"),
        ("fourteen thirty", "1430"),
        ("twenty three fifty five", "2355"),
        ("twenty oh five", "2005"),
        ("oh nine hundred", "0900"),
    ],
)
def test_spoken_numbers_and_letters(words, written):
    assert spell(words.split()) == written


def test_times():
    assert [as_time(n) for n in ("1430", "9:05", "0900", "2460", "14")] == [
        "14:30",
        "09:05",
        "09:00",
        None,
        None,
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Train Control, this is five bravo golf two. Departed Tarana, over",
        "control 5BG2 departed tarana",
        "5bg2 to Control: 5 B G 2 has left Tarana.",
    ],
)
def test_a_report_is_the_same_however_it_is_said(run, text):
    heard = console.hear(run, "driver", text)

    assert heard["questions"] == []
    assert heard["values"] == {
        "to": "controller",
        "caller": "driver",
        "phrase": "departed",
        "values": {"train": "5BG2", "location": "tarana"},
        "typed": text,
    }


def test_a_party_left_out_stays_left_out(run):
    heard = console.hear(run, "signaller", "Control, 5BG2 has departed Tarana")

    assert (heard["values"]["to"], heard["values"]["caller"]) == ("controller", None)
    assert heard["values"]["values"] == {"train": "5BG2", "location": "tarana"}


@pytest.mark.parametrize(
    ("text", "differences"),
    [
        (
            "Tarana to Carlwood, staff, loop, cross six mike two two, not before fourteen thirty",
            {},
        ),
        (
            "from Tarana to Carlwood, staff, take the loop, meet 6M22, don't leave before 14:30",
            {},
        ),
        (
            "Tarana to Carlwood on a staff ticket, loop, cross 6M22, not before 1430",
            {"token": "ticket"},
        ),
        (
            "Tarana to Carlwood, staff, loop, cross 6M22, not before fourteen thirteen",
            {"not_before": "14:13"},
        ),
        ("Tarana to Carlwood, staff, cross 6M22, not before 14:30", {"road": None}),
    ],
)
def test_a_read_back_is_compared_field_by_field(run, text, differences):
    say(run, "controller", to="driver", phrase="proceed", values=AUTHORITY)

    heard = console.hear(run, "driver", text, call=1)
    assert heard["questions"] == []
    assert run.submit(Command(0, "driver", heard["do"], heard["values"])) is None

    [call] = run.state.radio.open_calls()
    assert {
        k: call.read_back.get(k) for k, v in AUTHORITY.items() if call.read_back.get(k) != v
    } == differences


@pytest.mark.parametrize(
    ("text", "question"),
    [
        ("Tarana to Carlwood, loop", "Token: that was not heard."),
        ("Tarana to Carlwood with the staff, main, loop", "On arrival: which did you mean?"),
        (
            "Tarana to Carlwood, staff, cross six mike two three",
            "There is no train, signal or set of points 6M23 here.",
        ),
        (
            "Tarana to Carlwood, staff, cross 6M22 2",
            "There is no train, signal or set of points 6M222 here.",
        ),
        (
            "Tarana to Carlwood, not with the staff",
            "It is not plain what \N{LEFT SINGLE QUOTATION MARK}not’ applies to.",
        ),
        (
            "Tarana to Carlwood, staff, then Oberon",
            "It is not plain what Oberon has to do with this call.",
        ),
        ("Tarana to Carlwood, staff, not before 2575", "Do not depart before: which did you mean?"),
    ],
)
def test_it_asks_rather_than_guesses(run, text, question):
    say(run, "controller", to="driver", phrase="proceed", values=AUTHORITY)

    assert questions(console.hear(run, "driver", text, call=1)) == [question]


def test_roger_is_not_a_read_back(run):
    say(run, "controller", to="driver", phrase="remain")

    assert questions(console.hear(run, "driver", "Roger", call=1)) != []
    assert questions(console.hear(run, "driver", "Stop and remain standing", call=1)) == []


@pytest.mark.parametrize(
    ("text", "verdict"),
    [
        ("That is correct, out", "confirm"),
        ("not correct", "correct"),
        ("negative", "correct"),
        ("hmm", None),
    ],
)
def test_the_sender_answers_a_read_back(run, text, verdict):
    say(run, "controller", to="driver", phrase="remain")

    assert console.hear(run, "controller", text, call=1)["do"] == verdict


def test_anything_else_is_offered_as_plain_talk_and_logged(run):
    heard = console.hear(run, "driver", "Control, this is 5BG2, there are cattle by the line")
    assert questions(heard) == [
        "That is not a call that the railway acts on. Send it as plain talk?"
    ]

    say(run, "driver", **heard["values"])

    [said] = [record for record in run.take_records() if record.kind == "said"]
    assert said.text == "Train Control, this is 5BG2. There are cattle by the line. Over."


@pytest.mark.parametrize("name", sorted(PACK.kit.wordings))
def test_every_call_is_understood_from_its_own_words(run, name):
    kind, world, dice, tried = run.kit.phrases[name], run.world, Random(name), 0
    seat = kind.senders[0]
    to = next(other for other in ("controller", "driver") if other != seat)
    for _ in range(150):
        phrase = kind.read(guess_blanks(kind, world, dice))
        if phrase.nonsense(world):
            continue
        tried += 1
        text = (
            f"{world.call_sign(to)}, this is {world.call_sign(seat)}. {phrase.words(world)}. Over."
        )
        heard = console.hear(run, seat, text)
        # A driver who gives the number as the caller has given it.
        implied = {"train": "5BG2"} if name == "at_signal" else {}

        assert (questions(heard), heard["values"].get("phrase")) == ([], name), text
        assert heard["values"]["values"] == implied | phrase.filled(), text

    assert tried


@settings(max_examples=150, deadline=None)
@given(
    st.text(max_size=80)
    | st.lists(
        st.sampled_from(
            [
                "five",
                "bravo",
                "golf",
                "two",
                "hundred",
                "and",
                "point",
                "double",
                "a",
                "i",
                "to",
                "from",
                "proceed",
                "Tarana",
                "«",
                "»",
                ",",
                "14:30",
                "1.2.3",
                "not",
                "٣",
                "km",
                "arrived",
                "emergency",
                "control",
            ]
        ),
        max_size=14,
    ).map(" ".join)
)
def test_any_text_gets_a_command_or_a_question(text):
    run = Run.start(PACK, 1)
    for seat in ("driver", "controller"):
        heard = console.hear(run, seat, text)

        assert heard["do"] or heard["questions"]


@pytest.mark.parametrize(
    ("seat", "text", "to", "phrase"),
    [
        ("driver", "Control, five bravo golf two, ready to depart Tarana", "controller", "ready"),
        ("driver", "Control, 5BG2, departed Tarana at fourteen thirty", "controller", "departed"),
        ("driver", "Tarana, this is 5BG2, tango alpha five is at stop", "signaller", "at_signal"),
        (
            "driver",
            "control 5BG2 I have lost my Tarana Carlwood ticket",
            "controller",
            "token_trouble",
        ),
        ("signaller", "Control this is Tarana, 5BG2 departed Tarana", "controller", "departed"),
        (
            "driver",
            "Emergency emergency control this is 5BG2 derailed at 204 km",
            "controller",
            "emergency",
        ),
        ("controller", "5BG2 control come in on the main at Carlwood", "driver", "enter"),
        ("controller", "5BG2 control stop immediately", "driver", "remain"),
    ],
)
def test_everyday_wording_is_understood(run, seat, text, to, phrase):
    heard = console.hear(run, seat, text)

    assert questions(heard) == []
    assert [heard["values"][key] for key in ("to", "caller", "phrase")] == [to, seat, phrase]
