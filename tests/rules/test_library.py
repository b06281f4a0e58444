import base64
from xml.etree import ElementTree

import pytest
from django.urls import reverse

from apps.rules import catalogue, glossary, lessons, search, shelf
from apps.rules.explanations import explanations
from apps.rules.pictures import KINDS, pictures


def found(query):
    return [duty.id for duty in search.find(query, catalogue.duties().values())]


def listed(client, **query):
    groups = client.get(reverse("rules:library"), query).context["groups"]
    return {duty.id for _, duties in groups for duty in duties}


def test_every_duty_from_a_document_is_explained_and_taught():
    documented = {duty.id for duty in catalogue.duties().values() if not duty.is_assumed}
    taught = {duty.id for lesson in lessons.lessons().values() for duty in lesson.duties}

    assert documented - set(explanations()) == set()
    assert documented - taught == set()


def test_every_lesson_belongs_to_a_rulebook():
    shelved = lessons.lessons()

    assert all(lesson.rulebooks for lesson in shelved.values())
    assert shelved["the-staff"].rulebooks == ["othr"]
    assert shelved["held-at-a-signal"].rulebooks == ["nsw", "othr"]


def test_each_drawing_is_indexed_and_keeps_its_name_to_itself():
    assert {path.stem for path in (shelf.folder() / "pictures").iterdir()} == set(pictures())
    for name, picture in pictures().items():
        drawing = base64.b64decode(picture.src.partition(",")[2]).decode()
        tags = {part.tag.partition("}")[2] for part in ElementTree.fromstring(drawing).iter()}

        assert tags <= {"svg", "rect", "circle", "ellipse", "path", "text"}, name
        assert name not in drawing
        assert picture.kind in KINDS
        assert set(picture.duties) <= set(explanations())


@pytest.mark.parametrize("query", ["ST-04", "st 4", " st04 "])
def test_search_by_id(query):
    assert found(query) == ["ST-04"]


def test_search_by_words_puts_a_duty_that_says_them_first():
    assert found("blue covers") == ["ST-24"]
    assert found("sighting the staff")[0] == "ST-04"
    assert found("blue covers zebra") == []


def test_search_by_heading():
    assert set(found("OTSG 608 instruction signs")) >= {"SG-03"}
    assert all(duty.startswith("SG-") for duty in found("OTSG 608 instruction signs"))


@pytest.mark.parametrize(
    ("query", "duties"),
    [
        ("3.4(b)", ["CP-02"]),
        ("3.4.2.3", ["CP-05", "CP-06"]),
        ("clause 3.4.2.5 controller", ["CP-07"]),
        ("3.4", [f"CP-0{n}" for n in range(1, 8)]),
        ("3.40", []),
    ],
)
def test_search_by_clause(query, duties):
    assert found(query) == duties


def test_the_longest_term_wins():
    terms = glossary.used_in("Hand the pilot staff to the drivers, under a TOA.")

    assert [term.name for term in terms] == ["Pilot staff", "Track Occupancy Authority (TOA)"]


def test_the_list_narrows_by_rulebook_and_role(client_for, trainee):
    client = client_for(trainee)
    narrowed = listed(client, rulebook="othr", role="controller")

    assert listed(client) == set(catalogue.duties())
    assert {"ST-06", "AS-01", "ST-33"} <= narrowed
    assert not {"ST-01", "CP-01"} & narrowed


def test_a_bad_filter_is_explained(client_for, trainee):
    reply = client_for(trainee).get(reverse("rules:library"), {"rulebook": "mars", "q": "x" * 201})

    assert "mars is not one of the available choices" in reply.text
    assert "at most 200 characters" in reply.text


def test_a_duty_page_says_whose_words_are_whose(client_for, trainee):
    client, duty = client_for(trainee), catalogue.duties()["ST-02"]
    page = client.get(reverse("rules:duty", args=["ST-02"])).text

    assert explanations()["ST-02"].why in page
    assert duty.reference in page
    assert "It is read as needing all three" in page
    assert "Trainstaff’s, not a rule document’s" in page
    assert reverse("study:example", args=["ST-02", "broken"]) in page
    assert reverse("drills:start", args=["first-trip"]) in page
    assert "standing in for NSG 608" in client.get(reverse("rules:duty", args=["SG-01"])).text
    assert "is assumed practice" in client.get(reverse("rules:duty", args=["AS-01"])).text


def test_a_duty_that_no_drill_checks_offers_nothing_to_watch(client_for, trainee):
    page = client_for(trainee).get(reverse("rules:duty", args=["ST-33"])).text

    assert "Watch it" not in page
    assert pictures()["train-staff"].src in page


@pytest.mark.parametrize(
    "address",
    ["duties/ZZ-99/", "lessons/nothing/", "duties/ST-04/nothing/", "duties/ST-33/kept/"],
)
def test_what_is_not_there_is_not_found(client_for, trainee, address):
    assert client_for(trainee).get(f"/rules/{address}").status_code == 404
