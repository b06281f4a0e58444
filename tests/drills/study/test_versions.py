"""A rulebook's versions, as drills and assessments meet them."""

from django.urls import reverse

from apps.drills import actions, editions, rooms
from apps.drills.study import outdated, trial
from apps.rules import catalogue, figures, versions
from apps.rules.models import Version
from apps.scenarios import headless, library
from tests.drills.recorded import recorded
from tests.evidence import played
from tests.versioning import drafted, issued

ISSUE = "/rules/rulebooks/othr/issue/"


def assessed(person, duty, **drill):
    seat = played(person, **drill)
    seat.findings.update(duty=duty)
    return seat.drill


def listed(organisation):
    return {row.person: list(row.duties) for row in outdated.people(organisation, "othr")}


def filled(organisation, **more):
    shipped = {f"figure_{name}": figure.shipped for name, figure in figures.of("othr").items()}
    return {"effective_on": organisation.today(), "note": "Local practice.", **shipped, **more}


def test_new_drills_use_the_version_and_earlier_ones_keep_theirs(administrator, trainee):
    pack = library.shipped("first-trip")
    earlier = actions.start_drill(trainee, pack, seat="driver-1", mode="practice")
    version = issued(administrator, off=["ST-13"], permissive_extra_s=90)
    alone = actions.start_drill(trainee, pack, seat="driver-1", mode="practice")
    shared = rooms.open_room(trainee, pack, mode="practice")

    def terms(drill):
        book = editions.pack_of(drill.edition).rulebook
        return book.version, book.figures["permissive_extra_s"], "ST-13" in book.duties

    assert terms(earlier) == ("2019-01-01", 60, True)
    assert terms(alone) == terms(shared) == (version.label, 90, False)


def test_a_drill_that_required_a_duty_is_passed_without_it(administrator, trainee, client_for):
    pack = library.shipped("first-trip")
    required = pack.outline.seats[0].requires[0]
    version = issued(administrator, off=[required])
    drill = recorded(trainee, "first-trip", "driver-1")
    result = headless.play(versions.applied(pack, version), 1).result()

    assert set(result["suggested"].values()) == {"competent"}
    assert not drill.findings.filter(duty=required).exists()
    assert version.label in client_for(trainee).get(f"/drills/{drill.pk}/debrief/").text


def test_a_version_is_reviewed_and_then_issued_once(organisation, administrator, client_for):
    client, form = client_for(administrator), filled(organisation, switched_off=["SG-18"])

    review = client.post(ISSUE, form).text
    assert "SG-18 is switched off." in review
    assert "put none of them out of reach" in review
    assert 'value="SG-18" checked' in client.post(ISSUE, form | {"amend": ""}).text
    assert not Version.objects.exists()

    assert client.post(ISSUE, form | {"issue": "1"}).url == reverse("rules:rulebooks")
    assert "changes nothing" in client.post(ISSUE, form | {"issue": "1"}).text
    assert Version.objects.get().switched_off == ["SG-18"]


def test_a_bad_figure_is_refused_and_the_form_kept(organisation, administrator, client_for):
    form = filled(organisation, figure_permissive_extra_s="0", switched_off=["SG-18"], issue="1")
    page = client_for(administrator).post(ISSUE, form).text

    assert "greater than or equal to 6" in page
    assert 'value="SG-18" checked' in page
    assert not Version.objects.exists()


def test_the_bots_warn_of_a_drill_put_out_of_reach(administrator, monkeypatch):
    monkeypatch.setattr(library, "all_shipped", lambda: [library.shipped("first-trip")])
    tried = trial.try_out(drafted(administrator, off=catalogue.duties_of("othr")))

    assert [trouble for _, trouble in tried.troubles] == [
        "Nothing that this seat did counts towards a goal."
    ]


def test_who_was_assessed_on_a_duty_that_a_figure_bears_on(
    organisation, administrator, assessor, trainee, make_person
):
    assessed(trainee, "SG-12")
    assessed(assessor, "ST-01")
    assessed(administrator, "SG-12", mode="practice")
    assessed(make_person("Abe Abandoner", "trainee"), "SG-12", status="abandoned")
    issued(administrator, permissive_extra_s=90, in_days=1)
    assert listed(organisation) == {}

    issued(administrator, permissive_extra_s=90)
    assert listed(organisation) == {trainee: ["SG-12"]}

    assessed(trainee, "ST-01")
    assert listed(organisation) == {trainee: ["SG-12"]}
    assessed(trainee, "SG-12")
    assert listed(organisation) == {}


def test_a_figure_that_is_put_back_is_no_change(organisation, administrator, trainee):
    assessed(trainee, "SG-12")
    issued(administrator, permissive_extra_s=90)
    issued(administrator)

    assert listed(organisation) == {}


def test_a_duty_back_in_force_lists_those_of_its_role_who_were_spared_it(
    organisation, administrator, assessor, trainee
):
    issued(administrator, off=["ST-04"])
    assessed(trainee, "ST-01")
    assessed(assessor, "ST-06", role="controller")
    issued(administrator)

    assert listed(organisation) == {trainee: ["ST-04"]}


def test_a_refresher_is_offered_on_what_is_still_in_force(
    administrator, assessor, trainee, client_for
):
    assessed(trainee, "SG-12")
    assessed(assessor, "ST-13")
    issued(administrator, off=["ST-13"], permissive_extra_s=90)
    client = client_for(administrator)
    page = client.get("/rules/rulebooks/othr/changed/").context

    assert [(row.person, bool(link)) for row, link in page["rows"]] == [
        (assessor, False),
        (trainee, True),
    ]
    form = client.get(page["refresher"]).context["form"]
    assert (form["duty"].value(), form["person"].value()) == (["SG-12"], [str(trainee.pk)])
