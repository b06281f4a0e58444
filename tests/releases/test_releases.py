"""What each release stored must open whole. Its folder here was made by that release's own code."""

import json
import lzma
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from apps.scenarios import headless, logs
from tests.server import manage

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/facts.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def facts_of(release):
    return json.loads((release / "facts.json").read_text())


@each_release
def test_its_log_replays_to_the_same_events(release):
    result = headless.replay(logs.read(release / "log.yaml")).result()

    assert (result["digest"], result["refused"]) == (facts_of(release)["log_digest"], [])


@each_release
def test_its_database_opens_whole_and_its_drill_goes_on(release, tmp_path):
    facts = facts_of(release)
    with closing(sqlite3.connect(tmp_path / "trainstaff.sqlite3")) as database:
        database.executescript(lzma.decompress((release / "database.sql.xz").read_bytes()).decode())
    migrated = manage(tmp_path, "migrate")
    assert migrated.returncode == 0, migrated.stderr

    script = "from tests.releases.reader import report; print(report())"
    read = manage(tmp_path, "shell", "--no-imports", "-c", script, FACTS=json.dumps(facts))
    assert read.returncode == 0, read.stderr

    found = json.loads(read.stdout)
    for fact in ("certificate_sha256", "findings", "in_progress_ends_with"):
        assert found[fact] == facts[fact]
    assert "Staff ticket" in found["debrief"]
    assert "Safeworking as a Driver" in found["records"]
    assert "HILLS-2026-00001" in found["register"]
