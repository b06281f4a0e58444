import csv
from datetime import date
from io import BytesIO, StringIO

import pytest
from openpyxl import load_workbook

from apps.accounts.models import Role
from apps.certificates.actions import reissue
from apps.competency.actions.assessments import record_decision
from tests.evidence import competent, played

pytestmark = pytest.mark.usefixtures("undrawn")


def columns(client, table, *names):
    text = client.get(f"/certificates/{table}.csv").content.decode("utf-8-sig")
    return [tuple(row[name] for name in names) for row in csv.DictReader(StringIO(text))]


def test_the_register_has_a_row_for_each_unit_with_its_outcome_code(
    client_for, issue, hold, learner, make_person, registrar, set_clock
):
    set_clock("2026-03-02T02:00Z")
    hold(learner, "TLIF0008", basis="prior_learning")
    issue(hold(learner, "TLIC3017"))
    reissue(issue(hold(make_person("=1+1 Sum", Role.TRAINEE))), "Lost", by=registrar)
    client = client_for(registrar)
    assert columns(client, "register", "Number", "Holder", "Code", "Outcome code", "Status") == [
        ("RANGES-2026-00001", "Lee Learner", "TLIC3017", "20", "Current"),
        ("RANGES-2026-00001", "Lee Learner", "TLIF0008", "51", "Current"),
        ("RANGES-2026-00002", "'=1+1 Sum", "OTHR-DRIVER", "20", "Replaced"),
        ("RANGES-2026-00003", "'=1+1 Sum", "OTHR-DRIVER", "20", "Current"),
    ]
    headings, *_, row = load_workbook(
        BytesIO(client.get("/certificates/register.xlsx").content)
    ).active
    last = {heading.value: cell for heading, cell in zip(headings, row, strict=True)}
    assert (last["Holder"].value, last["Holder"].data_type) == ("=1+1 Sum", "s")
    assert last["Valid through"].value.date() == date(2029, 3, 1)


def test_the_outcomes_include_those_that_earn_no_certificate(
    client_for, hold, learner, assessor, registrar, outsider
):
    failed = played(learner, suggested="not_yet_competent")
    record_decision(failed, assessor=assessor, outcome="not_yet_competent", feedback="Again.")
    competent(learner, assessor)
    hold(learner, "TLIC3017", basis="credit_transfer")
    assert columns(client_for(registrar), "outcomes", "USI", "Code", "Outcome code") == [
        (learner.usi, "OTHR-DRIVER", "30"),
        (learner.usi, "OTHR-DRIVER", "20"),
        (learner.usi, "TLIC3017", "60"),
    ]
    assert columns(client_for(outsider), "outcomes", "USI") == []
