"""A broken file is refused with its name, the line and the cause."""

import pytest

from apps.scenarios import headless, library, logs
from apps.scenarios.documents import FileError

SCENARIO = """\
format: 1
slug: branch
title: A branch that we never shipped
rulebook: othr
starts: 09:30
layout:
  format: 1
  slug: branch
  name: Branch line
  line_kmh: 60
  turnout_kmh: 25
  sighting_m: 200
  signal_sighting_m: 600
  locations:
    - {id: alder, name: Alder, code: AL, km: 0.5, yard_m: 800, loop_m: 300, signals: semaphores}
    - {id: birch, name: Birch, code: BI, km: 5, yard_m: 500}
    - {id: cedar, name: Cedar, code: CE, km: 11, yard_m: 700, loop_m: 300}
    - {id: daisy, name: Daisy, code: DA, km: 15, yard_m: 600, loop_m: 200, signals: indicators}
    - {id: elder, name: Elder, code: EL, km: 22, yard_m: 800, loop_m: 300, signals: semaphores}
  sections:
    - {between: [alder, birch], colour: red, aperture: round}
    - {between: [birch, cedar], colour: green, aperture: square}
    - {between: [cedar, daisy], colour: red, aperture: round}
    - {between: [daisy, elder], colour: white, aperture: diamond}
vary:
  end: {one_of: [elder, daisy]}
time_limit_min: 240
trains:
  - {number: 1A11, length_m: 100, at: alder, direction: down, work: [{to: $end}]}
  - {number: 2B22, length_m: 150, at: elder, direction: up, work: [{to: alder}]}
staffs: {cedar-daisy: daisy, daisy-elder: elder}
seats:
  - {id: controller, role: controller}
  - {id: driver-1, role: driver, train: 1A11}
  - {id: driver-2, role: driver, train: 2B22, requires: [ST-01]}
faults:
  - {kind: signal_fails, signal: EL6}
goals:
  - {text: Down, train: 1A11}
  - {text: Up, train: 2B22}
"""


def refusal(path, read=library.from_file):
    with pytest.raises(FileError) as raised:
        read(path)
    return str(raised.value).removeprefix(str(path))


@pytest.fixture
def file(tmp_path):
    def write(content):
        path = tmp_path / "drill.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_rules_and_bots_hold_on_a_line_of_the_users_own(file, seed):
    result = headless.play(library.from_file(file(SCENARIO)), seed).result()

    assert (result["completed"], result["breaches"], result["refused"]) == (True, [], [])
    assert set(result["suggested"].values()) == {"competent"}


@pytest.mark.parametrize(
    "content",
    [
        SCENARIO.encode("utf-8-sig"),
        SCENARIO.encode("utf-16"),
        SCENARIO.replace("\n", "\r\n").encode(),
    ],
    ids=["byte order mark", "UTF-16", "CRLF"],
)
def test_a_file_saved_on_windows_reads_the_same(file, content):
    assert library.from_file(file(content)).documents == library.from_file(file(SCENARIO)).documents


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format: 1\nslug", "format: 2\nslug", "line 1: 'format': input should be 1"),
        ("title:", "titel:", "line 3: 'titel' is not a known key here"),
        (
            "rulebook: othr",
            "rulebook: gwr",
            "line 4: there is no rulebook 'gwr' (known: nsw, ora, othr)",
        ),
        ("starts: 09:30", "starts: 25:00", "line 5: 'starts'"),
        ("km: 11,", "km: 5.2,", "line 17: Cedar must begin at least 1500 m beyond Birch"),
        (
            "600, loop_m: 200",
            "300, loop_m: 200",
            "line 18: the yard at Daisy must be at least 400 m",
        ),
        ("colour: green", "colour: red", "line 22: neighbouring staffs must differ"),
        ("[elder, daisy]", "[elder, fir]", "line 29: there is no location 'fir'"),
        ("$end}", "$stop}", "line 29: '$stop' is not set under 'vary'"),
        ("length_m: 150", "length_m: long", "line 30: 'length_m': input should be a valid integer"),
        ("length_m: 150", "length_m: 301", "line 30: the train is longer than the 300 m road"),
        (
            "at: elder, direction: up",
            "at: alder, direction: down",
            "line 30: it would start on top of train 1A11",
        ),
        ("id: driver-2", "id: driver-1", "line 35: the id 'driver-1' is used twice"),
        ("[ST-01]", "[ST-99]", "line 35: there is no duty in force 'ST-99'"),
        ("signal: EL6", "signal: EL9", "line 37: There is no signal 'EL9' in this drill."),
        ("kind: signal_fails", "kind: flood", "line 37: there is no fault 'flood'"),
        ("text: Up, train: 2B22}", "text: Up, train: 2B22", "line 41: is not valid YAML"),
        ("goals:", "seats:", "line 38: the key 'seats' is given twice"),
        ("slug: branch\ntitle", "slug: !!python/name:os.system\ntitle", "line 2: uses a YAML tag"),
    ],
)
def test_a_broken_scenario_names_the_line_and_the_cause(file, old, new, message):
    assert old in SCENARIO
    assert refusal(file(SCENARIO.replace(old, new, 1))).startswith(f", {message}")


BOMB = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 30)
)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", ", line 1: should hold a set of keys and values"),
        ("#" * (1024 * 1024 + 1), ": is larger than the limit of 1 MB"),
        (BOMB, ", line 5: has aliases that repeat more than 20,000 values"),
        ("a: &a [*a]", ", line 1: has an alias that refers to itself"),
        ("a: " + "[" * 21 + "]" * 21, ", line 1: is nested more than 20 levels deep"),
        ("a: b\ntitle: Caf\xe9".encode("cp1252"), ", line 2: is not UTF-8 text. Save it as UTF-8"),
        ("a: b\nc: \x07", ", line 2: holds a control character, which YAML does not allow"),
    ],
    ids=["empty", "large", "bomb", "loop", "deep", "cp1252", "bell"],
)
def test_a_file_that_is_not_tame_data_is_refused(file, content, message):
    assert refusal(file(content)) == message


LOG = """\
format: 1
scenario: first-trip
commands:
  - {at: 5, seat: driver-1, do: change_ends}
  - {at: 9, seat: signaller-oberon, do: clip_points, points: OB11, on: true}
"""


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("first-trip", "last-trip", "line 2: there is no shipped scenario 'last-trip'"),
        ("driver-1", "guard", "line 4: there is no seat 'guard'"),
        ("change_ends", "fly", "line 4: there is no action 'fly'"),
        ("at: 9", "at: 4", "line 5: 4 s is earlier than the command before it"),
        ("points: OB11", "pints: OB11", "line 5: 'pints' is not a known key here"),
    ],
)
def test_a_broken_log_names_the_line_and_the_cause(file, old, new, message):
    assert refusal(file(LOG.replace(old, new)), logs.read).startswith(f", {message}")


def test_an_impossible_command_in_a_log_is_reported_and_changes_nothing(file):
    clean = headless.replay(logs.read(file(LOG))).result()
    extra = "  - {at: 12, seat: driver-1, do: couple}\n"

    result = headless.replay(logs.read(file(LOG + extra))).result()

    assert result["digest"] == clean["digest"]
    assert [refused["reason"] for refused in result["refused"]] == [
        "There is no disabled train standing within 50 m ahead."
    ]
