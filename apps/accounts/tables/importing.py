"""What every import has in common, whether a page or a command runs it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from django_scopes import scope

from apps.accounts.models import Organisation, Person
from apps.accounts.tables.reading import read
from apps.accounts.tables.table import Column, RowError, Table, TableError


@dataclass
class Outcome:
    summary: str = ""
    """Such as “3 new, 1 changed”. It must read well both before and after saving."""
    headings: Sequence[str] = ()
    rows: Sequence[Sequence[object]] = ()
    """The preview."""
    items: list[dict[str, object]] = field(default_factory=list)
    """What the command prints as JSON."""
    errors: list[RowError] = field(default_factory=list)
    ignored: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Importer:
    noun: str
    """What the rows are, in the plural. It is also the command's JSON key."""
    columns: Sequence[Column]
    run: Callable[[Organisation, Table, Person | None, bool], Outcome]
    """Given the organisation, table, actor and whether to save. With any error it saves nothing."""
    done: str
    """The name of the page to go to afterwards."""
    guidance: str = ""

    def apply(
        self,
        organisation: Organisation,
        content: bytes,
        name: str,
        *,
        actor: Person | None = None,
        save: bool,
    ) -> Outcome:
        try:
            table = read(content, name, self.columns)
        except TableError as refusal:
            return Outcome(errors=[refusal.error])
        with scope(organisation=organisation):
            outcome = self.run(organisation, table, actor, save and not table.errors)
        outcome.errors = sorted(table.errors + outcome.errors, key=lambda error: error.row or 0)
        outcome.ignored = table.ignored
        return outcome
