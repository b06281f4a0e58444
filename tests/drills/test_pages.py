import pytest
from django.utils.html import escape

from apps.accounts.models import Role
from apps.drills import demo, queries
from apps.drills.models import Drill, Edition
from apps.scenarios import library

START = "/drills/start/first-trip/"


@pytest.fixture
def client(client_for, trainee):
    return client_for(trainee)


def test_the_catalogue_offers_every_drill_and_each_has_a_start_page(client):
    page = client.get("/drills/").text
    assert page.count("Start here</span>") == 1
    assert "Patterned on Abermule, 1921" in page
    for pack in library.all_shipped():
        address = f"/drills/start/{pack.outline.slug}/"
        assert address in page
        start = client.get(address).text
        assert escape(pack.outline.summary) in start
        assert not [train for train in pack.outline.trains if train.number in start]
    assert client.get("/drills/start/no-such-drill/").status_code == 404


def test_the_catalogue_lists_only_ones_own_drills(client, client_for, assessor, start):
    running, finished = start(), start()
    demo.stand_in(finished, "driver-1")
    links = [f'"/drills/{running.pk}/"', f'"/drills/{finished.pk}/debrief/"']
    assert [link in client.get("/drills/").text for link in links] == [True, True]
    assert [link in client.get("/drills/past/").text for link in links] == [False, True]
    assert not [link for link in links if link in client_for(assessor).get("/drills/").text]
    assert Edition.objects.count() == 1


def test_starting_seats_the_person_and_opens_the_console(client, trainee):
    response = client.post(START, {"seat": "controller", "mode": "practice", "seed": 7})
    drill = Drill.objects.get()
    assert (drill.mode, drill.seed, response.url) == ("practice", 7, f"/drills/{drill.pk}/")
    assert dict(drill.seats.values_list("key", "person")) == {
        "driver-1": None,
        "controller": trainee.pk,
        "signaller-oberon": None,
    }
    assert f"/ws/drills/{drill.pk}/" in client.get(response.url).text


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"seat": "desk"}, "Choose one of the seats offered."),
        ({"seat": ""}, "Choose a seat."),
        ({"mode": "easy"}, "Choose guided, practice or assessment."),
        ({"seed": "seven"}, "Enter a whole number."),
        ({"seed": 10**30}, "less than or equal to"),
        ({"seed": 7, "mode": "assessment"}, "An assessment draws its own variation."),
    ],
)
def test_a_bad_choice_starts_nothing(client, change, cause):
    assert cause in client.post(START, {"seat": "driver-1", "mode": "guided"} | change).text
    assert not Drill.objects.exists()


def test_an_assessment_cannot_be_drawn_again_or_looked_into_while_it_runs(client):
    choice = {"seat": "driver-1", "mode": "assessment"}
    console = client.post(START, choice).url
    assert client.post(START, choice).url == console
    seed = str(Drill.objects.get().seed)
    assert seed not in client.get(console).text + client.get("/drills/").text
    assert [client.get(f"{console}{page}/").status_code for page in ("log", "debrief")] == [404] * 2


def test_the_console_and_the_log_are_for_those_entitled(
    start, client_for, trainee, assessor, administrator, outsider, make_person
):
    drill = start()
    people = [trainee, assessor, administrator, make_person("Cal Mate", Role.TRAINEE), outsider]

    def statuses(page):
        return [client_for(p).get(f"/drills/{drill.pk}/{page}").status_code for p in people]

    assert statuses("") == [200, 403, 403, 403, 404]
    assert statuses("log/") == [404] * 5
    demo.stand_in(drill, "driver-1")
    assert statuses("log/") == [200, 200, 200, 403, 404]
    assert client_for(trainee).get(f"/drills/{drill.pk}/").url == f"/drills/{drill.pk}/debrief/"
    download = client_for(trainee).get(f"/drills/{drill.pk}/log/")
    assert download.text == queries.log_file(drill)
    assert download["Content-Disposition"].startswith('attachment; filename="first-trip-')
