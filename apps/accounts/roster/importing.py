"""Work out what a roster would change, then change all of it or none."""

from collections import Counter
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Final, Generic, TypeVar

from django.core.exceptions import ValidationError

from apps.accounts import audit, details
from apps.accounts.models import ClassGroup, Employer, Organisation, Person
from apps.accounts.roster.entries import COLUMNS, Entry, doubtful_heading, read_entry
from apps.accounts.roster.matching import Directory
from apps.accounts.tables import Importer, Outcome, RowError, Table

G = TypeVar("G", Employer, ClassGroup)

_ALWAYS_SHOWN: Final = ("given_name", "family_name", "email", "date_of_birth", "usi")
_Membership: Final = ClassGroup.members.through


class _Named(Generic[G]):
    """Employers or classes by name. One that is new is made, and saved only with the rest."""

    def __init__(self, model: type[G], organisation: Organisation) -> None:
        self._model: type[G] = model
        self._organisation = organisation
        self._known: dict[str, G] = {one.name.casefold(): one for one in model.objects.all()}

    def __getitem__(self, name: str) -> G:
        if name.casefold() not in self._known:
            self._known[name.casefold()] = self._model(organisation=self._organisation, name=name)
        return self._known[name.casefold()]

    def new(self) -> list[G]:
        return [one for one in self._known.values() if one.pk is None]


@dataclass(frozen=True)
class _Step:
    entry: Entry
    person: Person
    is_new: bool
    changes: dict[str, object]
    joins: list[ClassGroup]

    @property
    def kind(self) -> str:
        return "new" if self.is_new else "changed" if self.changes else "unchanged"


class _Plan:
    def __init__(self, organisation: Organisation) -> None:
        self.organisation = organisation
        self.steps: list[_Step] = []
        self.errors: list[RowError] = []
        self.employers = _Named(Employer, organisation)
        self.classes = _Named(ClassGroup, organisation)
        self._directory = Directory(Person.objects.select_related("employer"))
        memberships = _Membership.objects.filter(classgroup__organisation=organisation)
        self._memberships = set(memberships.values_list("classgroup_id", "person_id"))

    def add(self, entry: Entry) -> None:
        if entry.faults:
            self.errors += [RowError(entry.number, fault) for fault in entry.faults]
            return
        try:
            found = self._directory.find(entry)
        except ValidationError as refusal:
            self.errors.append(RowError(entry.number, refusal.messages[0]))
            return
        person = found or Person(organisation_id=self.organisation.pk, is_trainee=True)
        given = dict(entry.details)
        if "employer" in given:
            given["employer"] = self.employers[given["employer"]]
        if person.name in {given.get("given_name"), given.get("family_name")}:
            # One name is the same name in either column.
            given = {"given_name": "", "family_name": "", **given}
        changes = details.apply(person, given)
        classes = {name.casefold(): self.classes[name] for name in entry.classes}.values()
        joins = [group for group in classes if (group.pk, person.pk) not in self._memberships]
        if joins:
            changes["classes"] = "; ".join(group.name for group in joins)
        self._directory.note(person, entry.number)
        self.steps.append(_Step(entry, person, found is None, changes, joins))

    def save(self, actor: Person | None) -> None:
        Employer.objects.bulk_create(self.employers.new())
        ClassGroup.objects.bulk_create(self.classes.new())
        steps = [step for step in self.steps if step.changes]
        for step in steps:
            if not step.is_new:
                step.person.save()
        Person.objects.bulk_create([step.person for step in steps if step.is_new], batch_size=1000)
        _Membership.objects.bulk_create(
            [_Membership(classgroup=g, person=step.person) for step in steps for g in step.joins],
            batch_size=1000,
        )
        changes = [
            audit.Change(
                "person.imported" if step.is_new else "person.changed_by_import",
                step.person,
                step.changes,
            )
            for step in steps
        ]
        if changes:
            audit.record_all(self.organisation, actor, changes)


def _run(organisation: Organisation, table: Table, actor: Person | None, save: bool) -> Outcome:
    if doubt := doubtful_heading(table):
        return Outcome(errors=[RowError(None, doubt)])
    today = organisation.today()
    entries = [read_entry(row, today) for row in table.rows]
    with audit.writing(organisation) if save else nullcontext():
        plan = _Plan(organisation)
        for entry in entries:
            plan.add(entry)
        outcome = _report(plan, table)
        if save and not plan.errors:
            plan.save(actor)
    return outcome


def _report(plan: _Plan, table: Table) -> Outcome:
    counts = Counter(step.kind for step in plan.steps)
    parts = [f"{counts[kind]:,} {kind}" for kind in ("new", "changed", "unchanged") if counts[kind]]
    summary = ", ".join(parts) or "no one is listed"
    if employers := plan.employers.new():
        summary += f"; new employer: {_some(employers)}"
    if classes := plan.classes.new():
        summary += f"; new class: {_some(classes)}"
    filled = {key for step in plan.steps for key in step.entry.details}
    shown = [column for column in COLUMNS if column.key in filled]
    keys = [*_ALWAYS_SHOWN, *(key for key in ("worker_id", "employer") if key in table.keys)]
    return Outcome(
        summary=summary,
        headings=["Row", "Result", *(column.label for column in shown)],
        rows=[
            [step.entry.number, _result(step), *(step.entry.get(column.key) for column in shown)]
            for step in plan.steps
        ],
        items=[{key: step.entry.get(key) or None for key in keys} for step in plan.steps],
        errors=plan.errors,
    )


def _some(groups: Iterable[Employer | ClassGroup]) -> str:
    listed = [group.name for group in groups]
    return ", ".join(listed[:3]) + (f" and {len(listed) - 3:,} more" if len(listed) > 3 else "")


def _result(step: _Step) -> str:
    if step.kind != "changed":
        return step.kind.capitalize()
    return "Changes " + ", ".join(c.label for c in COLUMNS if c.key in step.changes)


IMPORTER: Final = Importer(
    noun="people",
    columns=COLUMNS,
    run=_run,
    done="accounts:people",
    guidance=(
        "Each person needs a name, and an email or a worker ID. Those who are already here are "
        "updated, and a blank cell erases nothing. Newcomers become trainees, and get no mail "
        "until you invite them."
    ),
)
