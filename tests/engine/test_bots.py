"""The shipped drills, played by bots alone and around people who help or hinder.

TRAINSTAFF_SEEDS=20 runs every check on every seat, over that many seeds. Without it, the four
checks of a single seat are dealt round the seats in turn, so that CI stays within its time.
"""

import os

import pytest

from apps.engine.units import MINUTE
from apps.scenarios import headless, library
from tests.engine.people import play_as_person

DEEP = int(os.environ.get("TRAINSTAFF_SEEDS", "0"))
SLUGS = library.slugs()
SEATS = [(slug, seat.id) for slug in SLUGS for seat in library.shipped(slug).outline.seats]


def seeds():
    return range(1, (DEEP or 1) + 1)


def seats(turn):
    return SEATS if DEEP else SEATS[turn::4]


def unscripted(result, besides=None):
    return [b for b in result["breaches"] if not b["slip"] and b["seat"] != besides]


@pytest.mark.parametrize("slug", SLUGS)
def test_every_alternative_of_a_drill_fits_its_line(slug):
    pack = library.shipped(slug)

    pack.check()

    assert pack.outline.slug == slug


@pytest.mark.parametrize("slug", SLUGS)
def test_bots_finish_cleanly_and_exercise_what_the_drill_lists(slug):
    pack, kept, digests = library.shipped(slug), set(), []
    for seed in range(1, max(DEEP, 8) + 1):
        if seed > (DEEP or 2) and set(pack.outline.exercises) <= kept:
            break
        result = headless.play(pack, seed).result()
        slipped = {breach["seat"] for breach in result["breaches"]}

        assert result["completed"], seed
        assert (unscripted(result), result["incidents"], result["refused"]) == ([], [], [])
        assert {v for seat, v in result["suggested"].items() if seat not in slipped} == {
            "competent"
        }
        kept |= set(result["kept"])
        digests.append(result["digest"])

    assert set(pack.outline.exercises) <= kept
    assert len(digests) == len(set(digests))


@pytest.mark.parametrize(
    ("slug", "seat", "manner"),
    [(*seat, manner) for turn, manner in enumerate(["idle", "random"]) for seat in seats(turn)],
)
def test_an_idle_or_random_seat_is_not_competent_and_gets_no_bot_charged(slug, seat, manner):
    for seed in seeds():
        result = headless.play(library.shipped(slug), seed, **{manner: [seat]}).result()

        assert result["suggested"][seat] != "competent", seed
        assert unscripted(result, besides=seat) == [], seed


@pytest.mark.parametrize(("slug", "seat"), seats(2))
def test_a_slow_person_who_follows_the_coach_is_competent(slug, seat):
    for seed in seeds():
        result = play_as_person(library.shipped(slug), seed, seat).result()

        assert result["completed"], seed
        assert (unscripted(result), result["refused"]) == ([], []), seed
        assert result["suggested"][seat] == "competent", seed


@pytest.mark.parametrize(("slug", "seat"), seats(3))
def test_bots_stay_lawful_around_a_person_who_fumbles(slug, seat):
    for seed in seeds():
        result = play_as_person(library.shipped(slug), seed, seat, waywardness=0.25).result()

        assert unscripted(result, besides=seat) == [], seed


@pytest.mark.parametrize(
    "slug", ["wrong-staff", "ticket-without-staff", "starting-signal-without-token"]
)
def test_the_trap_comes_on_some_seeds_only_and_is_caught(slug):
    results = [headless.play(library.shipped(slug), seed).result() for seed in range(1, 9)]

    assert {bool(result["breaches"]) for result in results} == {True, False}
    assert {result["suggested"]["driver-1"] for result in results} == {"competent"}


def test_the_running_day_goes_past_midnight():
    run = headless.play(library.shipped("full-running-day"), 1).run

    assert run.world.scenario.clock_start < 24 * 60 * MINUTE
    assert run.world.scenario.clock_start + run.state.work_done_at > 24 * 60 * MINUTE
