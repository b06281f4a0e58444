from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.accounts import audit
from apps.accounts.models import Employer
from apps.competency.models import Record, Supervision, Training
from apps.competency.queries.competencies import catalogue_of
from apps.competency.views import reports
from tests.competency.records.printed import text_of

COURSE = {
    "title": "Refresher",
    "provider": "Hills College",
    "started_on": "2026-02-02",
    "finished_on": "2026-02-03",
    "hours": "13.5",
    "retraining_due": "2027-02-01",
}
STATEMENT = {"network": "Oberon Tarana Heritage Railway", "on": "2026-06-01"}


@pytest.fixture
def office(client_for, administrator):
    return client_for(administrator)


def test_a_trainee_reads_only_their_own(client_for, trainee, worker, give):
    own, other = give(trainee, "OTHR-DRIVER", "2023-07-01"), give(worker("Al"), "OTHR-DRIVER")
    client = client_for(trainee)
    assert "Renew Safeworking as a Driver" in client.get("/records/").text
    for record, status in ((own, 200), (other, 404)):
        theirs = f"workers/{record.person_id}"
        for page in (record.pk, f"{theirs}/regulation-30", f"{theirs}/may-work"):
            assert client.get(f"/records/{page}/").status_code == status
    asked = client.get("/records/may-work/", {"who": "Al", "competency": "OTHR-DRIVER"})
    assert asked.context["answer"].person == trainee
    client.post(
        f"/records/{own.pk}/", {"kind": "annulled", "effective_on": "2026-06-01", "reason": "x"}
    )
    assert Record.objects.filter(annulled_on=None).count() == 2


def test_another_organisations_ids_are_not_found(client_for, outsider, office, trainee, give):
    record = give(trainee, "OTHR-DRIVER")
    office.post(f"/records/workers/{trainee.pk}/training/", COURSE)
    pages = ["", "may-work/", "regulation-30/", "enter/", "training/", "supervision/"]
    paths = [f"workers/{trainee.pk}/{page}" for page in pages]
    paths += [f"{record.pk}/", f"training/{Training.objects.get().pk}/remove/"]
    client = client_for(outsider)
    assert {client.post(f"/records/{path}").status_code for path in paths} == {404}


def test_asking_finds_the_person_or_says_why_not(office, worker, give):
    give(worker("Al Ash", worker_id="1"), "OTHR-DRIVER")
    worker("Al Ash", worker_id="12")

    def ask(who):
        return office.get("/records/may-work/", {"who": who, "competency": "OTHR-DRIVER"}).text

    assert "Several people match" in ask("Al Ash")
    assert "Nobody here matches" in ask("Zed")
    assert "Through 9 Jan 2028" in ask("al ash 1")
    assert "(OTHR-DRIVER) is not held" in ask("12")


def test_the_office_enters_suspends_and_annuls_a_record(office, trainee):
    entry = {
        "competency": "ORA-TERRITORY",
        "route": "North",
        "basis": "prior_learning",
        "assessed_on": "2025-02-01",
        "assessor_name": "Pat",
    }
    path = f"/records/workers/{trainee.pk}/enter/"
    assert "Territory knowledge" in office.post(path, entry, follow=True).text
    assert "already has this record" in office.post(path, entry).text
    record = Record.objects.get()
    for kind, status in (("suspended", "suspended"), ("annulled", "withdrawn")):
        posted = {"kind": kind, "effective_on": "2026-06-01", "reason": "<b>Why</b>"}
        page = office.post(f"/records/{record.pk}/", posted, follow=True)
        assert page.context["record"].status == status
        assert "&lt;b&gt;Why" in page.text


def test_the_office_arranges_and_stops_supervision(office, trainee, worker, give):
    give(worker("Mo Mentor"), "OTHR-DRIVER")
    days = {"starts_on": "2026-06-01", "ends_on": "2026-07-01"}
    posted = {"competency": "OTHR-DRIVER", "supervisor": "Mo", **days}
    page = office.post(f"/records/workers/{trainee.pk}/supervision/", posted, follow=True)
    assert "Only under supervision" in page.text
    page = office.post(f"/records/supervision/{Supervision.objects.get().pk}/stop/", follow=True)
    assert "Only under supervision" not in page.text
    assert [e.action for e in audit.entries()[:2]] == [
        "supervision.stopped",
        "supervision.arranged",
    ]


