from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.accounts import audit
from apps.competency.actions import records
from apps.competency.eligibility import may_work
from apps.competency.models import Record
from tests.evidence import competent

TODAY = date(2026, 6, 1)


def test_a_renewal_is_a_new_record_and_the_old_one_stays(trainee, give):
    give(trainee, "OTHR-DRIVER", "2026-03-01")
    give(trainee, "OTHR-DRIVER", "2023-05-10")
    assert list(Record.objects.order_by("assessed_on").values_list("valid_through", "governs")) == [
        (date(2026, 5, 9), False),
        (date(2029, 2, 28), True),
    ]


def test_an_assessment_at_half_past_eight_in_sydney_has_sydneys_date(trainee, assessor, set_clock):
    set_clock("2026-06-30T22:30:00+00:00")
    record = competent(trainee, assessor)
    assert (record.assessed_on, record.valid_through) == (date(2026, 7, 1), date(2029, 6, 30))


def test_a_suspension_covers_its_days_and_is_audited(trainee, give, change):
    record = give(trainee, "OTHR-DRIVER")
    change(record, "suspended", "2026-03-01")
    change(record, "reinstated", "2026-04-01")

    days = [date(2026, 2, 28), date(2026, 3, 1), date(2026, 3, 31), date(2026, 4, 1)]
    assert [record.status_on(day) for day in days] == [
        "current",
        "suspended",
        "suspended",
        "current",
    ]
    assert [entry.action for entry in audit.entries_about(record)] == [
        "record.reinstated",
        "record.suspended",
        "record.granted",
    ]
    assert audit.verify(trainee.organisation).problems == []


def test_a_renewal_does_not_lift_a_suspension(trainee, give, change):
    change(give(trainee, "OTHR-DRIVER"), "suspended")
    renewal = give(trainee, "OTHR-DRIVER", "2026-05-20")
    assert (renewal.status, renewal.hold) == ("suspended", "suspended")
    change(renewal, "reinstated", "2026-06-01")
    assert may_work(trainee, "OTHR-DRIVER", TODAY).allowed


def test_a_later_assessment_stands_and_the_withdrawn_record_stays_so(trainee, give, change):
    old = give(trainee, "OTHR-DRIVER")
    change(old, "withdrawn")
    new = give(trainee, "OTHR-DRIVER", "2026-05-10")
    change(new, "suspended", "2026-05-11")
    change(new, "reinstated", "2026-05-12")
    assert (old.status, new.status) == ("withdrawn", "current")


def test_a_backdated_record_does_not_lift_a_withdrawal(trainee, give, change):
    change(give(trainee, "OTHR-DRIVER"), "withdrawn")
    found_later = give(trainee, "OTHR-DRIVER", "2026-01-01")
    assert found_later.status == "withdrawn"
    change(found_later, "reinstated", "2026-06-01")
    assert found_later.status == "current"


def test_annulling_a_renewal_puts_the_earlier_record_back(trainee, administrator, give):
    old = give(trainee, "OTHR-DRIVER", "2023-01-01")
    records.annul(give(trainee, "OTHR-DRIVER"), by=administrator, reason="Wrong person.")
    assert may_work(trainee, "OTHR-DRIVER", TODAY).own.record == old
    assert Record.objects.get(governs=True) == old


@pytest.mark.parametrize(
    ("kind", "options", "cause"),
    [
        ("suspended", {"on": "2026-05-02"}, "is suspended, so it cannot be suspended"),
        ("reinstated", {"on": "2026-04-30"}, "cannot be before 01/05/2026"),
        ("reinstated", {"on": "2026-06-02"}, "in the future"),
        ("withdrawn", {"reason": " "}, "Say why"),
    ],
)
def test_a_change_that_makes_no_sense_is_refused(trainee, give, change, kind, options, cause):
    record = give(trainee, "OTHR-DRIVER")
    change(record, "suspended")
    with pytest.raises(ValidationError, match=cause):
        change(record, kind, **options)
    assert record.changes.count() == 1


def test_who_may_change_a_record(administrator, assessor, trainee, outsider, give, change):
    record = give(administrator, "OTHR-DRIVER")
    for person in (trainee, outsider):
        with pytest.raises(PermissionDenied):
            change(record, "suspended", by=person)
    change(record, "suspended", by=assessor)
    with pytest.raises(PermissionDenied):
        change(record, "reinstated", by=assessor)
    with pytest.raises(ValidationError, match="Nobody reinstates themselves"):
        change(record, "reinstated", by=administrator)
