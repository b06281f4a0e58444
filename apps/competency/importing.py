"""Past records, from a CSV or XLSX file."""

import re
from collections import defaultdict
from collections.abc import Callable
from contextlib import nullcontext
from datetime import date
from difflib import get_close_matches
from typing import Final, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction

from apps.accounts import audit
from apps.accounts.models import Organisation, Person
from apps.accounts.tables import Column, Importer, Outcome, Row, RowError, Table
from apps.competency.actions.records import EARLIEST, draft, grant_all
from apps.competency.catalogue import Competency
from apps.competency.models import Record
from apps.competency.queries.competencies import catalogue_of

_COLUMNS: Final = (
    Column(
        "email", "Email", ("email address", "worker email"), group="who", example="jo@example.org"
    ),
    Column(
        "worker_id",
        "Worker ID",
        ("worker no", "employee id", "employee no", "staff id", "staff no", "payroll no"),
        group="who",
        example="EH-102",
    ),
    Column("employer", "Employer", ("company",)),
    Column(
        "competency",
        "Competency",
        ("competency code", "competence", "code", "unit", "unit code"),
        required=True,
        example="OTHR-DRIVER",
    ),
    Column(
        "assessed_on",
        "Assessed on",
        (
            "assessed",
            "date assessed",
            "assessed date",
            "assessment date",
            "date of assessment",
            "date",
        ),
        required=True,
        example="10/05/2024",
    ),
    Column(
        "assessor_name",
        "Assessor",
        ("assessor name", "assessor’s name", "assessed by"),
        required=True,
        example="Sam Sample",
    ),
    Column("assessor_qualifications", "Assessor qualifications", ("assessor’s qualifications",)),
    Column("provider", "Training organisation", ("training organization", "provider", "rto")),
    Column("route", "Route", ("territory", "route or territory")),
    Column("result", "Result", ("outcome",), example="Competent"),
    Column("status", "Status"),
)
_LABELS: Final = {column.key: column.label for column in _COLUMNS}
_NOT_HELD: Final = re.compile(
    r"not\b.*|ny?c|fail(ed)?|suspended|withdrawn|30|40|52|70", re.IGNORECASE
)

T = TypeVar("T")
_Key = tuple[int, str, str, date]


class _Reader:
    """Turns rows into unsaved records, with no query for each."""

    def __init__(self, organisation: Organisation) -> None:
        self.today = organisation.today()
        self.by_email: dict[str, Person] = {}
        self.by_id: dict[str, list[Person]] = defaultdict(list)
        for person in organisation.people.select_related("employer"):
            self.by_email[person.email.casefold()] = person
            self.by_id[person.worker_id.casefold()].append(person)
        self.catalogue = catalogue_of(organisation)
        self.by_title: dict[str, list[Competency]] = defaultdict(list)
        for entry in self.catalogue.values():
            self.by_title[entry.title.casefold()].append(entry)
        self.hints: dict[str, str] = {}

    def record(self, row: Row) -> Record:
        """Raises a ValidationError that names every column at fault."""
        faults: dict[str, list[str]] = {}

        def read(key: str, reader: Callable[[Row], T]) -> T | None:
            try:
                return reader(row)
            except ValidationError as fault:
                faults[key] = fault.messages
                return None

        person = read(NON_FIELD_ERRORS, self._person)
        competency = read("competency", self._competency)
        day = read("assessed_on", self._day)
        if not row.text("assessor_name"):
            faults["assessor_name"] = ["It is blank."]
        if faults or not (person and competency and day):
            raise ValidationError(faults)
        return draft(
            person,
            competency,
            assessed_on=day,
            assessor_name=row.text("assessor_name"),
            assessor_qualifications=row.value("assessor_qualifications"),
            provider=row.value("provider"),
            route=row.value("route") if competency.by_route else "",
        )

    def _person(self, row: Row) -> Person:
        email, worker_id = row.value("email").removeprefix("mailto:"), row.value("worker_id")
        numbered = self.by_id.get(worker_id.casefold(), []) if worker_id else []
        if email:
            person = self.by_email.get(email.casefold())
            if person is None:
                raise ValidationError(f"Nobody has the email “{email[:80]}”. Import people first.")
            if numbered and person not in numbered:
                raise ValidationError(f"The email is {person}’s, but the worker ID is not.")
            return person
        if not worker_id:
            raise ValidationError("Give an email or a worker ID.")
        if employer := row.value("employer").casefold():
            numbered = [
                p for p in numbered if p.employer and p.employer.name.casefold() == employer
            ]
        if not numbered:
            where = " with that employer" if employer else ""
            raise ValidationError(f"Nobody{where} has the worker ID “{worker_id[:40]}”.")
        if len(numbered) > 1:
            raise ValidationError(f"Several people have the ID “{worker_id}”. Give the employer.")
        return numbered[0]

    def _competency(self, row: Row) -> Competency:
        typed = row.text("competency")[:200]
        code = re.sub(r"[\s_\u2010-\u2015-]+", "-", typed).upper()
        if code in self.catalogue:
            return self.catalogue[code]
        titled = self.by_title.get(typed.casefold(), [])
        if len(titled) == 1:
            return titled[0]
        if titled:
            codes = " or ".join(entry.code for entry in titled)
            raise ValidationError(f"“{typed}” could be {codes}. Give the code.")
        if not typed:
            raise ValidationError("It is blank.")
        # Guessing is slow, and a column of nonsense needs no more than a few guesses.
        if code not in self.hints and len(self.hints) < 50:
            near = get_close_matches(code, self.catalogue, 1)
            self.hints[code] = f" Is it {near[0]}?" if near else ""
        raise ValidationError(f"There is no competency “{typed}”.{self.hints.get(code, '')}")

    def _day(self, row: Row) -> date:
        day = row.date("assessed_on", self.today)
        if day is None:
            raise ValidationError("It is blank.")
        # A two-digit year just ahead of today is a mistake, not last century.
        return day if day >= EARLIEST else row.date("assessed_on") or day


