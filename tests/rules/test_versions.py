import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from django_scopes import scope

from apps.accounts import audit
from apps.competency.queries import rubrics
from apps.competency.queries.competencies import catalogue_of
from apps.rules import actions, catalogue, figures, queries, shelf, versions
from apps.scenarios import library
from tests.versioning import drafted, issued


def states(organisation):
    return [issue.state for issue in queries.history(organisation, "othr")]


def test_a_figure_is_offered_only_if_it_bears_on_a_duty():
    listed = shelf.read(shelf.folder() / "figures.yaml")

    assert figures.of("othr")["permissive_extra_s"].duties == ("ST-10", "SG-12")
    assert not set(listed["pacing"]) & set(figures.of("othr"))


def test_an_unlisted_figure_bears_on_every_duty_of_its_system(monkeypatch):
    monkeypatch.setattr(shelf, "read", lambda path: {"pacing": [], "figures": {}})
    figure = figures.of.__wrapped__("othr")["permissive_extra_s"]

    assert (figure.label, figure.unit) == ("Permissive extra", "s")
    assert {"SG-01", "SG-12"} <= set(figure.duties)
    assert "ST-01" not in figure.duties


def test_a_version_holds_only_what_differs_and_is_audited(administrator):
    version = issued(administrator, off=["ST-13"], permissive_extra_s=90, signal_expected_s=120)

    assert version.figures == {"permissive_extra_s": 90}
    assert [change.text for change in queries.changes_made_by(version)] == [
        "Extra wait at a permissive signal: 90 s, where it was 60 s.",
        "ST-13 is switched off.",
    ]
    assert audit.entries()[0].action == "rulebook.version_issued"


def test_a_version_waits_for_its_day_in_the_organisations_own_time(
    organisation, administrator, set_clock
):
    set_clock("2027-03-01T00:00+11:00")
    first = issued(administrator, off=["ST-13"])
    second = issued(administrator, off=["ST-31"], in_days=2)

    set_clock("2027-03-02T23:59+11:00")
    assert versions.in_force(organisation) == {"othr": first}
    assert states(organisation) == ["To come", "In force"]
    set_clock("2027-03-03T00:00+11:00")
    assert versions.in_force(organisation) == {"othr": second}
    assert states(organisation) == ["In force", "Replaced"]


def test_a_later_version_overtakes_one_still_to_come(organisation, administrator, set_clock):
    set_clock("2027-03-01T00:00+11:00")
    issued(administrator, off=["ST-13"], in_days=30)
    undoing = issued(administrator)
    assert states(organisation) == ["In force", "Replaced"]

    set_clock("2028-01-01T00:00+11:00")
    assert versions.in_force(organisation) == {"othr": undoing}


@pytest.mark.parametrize(
    ("terms", "cause"),
    [
        ({}, "changes nothing"),
        ({"off": ["ST-13"], "in_days": -1}, "cannot be backdated"),
        ({"off": ["CP-01"]}, "has no CP-01"),
        ({"walking_kmh": 9}, "has no walking_kmh"),
        ({"permissive_extra_s": 601}, "from 6 to 600 s"),
        ({"permissive_extra_s": float("nan")}, "from 6 to 600 s"),
    ],
)
def test_a_version_that_makes_no_sense_is_refused(administrator, terms, cause):
    with pytest.raises(ValidationError, match=cause):
        drafted(administrator, **terms)


def test_two_drafts_cannot_take_one_number(administrator):
    late = drafted(administrator, off=["ST-31"])
    issued(administrator, off=["ST-13"])

    with pytest.raises(ValidationError, match="just been issued"):
        actions.issue_version(late)


def test_a_version_binds_one_rulebook_of_one_organisation(
    organisation, other_organisation, administrator
):
    issued(administrator, off=["SG-05", "ST-33"])

    def lacking(of, rulebook):
        with scope(organisation=of):
            in_force = {duty.id for duty in versions.duties_in_force(of, rulebook)}
        return set(catalogue.duties_of(rulebook)) - in_force

    assert lacking(organisation, "othr") == {"SG-05", "ST-33"}
    assert lacking(organisation, "nsw") == lacking(other_organisation, "othr") == set()


def test_every_shipped_drill_starts_with_every_duty_switched_off(administrator):
    bare = {
        slug: drafted(administrator, rulebook=slug, off=book["duties"])
        for slug, book in catalogue.rulebooks().items()
    }
    for pack in library.all_shipped():
        local = versions.applied(pack, bare[pack.rulebook.slug])
        local.check()

        assert not local.outline.exercises
        assert not any(seat.requires for seat in local.outline.seats)


def test_a_requirement_that_varies_goes_and_the_rest_of_the_seed_stays(administrator):
    pack = library.shipped("failed-absolute-signal")
    local = versions.applied(pack, drafted(administrator, off=["SG-01"]))

    for seed in range(4):
        was, now = pack.scenario(seed), local.scenario(seed)
        assert now.seats[0].requires == was.seats[0].requires[1:]
        assert (now.seats[1:], now.trains, now.faults) == (was.seats[1:], was.trains, was.faults)


def test_a_rubric_no_longer_asks_for_what_is_switched_off(organisation, administrator):
    def criteria():
        rubric = rubrics.current(organisation, catalogue_of(organisation)["OTHR-DRIVER"])
        return {found.key: [duty.id for duty in found.duties] for found in rubric.criteria}

    before = criteria()
    issued(administrator, off=[*before["recording"], "ST-01"])

    assert "recording" not in criteria()
    assert criteria()["tokens"] == before["tokens"][1:]


def test_the_library_shows_what_the_organisation_has_changed(client_for, administrator, trainee):
    issued(administrator, off=["ST-13"], permissive_extra_s=90)

    def page(name, *arguments):
        return client_for(trainee).get(reverse(name, args=arguments)).text

    assert "has switched this duty off" in page("rules:duty", "ST-13")
    assert "permissive signal is 90 s" in page("rules:duty", "SG-12")
    assert "permissive signal is 90 s" in page("rules:lesson", "held-at-a-signal")
    assert "version differs on this duty" in page("study:example", "SG-12", "kept")
    assert page("rules:library").count("Switched off") == 1
    assert "ST-13 is switched off." in page("rules:rulebooks")
