import pytest
from django.conf import settings

from apps.accounts.models import Mail, Role
from apps.competency.tasks import remind


@pytest.fixture
def sweep(make_person, set_clock):
    """Sweep three times on a Sydney morning, and give the new mail."""
    make_person("Olga Office", Role.ADMINISTRATOR, email="office@example.org")

    def run(day):
        set_clock(f"{day}T00:30:00+10:00")
        before = list(Mail.objects.values_list("pk", flat=True))
        for _ in range(3):
            remind()
        return list(Mail.objects.exclude(pk__in=before).order_by("to"))

    return run


def test_each_stage_is_sent_once_to_worker_and_administrator(worker, give, sweep):
    give(worker("Jo O'Neil", email="jo@example.org"), "OTHR-DRIVER", "2023-09-01")
    days = ["06-01", "06-02", "07-31", "08-01", "08-23", "08-24", "08-31", "09-01", "09-02"]
    sent = {day: mail for day in days if (mail := sweep(f"2026-{day}"))}

    assert list(sent) == ["06-02", "08-01", "08-24", "09-01"]
    for mail in sent.values():
        assert [each.to for each in mail] == ["jo@example.org", "office@example.org"]
    assert [each.subject for each in sent["09-01"]] == [
        "Your OTHR-DRIVER competency has expired",
        "Jo O'Neil’s OTHR-DRIVER competency has expired",
    ]
    assert "Jo O'Neil: Safeworking as a Driver" in sent["06-02"][1].body
    assert "Valid through 31 Aug 2026" in sent["06-02"][0].body


def test_the_office_gets_one_message_and_a_worker_sees_nobody_else(worker, give, sweep):
    give(worker("Jo", email="jo@example.org"), "OTHR-DRIVER", "2023-06-05")
    give(worker("Volunteer"), "OTHR-DRIVER", "2023-06-05")
    theirs, office = sweep("2026-06-01")
    assert "Volunteer" not in theirs.body
    assert office.subject == "2 competencies need renewing"
    assert "has no email, so please pass it on" in office.body


def test_nothing_is_sent_about_what_no_longer_matters(worker, give, change, sweep):
    renewed = worker("Renewed")
    give(renewed, "OTHR-DRIVER", "2023-06-05")
    give(renewed, "OTHR-DRIVER", "2026-05-01")
    give(worker("Left", is_active=False), "OTHR-DRIVER", "2023-06-05")
    give(worker("Long Ago"), "OTHR-DRIVER", "2015-01-01")
    change(give(worker("Withdrawn"), "OTHR-DRIVER", "2023-06-05"), "withdrawn")
    assert sweep("2026-06-01") == []


def test_the_sweep_is_on_the_schedule():
    assert settings.CELERY_BEAT_SCHEDULE["remind"]["task"] == remind.name == "competency.remind"
