import io
import json

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from apps.accounts import audit
from apps.accounts.models import Employer
from apps.competency.actions.records import annul
from apps.competency.models import Record
from tests.competency.records.printed import text_of

HEADER = "email,competency,assessed on,assessor\n"
CLEAN = HEADER + "jo@example.org,OTHR-DRIVER,2024-05-10,Renée Paper\n"


@pytest.fixture
def jo(worker):
    return worker("=Jo Nguyễn", email="jo@example.org", worker_id="7")


@pytest.fixture
def load(tmp_path, jo):
    def run(content, *flags):
        path, out = tmp_path / "records.csv", io.StringIO()
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        try:
            call_command("import_records", path, "--org=ranges", "--json", *flags, stdout=out)
        except CommandError:
            assert json.loads(out.getvalue())["errors"]
        return json.loads(out.getvalue())

    return run


def report(*flags):
    out = io.StringIO()
    call_command("competency_report", "--org=ranges", *flags, stdout=out)
    return out.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.replace(",", ";").encode("cp1252"),
        (
            "Register\n\nAssessed By,Notes,Date Assessed,E-mail,Competency Code\n"
            " Renée Paper ,x,10 May 24,JO@example.org,othr driver\n"
        ),
        "Worker ID,Competency,Date,Assessor\n7,OTHR-DRIVER,10/5/2024,Renée Paper\n",
    ],
)
def test_an_offices_file_gives_the_same_record_as_a_clean_one(load, content):
    assert load(content) == {
        "records": [
            {
                "email": "jo@example.org",
                "worker_id": "7",
                "competency": "OTHR-DRIVER",
                "route": None,
                "assessed_on": "2024-05-10",
                "valid_through": "2027-05-09",
                "assessor": "Renée Paper",
                "new": True,
            }
        ],
        "errors": [],
    }
    assert Record.objects.count() == 1


def test_a_dry_run_and_a_second_import_change_nothing(load, administrator):
    load(CLEAN, "--dry-run")
    assert not Record.objects.exists()
    load(CLEAN)
    entries = audit.entries().count()
    assert load(CLEAN)["records"][0]["new"] is False
    assert audit.entries().count() == entries
    annul(Record.objects.get(), by=administrator, reason="Wrong person.")
    load(CLEAN)
    assert Record.objects.count() == 1


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("no@example.org,OTHR-DRIVER,1/1/2025,P", "Nobody has the email “no@example.org”"),
        (",OTHR-DRIVER,1/1/2025,P", "Give an email or a worker ID"),
        ("jo@example.org,OTHR-DRIVR,1/1/2025,P", "Is it OTHR-DRIVER?"),
        ("jo@example.org,Safeworking as a Driver,1/1/2025,P", "OTHR-DRIVER or NSW-DRIVER"),
        ("jo@example.org,OTHR-DRIVER,31/2/2025,P", "Assessed on: “31/2/2025” is not a day"),
        ("jo@example.org,OTHR-DRIVER,2/6/26,P", "02/06/2026 is in the future"),
        ("jo@example.org,OTHR-DRIVER,,", "Assessed on: It is blank. Assessor: It is blank."),
        ("jo@example.org,OTHR-DRIVER,10/5/2024,P", "Row 2 gives this assessment’s assessor"),
        (f"jo@example.org,OTHR-DRIVER,1/1/2025,{'P' * 201}", "at most 200 characters"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_saved(load, row, cause):
    (error,) = load(f"{CLEAN}{row}\n")["errors"]
    assert error["row"] == 3
    assert cause in error["message"]
    assert not Record.objects.exists()


def test_a_failed_assessment_is_not_imported_as_a_competency(load):
    rows = "email,competency,date,assessor,result\njo@example.org,OTHR-DRIVER,1/1/2025,P,NYC"
    assert "“NYC” is not a pass" in load(rows)["errors"][0]["message"]


def test_a_shared_worker_id_needs_the_employer(organisation, load, worker):
    freight = Employer.objects.create(organisation=organisation, name="Freight")
    other = worker("Al", worker_id="7", employer=freight)
    rows = "worker id,competency,date,assessor,employer\n7,OTHR-DRIVER,1/1/2025,P,"
    assert "Give the employer" in load(rows)["errors"][0]["message"]
    load(rows + "freight")
    assert Record.objects.get().person == other


@pytest.mark.parametrize(
    ("on", "expected"),
    [
        ("2021-05-09", []),
        ("2024-02-08", [("2021-05-10", "2024-05-09", "current")]),
        ("2024-02-09", [("2021-05-10", "2024-05-09", "expiring")]),
        ("2024-05-10", [("2021-05-10", "2024-05-09", "expired")]),
        ("2025-01-10", [("2025-01-10", "2028-01-09", "current")]),
        ("1/5/2026", [("2025-01-10", "2028-01-09", "suspended")]),
    ],
)
def test_the_report_gives_the_governing_records_own_status(jo, give, change, on, expected):
    give(jo, "ORA-DRIVER", "2021-05-10")
    change(give(jo, "ORA-DRIVER"), "suspended")
    rows = json.loads(report("--format=json", f"--on={on}"))
    assert [(r["assessed_on"], r["valid_through"], r["status"]) for r in rows] == expected
    assert all((r["email"], r["competency"]) == ("jo@example.org", "ORA-DRIVER") for r in rows)


def test_report_files_show_names_as_text(jo, give, tmp_path):
    give(jo, "OTHR-DRIVER")
    assert report("--format=csv").splitlines()[1].startswith("'=Jo Nguyễn,7,")
    report("--format=xlsx", f"--out={tmp_path}/r.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "r.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=Jo Nguyễn", "s")
    report("--format=pdf", f"--out={tmp_path}/r.pdf")
    assert "=Jo Nguyễn" in text_of((tmp_path / "r.pdf").read_bytes())


@pytest.mark.parametrize(
    ("flag", "cause"),
    [("--on=soon", "--on: “soon” is not a date"), ("--out=.", "cannot be written")],
)
def test_the_report_names_a_bad_option(organisation, flag, cause):
    with pytest.raises(CommandError, match=cause):
        report("--format=json", flag)
