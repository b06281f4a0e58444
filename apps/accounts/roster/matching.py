"""Which person a row is about."""

from collections import defaultdict
from collections.abc import Iterable

from django.core.exceptions import ValidationError

from apps.accounts.models import Person
from apps.accounts.roster.entries import Entry


class Directory:
    """Everyone who is here, and everyone whom earlier rows bring."""

    def __init__(self, people: Iterable[Person]) -> None:
        self._by_email: dict[str, Person] = {}
        self._by_usi: dict[str, Person] = {}
        self._by_worker_id: dict[str, list[Person]] = defaultdict(list)
        self._by_name_only: dict[str, Person] = {}
        self._rows: dict[int, int] = {}  # by identity, since a new person has no key yet
        for person in people:
            self.note(person)

    def note(self, person: Person, row: int | None = None) -> None:
        """Old values stay listed, so that no row takes over what another row gives up."""
        if row:
            self._rows[id(person)] = row
        if person.email:
            self._by_email[person.email] = person
        if person.usi:
            self._by_usi[person.usi] = person
        if person.worker_id:
            holders = self._by_worker_id[person.worker_id.casefold()]
            if not any(holder is person for holder in holders):
                holders.append(person)
        elif not person.email:
            self._by_name_only[person.name.casefold()] = person

    def find(self, entry: Entry) -> Person | None:
        """None for a newcomer. Raises a ValidationError wherever it would have to guess."""
        by_email = self._by_email.get(entry.get("email"))
        by_id = self._holder_of_id(entry, by_email)
        if by_email and by_id and by_email is not by_id:
            raise ValidationError(
                f"The email belongs to {self._who(by_email)}, "
                f"but the worker ID to {self._who(by_id)}."
            )
        person = by_email or by_id
        holder = self._by_usi.get(entry.get("usi"))
        key = f"email {entry.get('email')}" if by_email else f"worker ID {entry.get('worker_id')}"
        if person and id(person) in self._rows:
            raise ValidationError(f"The {key} is also in row {self._rows[id(person)]}.")
        if holder and holder is not person:
            raise ValidationError(f"The USI {entry.get('usi')} belongs to {self._who(holder)}.")
        name = f"{entry.get('given_name')} {entry.get('family_name')}".strip()
        if person and not _could_be(person, name, entry):
            raise ValidationError(
                f"The {key} belongs to {person.name}, not {name}. "
                "If they are the same person, change the name on their page first."
            )
        if not person and (namesake := self._by_name_only.get(name.casefold())):
            raise ValidationError(
                f"{namesake.name} is already here, with no email or worker ID. "
                "Give them one on their page, to show whether this row is them."
            )
        return person

    def _holder_of_id(self, entry: Entry, by_email: Person | None) -> Person | None:
        holders = self._by_worker_id.get(entry.get("worker_id").casefold(), [])
        employer = entry.get("employer").casefold() or (_employer(by_email) if by_email else "")
        if employer:
            holders = [h for h in holders if _employer(h) == employer] or [
                h for h in holders if not _employer(h)
            ]
        elif unemployed := [h for h in holders if not _employer(h)]:
            holders = unemployed if by_email or len(holders) == 1 else holders
        if len(holders) > 1:
            raise ValidationError(
                f"More than one employer has a worker {entry.get('worker_id')}. Name the employer."
            )
        return holders[0] if holders else None

    def _who(self, person: Person) -> str:
        row = self._rows.get(id(person))
        return f"{person.name} in row {row}" if row else person.name


def _employer(person: Person) -> str:
    return person.employer.name.casefold() if person.employer else ""


def _could_be(person: Person, name: str, entry: Entry) -> bool:
    """A name may be corrected or changed, but a row must not hand one person's records to another.

    Relatives share addresses and family names, so it is the given name that has to stay.
    """
    if person.usi and person.usi == entry.get("usi"):
        return True
    was, now = person.name.casefold().split()[0], name.casefold().split()[0]
    return was.startswith(now) or now.startswith(was)
