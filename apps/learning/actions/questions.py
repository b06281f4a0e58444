"""An organisation's own questions, and its changes to shipped ones."""

import secrets

from apps.accounts import audit
from apps.accounts.models import Person
from apps.learning.models import OwnQuestion
from apps.learning.questions import Question


def new_id() -> str:
    """No shipped id begins like this."""
    return f"own-{secrets.token_hex(5)}"


def save(question: Question, *, by: Person) -> None:
    _change(question.id, by, "question.saved", wording=question.as_written())


def set_withdrawn(key: str, is_withdrawn: bool, *, by: Person) -> None:
    action = "question.withdrawn" if is_withdrawn else "question.restored"
    _change(key, by, action, is_withdrawn=is_withdrawn)


def _change(key: str, by: Person, action: str, **values: object) -> None:
    with audit.writing(by.organisation):
        row, _ = OwnQuestion.objects.update_or_create(
            organisation=by.organisation, key=key, defaults=values
        )
        audit.record(by.organisation, by, action, row, **values)
