from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.accounts.models import ClassGroup, Employer
from apps.competency.actions import training
from apps.competency.queries.matrix import expiring
from config.benchmark.matrix import add_workers


@pytest.fixture
def matrix(client_for, assessor):
    client = client_for(assessor)
    return lambda **filters: client.get("/records/matrix/", filters).context


@pytest.fixture
def roster(organisation, worker, give, qualify, change, assessor):
    """Each person is named for their standing."""
    current = worker("current")
    give(current, "OTHR-DRIVER", "2023-07-01")
    give(current, "OTHR-DRIVER", "2023-09-01")
    give(worker("expiring"), "OTHR-DRIVER", "2023-08-31")
    give(worker("expired"), "OTHR-DRIVER", "2023-06-01")
    give(worker("left", is_active=False), "OTHR-DRIVER", "2023-08-31")
    for kind in ("suspended", "withdrawn"):
        change(give(worker(kind), "OTHR-DRIVER", "2023-08-01"), kind)
    qualify(worker("lapsed"), "ORA-SHUNTER", without=["ORA-CODE"])
    give(worker("barred", health_review_on=date(2026, 5, 31)), "NSW-DRIVER", "2023-12-25")
    days = {"starts_on": date(2026, 6, 1), "ends_on": date(2026, 6, 1)}
    training.supervise(worker("supervised"), "OTHR-DRIVER", by=assessor, supervisor=current, **days)


def names(page):
    return [person.name for person, _ in page["rows"]]


@pytest.mark.usefixtures("roster")
def test_the_cells_and_the_filters_agree(organisation, matrix):
    page = matrix()
    assert [c.code for c in page["columns"]] == ["OTHR-DRIVER", "NSW-DRIVER", "ORA-SHUNTER"]
    assert len(page["rows"]) == 8
    for person, answers in page["rows"]:
        assert {answer.standing[0] for answer in answers} == {person.name, "none"}
        show = {"show": "OTHR-DRIVER"} if person.name == "current" else {}
        assert names(matrix(status=person.name, **show)) == [person.name]
    assert names(matrix(status="none", show="OTHR-DRIVER")) == ["barred", "lapsed", "supervised"]
    assert names(matrix(show="One Rail Australia")) == ["lapsed"]
    assert [record.person.name for record in expiring(organisation)] == ["expiring"]


@pytest.mark.usefixtures("roster")
def test_the_chart_counts_what_will_run_out_and_leads_to_whom(matrix):
    def counts(**filters):
        return {m.first.month: m.count for m in matrix(**filters)["months"] if m.count}

    assert counts() == {8: 2, 12: 1}
    assert counts(show="NSW network") == counts(q="barred") == {12: 1}
    assert names(matrix(month="2026-08")) == ["current", "expiring"]


def test_the_lapsed_filter_sees_routes_that_do_not_match(matrix, worker, give, qualify):
    qualify(worker("Whole"), "ORA-DRIVER")
    split, by_route = worker("Split"), ["ORA-ROUTE-KNOWLEDGE", "ORA-ROUTE-PROTOCOLS"]
    qualify(split, "ORA-DRIVER", without=by_route)
    for code, route in zip(by_route, ["North", "South"], strict=True):
        give(split, code, route=route)
    assert names(matrix(status="lapsed")) == ["Split"]


def test_filters_by_employer_class_and_name(organisation, matrix, worker):
    freight = Employer.objects.create(organisation=organisation, name="Freight")
    group = ClassGroup.objects.create(organisation=organisation, name="June")
    group.members.add(worker("Al Ash", employer=freight), worker("Bo Birch", worker_id="W9"))
    worker("Cy Cedar", employer=freight)
    assert names(matrix(employer=freight.pk)) == ["Al Ash", "Cy Cedar"]
    assert names(matrix(employer=freight.pk, group=group.pk)) == ["Al Ash"]
    assert names(matrix(q="w9 bo")) == ["Bo Birch"]
    bad = matrix(employer="x", month="9999-12", status="?", page="z")
    assert (len(names(bad)), set(bad["form"].errors)) == (3, {"employer", "month", "status"})


def test_more_workers_take_no_more_queries(organisation, matrix):
    counts = []
    for numbers in (range(5), range(5, 200)):
        add_workers(organisation, numbers)
        with CaptureQueriesContext(connection) as queries:
            shown = len(matrix()["rows"])
        counts.append(len(queries))
    assert (shown, counts[1]) == (50, counts[0])
