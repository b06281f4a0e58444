"""Every worked example, replayed and held to what the rule document says of it."""

from pathlib import Path

import pytest
import yaml
from django.conf import settings

from apps.rules import catalogue
from apps.scenarios import coverage, headless, logs

FOLDER = settings.FIXTURES_DIR / "examples"
NAMES = sorted(f"{path.parent.name}/{path.stem}" for path in FOLDER.glob("*/*.yaml"))
EXPECTED = {
    name: found
    for path in (Path(__file__).parent / "examples").glob("*.yaml")
    for name, found in yaml.safe_load(path.read_text()).items()
}
ENGINE_DUTIES = [duty.id for duty in catalogue.duties().values() if duty.check == "engine"]


def replay(name):
    return headless.replay(logs.read(FOLDER / f"{name}.yaml")).result()


@pytest.mark.parametrize("duty", ENGINE_DUTIES)
def test_each_duty_has_both_examples(duty):
    assert coverage.example(duty, "kept").is_file()
    assert coverage.example(duty, "broken").is_file()


def test_every_expectation_has_its_example():
    assert set(EXPECTED) <= set(NAMES)


@pytest.mark.parametrize("name", [name for name in NAMES if "/kept" in name])
def test_lawful_play_is_never_marked(name):
    result = replay(name)

    assert (result["breaches"], result["incidents"], result["refused"]) == ([], [], [])
    if name.endswith("/kept") or name not in EXPECTED:
        assert name.split("/")[0] in result["kept"]


@pytest.mark.parametrize("name", [name for name in NAMES if "/kept" not in name])
def test_a_breach_is_charged_to_the_seat_that_owed_it(name):
    result = replay(name)
    found = [f"{breach['duty']} {breach['seat']}" for breach in result["breaches"]]
    found += [f"incident {incident['kind']}" for incident in result["incidents"]]

    assert result["refused"] == []
    assert found == EXPECTED[name]
    assert name.split("/")[0] in {breach["duty"] for breach in result["breaches"]}
