"""What one row of a roster says, before it is compared with who is already here."""

import re
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Final

from django.core.exceptions import ValidationError

from apps.accounts import details
from apps.accounts.models import ClassGroup, Employer, UsiExemption
from apps.accounts.tables import Column, Row, Table


def _column(key: str, label: str, aliases: str, example: str, group: str = "") -> Column:
    return Column(key, label, tuple(aliases.split(", ")), group=group, example=example)


COLUMNS: Final = (
    _column(
        "given_name",
        "Given name",
        "First name, Forename, Given names, First names, Given, First, Christian name",
        "Alex",
        "name",
    ),
    _column("family_name", "Family name", "Surname, Last name, Family, Last", "Example", "name"),
    _column(
        "full_name",
        "Name",
        "Full name, Worker name, Employee name, Student name, Volunteer name",
        "Example, Alex",
        "name",
    ),
    _column(
        "email",
        "Email",
        "Email address, Work email, Contact email, Mail, Email addr",
        "alex@example.org",
        "identity",
    ),
    _column(
        "worker_id",
        "Worker ID",
        "Employee number, Staff ID, Member number, Worker number, Employee ID, Staff number, "
        "Member ID, Membership number, Payroll number, Payroll ID, Volunteer ID, Volunteer number",
        "EH-101",
        "identity",
    ),
    _column("employer", "Employer", "Company, Railway, Employer name", "Example Heritage Railway"),
    _column("date_of_birth", "Date of birth", "DOB, Birth date, Born, Birthday", "25/12/1979"),
    _column("usi", "USI", "Unique Student Identifier, USI number, USI code", "BNGH7C75FN"),
    _column("usi_exemption", "USI exemption", "Exemption code, USI exemption code", "INDIV"),
    _column(
        "riw_number",
        "RIW number",
        "RIW, RIW card, Rail Industry Worker number, RIW card number, RIW ID",
        "00-000101",
    ),
    _column("health_category", "Health category", "Medical category, Health cat, Medical cat", "1"),
    _column(
        "health_review_on",
        "Health review date",
        "Medical due, Health review, Medical expiry, Medical review date, Health review due",
        "30/06/2030",
    ),
    _column("classes", "Classes", "Class, Cohort, Class name", "Drivers; Guards"),
)
_LABELS: Final = {column.key: column.label for column in COLUMNS}
_GROUP_NAMES: Final = {
    "employer": Employer._meta.get_field("name"),
    "classes": ClassGroup._meta.get_field("name"),
}
_ADDRESS: Final = re.compile(r"(?:[^<>@]*<)?(?:mailto:)?([^<>]*?)>?[;,]?", re.IGNORECASE)


@dataclass
class Entry:
    number: int
    details: dict[str, Any] = field(default_factory=dict)
    """Only what the row fills in, with the employer by name. A blank cell erases nothing."""
    classes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def get(self, key: str) -> Any:
        return self.details.get(key, "")


def doubtful_heading(table: Table) -> str:
    """Half of everyone's name would be lost quietly, since a person may have just one."""
    halves = {"given_name", "family_name"}
    missing = halves - table.keys
    unread = [h for h in table.ignored if re.search(r"(?i)(?<!user)(?<!user )name", h)]
    if len(missing) != 1 or "full_name" in table.keys or not unread:
        return ""
    label = _LABELS[missing.pop()]
    return f"No column is headed “{label}”. If “{unread[0]}” is that, rename it; if not, remove it."


def read_entry(row: Row, today: date) -> Entry:
    entry = Entry(row.number)
    names = _names(row)
    for key in details.FIELDS:
        try:
            if value := names[key] if key in names else _value(row, key, today):
                entry.details[key] = details.clean(key, value, today)
        except ValidationError as fault:
            shown = f"“{row.text(key)[:80]}”: " if key in {"email", "health_category"} else ""
            entry.faults.append(f"{_LABELS[key]}: {shown}{' '.join(fault.messages)}")
    entry.classes = [name.strip() for name in row.value("classes").split(";") if name.strip()]
    named = [("employer", entry.get("employer")), *(("classes", name) for name in entry.classes)]
    for key, name in named:
        try:
            _GROUP_NAMES[key].run_validators(name)
        except ValidationError as fault:
            entry.faults.append(f"{_LABELS[key]}: {fault.messages[0]}")
    if not any(names.values()):
        entry.faults.append("A person needs a name.")
    if not (row.value("email") or row.value("worker_id")):
        entry.faults.append("A person needs an email or a worker ID.")
    return entry


def _names(row: Row) -> dict[str, str]:
    # A dash or a stop stands in for the name that someone with one name does not have.
    given, family, full = (
        row.text(key) if row.text(key).strip("-–—.") else ""
        for key in ("given_name", "family_name", "full_name")
    )
    if full and not (given or family):
        if "," in full:
            family, _, given = full.partition(",")
        elif " " in full:
            given, _, family = full.rpartition(" ")
        else:
            given = full
    elif full and "given_name" not in row.cells:  # as in the columns “Name” and “Surname”
        given = "" if full == family else full.removesuffix(f" {family}").removeprefix(f"{family},")
    elif full and "family_name" not in row.cells and full != given:
        family = full.removeprefix(f"{given} ").removesuffix(f", {given}")
    return {"given_name": given.strip(), "family_name": family.strip()}


def _value(row: Row, key: str, today: date) -> str | date | None:
    text = row.value(key)
    exempt = row.value("usi").upper() in UsiExemption.values
    match key:
        case "date_of_birth":
            return row.date(key, today)
        case "health_review_on":
            return row.date(key)
        case "email":
            return found[1] if (found := _ADDRESS.fullmatch(text[:400])) else text
        case "usi":
            return "" if exempt else text
        case "usi_exemption":
            return (row.value("usi") if exempt else text).upper()
        case "health_category":
            return re.sub(r"(?i)^cat(egory)?\.? ?", "", text)
    if re.fullmatch(r"\d\.\d+E\+\d+", text, re.IGNORECASE):
        raise ValidationError(f"A spreadsheet has rounded it to {text}. Format the column as text.")
    return text
