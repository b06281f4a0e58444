import threading
from datetime import timedelta

import pytest
from django.utils import timezone

from apps.accounts.models import ClassGroup, Role
from apps.certificates import actions, document, queries
from apps.certificates.models import Batch, Certificate

pytestmark = pytest.mark.usefixtures("undrawn")


def finish_batches():
    for thread in threading.enumerate():
        if thread.name == "certificates":
            thread.join()


@pytest.fixture
def records(hold, make_person):
    return [hold(make_person(f"{name} Worker", Role.TRAINEE)) for name in ("Al", "Bo", "Cy")]


@pytest.mark.django_db(transaction=True)
def test_a_class_is_issued_in_the_background_and_a_bad_record_is_reported(
    client_for, registrar, records, hold, trainee, monkeypatch
):
    hold(trainee, "TLIC3017")
    group = ClassGroup.objects.create(organisation=registrar.organisation, name="Spring")
    group.members.set([trainee, records[0].person, records[1].person])
    go, client = threading.Event(), client_for(registrar)
    monkeypatch.setattr(document, "draw", lambda *_: go.wait(60) and b"pdf")

    page = client.post("/certificates/batches/", {"group": group.pk, "entered": "yes"}, follow=True)
    go.set()
    assert 'max="3" value="0"' in page.text
    assert "hx-trigger" in page.text
    finish_batches()

    page = client.get(page.request["PATH_INFO"])
    assert "2 issued, 1 not issued" in page.text
    assert "Tess Trainee has no USI" in page.text
    assert "hx-trigger" not in page.text
    assert [c.holder_name for c in queries.register()] == ["Bo Worker", "Al Worker"]


def test_a_crash_on_one_record_spares_the_rest_and_a_rerun_adds_nothing(
    registrar, records, monkeypatch
):
    def draw(certificate, *_):
        if certificate.holder_name == "Bo Worker":
            raise RuntimeError("Out of ink")
        return b"pdf"

    monkeypatch.setattr(document, "draw", draw)
    batch = actions.queue_batch([record.pk for record in records], "All", by=registrar)
    for _ in range(2):
        actions.work_batch(str(batch.pk))
    assert queries.progress(batch) == queries.Progress(total=3, issued=2, refused=1)
    assert [c.serial for c in queries.register()] == [2, 1]


@pytest.mark.django_db(transaction=True)
def test_the_sweep_takes_up_a_batch_only_once_its_worker_is_lost(registrar, records):
    actions.queue_batch([record.pk for record in records], "All", by=registrar)
    now, issued = timezone.now(), []
    for idle in (timedelta(0), timedelta(minutes=5)):
        Batch.objects.update(requested_at=now - timedelta(hours=1), worked_at=now - idle)
        actions.resume_batches()
        finish_batches()
        issued.append(Certificate.objects.count())
    assert issued == [0, 3]


def test_an_empty_batch_or_another_organisations_class_is_refused(client_for, registrar, outsider):
    group = ClassGroup.objects.create(organisation=registrar.organisation, name="Spring")
    ask = {"path": "/certificates/batches/", "data": {"group": group.pk}, "follow": True}
    assert "Nothing there is waiting" in client_for(registrar).post(**ask).text
    assert client_for(outsider).post(**ask).status_code == 404
    assert not Batch.objects.exists()
