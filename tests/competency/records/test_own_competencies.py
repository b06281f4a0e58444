from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django_scopes import scope

from apps.competency.actions import competencies
from apps.competency.catalogue import competency_for, prerequisites
from apps.competency.eligibility import may_work
from apps.competency.queries.competencies import catalogue_of

ROLES = {
    "othr": ["driver", "controller", "signaller", "protection_officer", "operations_manager"],
    "nsw": ["controller", "signaller", "handsignaller", "driver"],
    "ora": ["driver", "controller", "protection_officer", "shunter"],
}


@pytest.fixture
def define(administrator):
    def make(code, **fields):
        competencies.define(code, by=administrator, **{"title": "T", "network": "Hills"} | fields)

    return make


def test_every_role_of_every_rulebook_has_a_competency():
    for rulebook, roles in ROLES.items():
        for role in roles:
            code = f"{rulebook}-{role}".upper().replace("_", "-")
            assert competency_for(rulebook, role).code == code


@pytest.mark.parametrize(
    ("code", "parts"),
    [
        ("ORA-PROTECTION-OFFICER", []),
        ("ORA-SHUNTER", ["ROLLING-STOCK"]),
        ("ORA-CREW", ["ROLLING-STOCK", "ROUTE-PROTOCOLS"]),
        ("ORA-DRIVER", ["ROLLING-STOCK", "ROUTE-PROTOCOLS", "LOCOMOTIVE", "ROUTE-KNOWLEDGE"]),
        ("ORA-CONTROLLER", ["TERRITORY", "CONTROL-PROTOCOLS", "EMERGENCY"]),
    ],
)
def test_the_addendums_chains(organisation, code, parts):
    found = {entry.code for entry in prerequisites(catalogue_of(organisation), code)}
    assert found == {f"ORA-{part}" for part in ["SAFEWORKING", "CODE", "ADDENDUM", *parts]}


def test_an_organisations_own_is_its_alone(other_organisation, trainee, define, give):
    define("hills-guard", requires=["TLIF0020"], longest_years=1)
    assert give(trainee, "HILLS-GUARD", "2026-01-01").valid_through == date(2026, 12, 31)
    assert may_work(trainee, "HILLS-GUARD", date(2026, 6, 1)).standing[0] == "lapsed"
    with scope(organisation=other_organisation):
        assert "HILLS-GUARD" not in catalogue_of(other_organisation)


def test_prerequisites_cannot_form_a_circle(administrator, define):
    define("A", requires=["OTHR-DRIVER"])
    define("B", requires=["A"])
    with pytest.raises(ValidationError, match="OTHR-DRIVER requires B requires A"):
        competencies.edit("OTHR-DRIVER", by=administrator, requires=["B"])
    assert catalogue_of(administrator.organisation)["OTHR-DRIVER"].requires == ()


@pytest.mark.parametrize(
    ("code", "fields", "cause"),
    [
        ("othr-driver", {}, "already a competency"),
        ("A B", {}, "letters, digits and hyphens"),
        ("A", {"requires": ["A"]}, "circle"),
        ("A", {"requires": ["Z"]}, "Z, which is not a competency"),
        ("A", {"network": ""}, "Name the railway"),
        ("A", {"kind": "unit"}, "has no network"),
    ],
)
def test_a_bad_definition_is_refused(define, code, fields, cause):
    with pytest.raises(ValidationError, match=cause):
        define(code, **fields)


def test_the_addendums_demands_cannot_be_edited_away(administrator):
    with pytest.raises(ValidationError, match="requires ORA-ROLLING-STOCK"):
        competencies.edit("ORA-SHUNTER", by=administrator, requires=["ORA-SAFEWORKING"])
    with pytest.raises(ValidationError, match="cannot be changed"):
        competencies.edit("ORA-SHUNTER", by=administrator, longest_years=5)


def test_editing_a_unit_leaves_old_records_as_they_were(administrator, trainee, give):
    old = give(trainee, "TLIC3017")
    for title in ("Shunt", "Shunt wagons"):
        competencies.edit("TLIC3017", by=administrator, title=title)
    old.refresh_from_db()
    new = give(trainee, "TLIC3017", "2026-01-01")
    assert (old.title, new.title) == ("Shunt rolling stock", "Shunt wagons")


def test_an_organisation_sets_both_periods(administrator, trainee, give):
    old = give(trainee, "OTHR-DRIVER", "2023-07-01")
    competencies.set_periods(by=administrator, years=5, expiring_days=14)
    assert (old.valid_through, old.status) == (date(2026, 6, 30), "current")
    assert give(trainee, "NSW-DRIVER").valid_through == date(2030, 1, 9)
    assert give(trainee, "ORA-DRIVER").valid_through == date(2028, 1, 9)
