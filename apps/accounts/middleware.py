from collections.abc import Callable
from typing import cast

from django.http import HttpRequest, HttpResponseBase
from django.utils import timezone
from django_scopes import scope

from apps.accounts import queries
from apps.accounts.models import Organisation, Person


class _Request(HttpRequest):
    person: Person | None
    organisation: Organisation | None


class OrganisationMiddleware:
    """Confine a request to the signed-in person's organisation, and keep its time."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        request = cast(_Request, request)
        request.person = person = queries.person_for(request.user)
        request.organisation = person.organisation if person else None
        if person is None:
            # No scope is set, so a query on any organisation's data raises.
            return self.get_response(request)
        with scope(organisation=person.organisation), timezone.override(person.organisation.zone):
            return self.get_response(request)
