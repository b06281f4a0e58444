"""Two ways to show why an action refused."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import BaseForm
from django.http import HttpRequest


@contextmanager
def on_form(form: BaseForm) -> Iterator[None]:
    try:
        yield
    except ValidationError as refusal:
        form.add_error(None, refusal)


@contextmanager
def as_message(request: HttpRequest) -> Iterator[None]:
    try:
        yield
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))


def cleaned(form: BaseForm) -> dict[str, Any]:
    """For a form too small to be worth showing again."""
    if not form.is_valid():
        raise ValidationError([f"{f.label}: {error}" for f in form for error in f.errors])
    return form.cleaned_data
