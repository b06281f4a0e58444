import hashlib
import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command

from apps.certificates.actions import reissue
from apps.competency.actions import evidence
from apps.competency.actions.assessments import record_decision
from apps.competency.queries.competencies import catalogue_of
from apps.drills.actions import start_drill
from apps.drills.demo import stand_in
from apps.scenarios.library import shipped
from tests.certifying import picture

pytestmark = pytest.mark.usefixtures("undrawn")


@pytest.fixture
def open_pack(client_for, registrar):
    def fetch(certificate):
        reply = client_for(registrar).get(f"/certificates/{certificate.pk}/audit-pack.zip")
        return ZipFile(BytesIO(reply.getvalue()))

    return fetch


def test_the_pack_holds_the_evidence_and_its_log_replays(
    open_pack, issue, learner, assessor, registrar, tmp_path, capsys
):
    run = start_drill(learner, shipped("first-trip"), seat="driver-1", mode="assessment", seed=1)
    stand_in(run, "driver-1")
    seat = run.seats.get(key="driver-1")
    scan, driver = picture().read(), catalogue_of(learner.organisation)["OTHR-DRIVER"]
    common = {"by": assessor, "dated": learner.organisation.today()}
    evidence.upload(
        learner, driver, title="Logbook", file=SimpleUploadedFile("Log book.png", scan), **common
    )
    evidence.record_test(learner, driver, title="Rules", score=9, out_of=10, pass_mark=8, **common)
    decision = record_decision(seat, assessor=assessor, outcome="competent", feedback="<b>Good</b>")
    certificate = reissue(issue(decision.record), "Lost", by=registrar)
    pack = open_pack(certificate)

    manifest = json.loads(pack.read("manifest.json"))
    assert (manifest["format"], manifest["certificate"]["number"]) == (1, certificate.number)
    assert {file["path"]: file["sha256"] for file in manifest["files"]} == {
        name: hashlib.sha256(pack.read(name)).hexdigest()
        for name in pack.namelist()
        if name != "manifest.json"
    }
    assert pack.read(f"{certificate.number}.pdf") == certificate.pdf

    (record,) = json.loads(pack.read("evidence.json"))["records"]
    (decided,) = record["decisions"]
    assert (decided["national_outcome"], decided["rubric_version"]) == ("20", 1)
    assert "met" in {criterion["standing"] for criterion in decided["criteria"]}
    upload, test = decided["other_evidence"]
    assert (pack.read(upload["file"]), test["score"]) == (scan, 9)
    assert "&lt;b&gt;Good" in pack.read("index.html").decode()

    (drill,) = decided["drills"]
    call_command("replay", pack.extract(drill["log"], tmp_path), "--json")
    (replayed,) = json.loads(capsys.readouterr().out)
    assert (replayed["digest"], replayed["completed"]) == (drill["digest"], True)

    assert [entry["action"] for entry in json.loads(pack.read("audit-trail.json"))["entries"]] == [
        "evidence.recorded",
        "evidence.recorded",
        "decision.signed",
        "record.granted",
        "certificate.issued",
        "certificate.issued",
        "certificate.replaced",
    ]


def test_the_pack_admits_when_the_evidence_is_on_paper(open_pack, issue, hold, trainee):
    pack = open_pack(issue(hold(trainee)))
    assert json.loads(pack.read("evidence.json"))["records"][0]["decisions"] == []
    assert "Its evidence is not held in Trainstaff" in pack.read("index.html").decode()
