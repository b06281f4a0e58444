"""Who may open a view."""

from collections.abc import Callable
from functools import wraps
from typing import Concatenate, ParamSpec, cast

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase

from apps.accounts.models import Organisation, Person, Role, User

P = ParamSpec("P")


class PersonRequest(HttpRequest):
    """The type of a request that has passed `role_required`."""

    user: User
    person: Person
    organisation: Organisation


View = Callable[Concatenate[HttpRequest, P], HttpResponseBase]
PersonView = Callable[Concatenate[PersonRequest, P], HttpResponseBase]


def role_required(*roles: Role) -> Callable[[PersonView[P]], View[P]]:
    """Admit people who hold any of these roles. `role_required(*Role)` admits every role."""

    def decorate(view: PersonView[P]) -> View[P]:
        @wraps(view)
        def guarded(request: HttpRequest, /, *args: P.args, **kwargs: P.kwargs) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            person: Person | None = getattr(request, "person", None)
            if person is None or not person.holds_any(roles):
                needed = " or ".join(role.label for role in roles)
                raise PermissionDenied(f"This page needs the {needed} role.")
            return view(cast(PersonRequest, request), *args, **kwargs)

        return guarded

    return decorate