def test_the_office_keeps_the_catalogue(office, organisation):
    guard = {"code": "guard", "title": "Guard", "kind": "network", "network": "Hills"}
    assert "GUARD" in office.post("/records/competencies/new/", guard, follow=True).text
    office.post("/records/competencies/GUARD/", guard | {"requires": ["TLIF0020"], "retired": "on"})
    saved = catalogue_of(organisation)["GUARD"]
    assert (saved.requires, saved.retired) == (("TLIF0020",), True)
    circle = office.post("/records/competencies/TLIF0020/", {"title": "T", "requires": ["GUARD"]})
    assert "round in a circle" in circle.text
    periods = {"years": 2, "expiring_days": 60}
    assert (
        "lasts 2 years" in office.post("/records/competencies/periods/", periods, follow=True).text
    )


def test_an_import_is_previewed_before_it_is_saved(office, worker):
    worker("Jo", email="jo@example.org")
    rows = b"email,competency,assessed on,assessor\njo@example.org,OTHR-DRIVER,10/5/2024,Pat"
    preview = office.post("/records/import/", {"file": SimpleUploadedFile("r.csv", rows)})
    assert "9 May 2027" in preview.text
    assert not Record.objects.exists()
    office.post("/records/import/", {"upload": preview.context["upload"].pk})
    assert Record.objects.get().valid_through == date(2027, 5, 9)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("finished_on", "2026-02-01"),
        ("hours", "49"),
        ("hours", "0"),
        ("retraining_due", "2026-01-01"),
    ],
)
def test_impossible_training_is_refused(office, trainee, field, value):
    page = office.post(f"/records/workers/{trainee.pk}/training/", COURSE | {field: value})
    assert list(page.context["form"].errors) == [field]


def test_the_regulation_30_record_has_what_the_regulation_lists(office, worker, give):
    person = worker("Łucja Tāne", health_review_on=date(2027, 3, 4))
    give(person, "OTHR-DRIVER", "2022-02-01", assessor_qualifications="TAE40116", provider="Hills")
    give(person, "OTHR-DRIVER")
    give(person, "TLIF0020")
    office.post(f"/records/workers/{person.pk}/training/", COURSE)
    path = f"/records/workers/{person.pk}/regulation-30/"
    assert [day for _, day in office.get(path).context["assessments"]] == [None, date(2025, 1, 10)]
    text = text_of(office.get(path, {"format": "pdf"}).content)
    facts = [
        "Łucja Tāne",
        "4 Mar 2027",
        "31 Jan 2025",
        "TAE40116",
        "TLIF0020",
        "13.5",
        "1 Feb 2027",
    ]
    assert [fact for fact in facts if fact not in text] == []

    office.post(f"/records/training/{Training.objects.get().pk}/remove/")
    assert (Training.objects.count(), audit.entries()[0].action) == (0, "training.removed")


def test_the_statement_covers_all_of_one_employers_workers(organisation, office, worker, give):
    hills = Employer.objects.create(organisation=organisation, name="Hills")
    give(worker("Al Ash", employer=hills), "OTHR-DRIVER")
    give(worker("Bo Birch", employer=hills), "OTHR-DRIVER", "2020-01-01")
    give(worker("Cy Cedar", employer=hills), "NSW-DRIVER")
    give(worker("Di Elsewhere"), "OTHR-DRIVER")

    def get(**more):
        return office.get("/records/statement/", STATEMENT | {"employer": hills.pk} | more)

    rows = [line.split(",") for line in get(format="csv").text.splitlines()[1:]]
    assert [(row[0], row[7]) for row in rows] == [
        ("Al Ash", "May work"),
        ("Bo Birch", "May not work"),
        ("Cy Cedar", "Holds none"),
    ]
    for text in (get().text, text_of(get(format="pdf").content)):
        assert "31/12/2022" in text
        assert "Cy Cedar" in text
        assert "Elsewhere" not in text


def test_a_pdf_past_the_limit_is_refused(office, trainee, give, monkeypatch):
    give(trainee, "OTHR-DRIVER")
    monkeypatch.setattr(reports, "PDF_ROWS", 0)
    page = office.get("/records/report/", {"on": "2026-06-01", "format": "pdf"}, follow=True)
    assert "Choose Excel instead" in page.text
