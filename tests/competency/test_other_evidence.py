import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.accounts.models import Role
from apps.competency import uploads
from apps.competency.models import Evidence
from tests.competency.assessing import PDF, UNIT, observe, page, sit, upload

FORM = {"title": "At Oberon", "dated": "2020-03-02"}
SCORES = {"score": 18, "out_of": 20, "pass_mark": 16}


def test_a_checklist_keeps_only_what_was_seen(client_for, trainee, assessor):
    marks = {"mark-tokens": "met", "mark-driving": "not_met", "mark-points": "unseen"}
    client_for(assessor).post(f"{page(trainee)}checklist/", {**FORM, **marks, "notes": "Too fast."})
    item = Evidence.objects.get()
    assert [(mark["key"], mark["met"]) for mark in item.marks] == [
        ("tokens", True),
        ("driving", False),
    ]
    assert item.satisfactory is False


@pytest.mark.parametrize(
    ("kind", "form", "cause"),
    [
        ("checklist", {}, "at least one criterion"),
        ("checklist", {"mark-tokens": "not_met"}, "Say what you saw"),
        ("test", {**SCORES, "score": 21}, "more than the 20 marks"),
        ("test", {**SCORES, "dated": "2999-01-01"}, "in the future"),
        ("upload", {"file": SimpleUploadedFile("a.pdf", b"<html>")}, "not a PDF, JPEG or PNG"),
    ],
)
def test_bad_evidence_is_refused_with_its_cause(client_for, trainee, assessor, kind, form, cause):
    text = client_for(assessor).post(f"{page(trainee)}{kind}/", {**FORM, **form}).text
    assert (cause in text, "At Oberon" in text, Evidence.objects.count()) == (True, True, 0)


def test_nobody_vouches_for_themselves(assessor):
    for act in (
        lambda: sit(assessor, assessor, 20),
        lambda: observe(assessor, assessor, {"tokens": True}),
        lambda: upload(assessor, assessor, shows=["tokens"]),
    ):
        with pytest.raises(PermissionDenied):
            act()


def test_an_upload_is_served_only_to_those_entitled(
    client_for, trainee, assessor, administrator, outsider, make_person
):
    file = SimpleUploadedFile("Māui’s logbook.html", PDF)
    client_for(trainee).post("/assessments/prior-learning/", {**FORM, "code": UNIT, "file": file})
    item = Evidence.objects.get()
    people = [trainee, assessor, administrator, make_person("Kim Other", Role.TRAINEE), outsider]
    replies = [client_for(person).get(f"/assessments/files/{item.pk}/") for person in people]
    assert [reply.status_code for reply in replies] == [200, 200, 200, 404, 404]
    assert (replies[0].getvalue(), replies[0]["Content-Type"]) == (PDF, "application/pdf")
    assert replies[0]["Content-Disposition"].startswith("attachment")
    assert item.file_name == "Māui’s logbook.pdf"
    assert page(trainee, UNIT) in client_for(assessor).get("/assessments/").text


def test_uploads_are_limited_in_size_and_number(trainee):
    limit = uploads.LIMIT_MB * 1024 * 1024
    with pytest.raises(ValidationError, match="limit of 10 MB"):
        upload(trainee, trainee, content=PDF.ljust(limit + 1))
    assert upload(trainee, trainee, content=PDF.ljust(limit)).file_size == limit
    for extra in range(uploads.MOST_WAITING - 1):
        upload(trainee, trainee, content=PDF + b" " * extra)
    with pytest.raises(ValidationError, match="This file is already waiting"):
        upload(trainee, trainee)
    with pytest.raises(ValidationError, match="which is the limit"):
        upload(trainee, trainee, content=PDF + b"more")