class _Known:
    """What is already recorded, or came higher up in the file."""

    def __init__(self) -> None:
        self.standing: dict[_Key, tuple[str, str]] = {}
        self.annulled: set[tuple[_Key, str]] = set()
        for record in Record.objects.iterator():
            if record.annulled_on:
                self.annulled.add((_key(record), record.assessor_name.casefold()))
            else:
                self.standing[_key(record)] = record.assessor_name, "The existing record"

    def is_new(self, record: Record, row: Row) -> bool:
        key, assessor = _key(record), record.assessor_name.casefold()
        if (key, assessor) in self.annulled:
            return False
        if key in self.standing:
            named, source = self.standing[key]
            if named.casefold() != assessor:
                raise ValidationError(f"{source} gives this assessment’s assessor as {named}.")
            return False
        for column in ("result", "status"):
            if _NOT_HELD.fullmatch(word := row.text(column)):
                why = f"“{word[:40]}” is not a pass. Leave this row out, or clear this cell."
                raise ValidationError({column: why})
        self.standing[key] = record.assessor_name, f"Row {row.number}"
        return True


def _run(organisation: Organisation, table: Table, actor: Person | None, save: bool) -> Outcome:
    with transaction.atomic() if save else nullcontext():
        if save:
            audit.lock(organisation)
        reader, known = _Reader(organisation), _Known()
        read, errors = [], []
        for row in table.rows:
            try:
                record = reader.record(row)
                read.append((row.number, record, known.is_new(record, row)))
            except ValidationError as fault:
                errors.append(RowError(row.number, _describe(fault)))
        new = [record for _, record, is_new in read if is_new]
        if save and new and not errors:
            grant_all(organisation, new, by=actor)
    return Outcome(
        summary=f"{len(new):,} new, {len(read) - len(new):,} already recorded",
        headings=("Row", "Worker", "Competency", "Assessed", "Valid through", "Assessor", "Result"),
        rows=[_preview(*each) for each in read],
        items=[_item(record, is_new) for _, record, is_new in read],
        errors=errors,
    )


def _key(record: Record) -> _Key:
    return record.person_id, *record.line, record.assessed_on


def _describe(fault: ValidationError) -> str:
    return " ".join(
        f"{_LABELS[key]}: {message}" if key in _LABELS else message
        for key, errors in fault.update_error_dict({}).items()
        for message in ValidationError(errors).messages
    )


def _preview(number: int, record: Record, is_new: bool) -> tuple[object, ...]:
    return (
        number,
        record.person.name,
        f"{record.code} {record.route}".strip(),
        record.assessed_on,
        record.valid_through or "Does not expire",
        record.assessor_name,
        "New" if is_new else "Already recorded",
    )


def _item(record: Record, is_new: bool) -> dict[str, object]:
    return {
        "email": record.person.email or None,
        "worker_id": record.person.worker_id or None,
        "competency": record.code,
        "route": record.route or None,
        "assessed_on": record.assessed_on,
        "valid_through": record.valid_through,
        "assessor": record.assessor_name,
        "new": is_new,
    }


RECORDS: Final = Importer(
    noun="records",
    columns=_COLUMNS,
    run=_run,
    done="competency:matrix",
    guidance="Each row is one past assessment of someone who is already on the People page. "
    "Its expiry is worked out from the day of the assessment.",
)
