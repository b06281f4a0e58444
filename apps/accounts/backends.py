from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.auth.hashers import make_password
from django.http import HttpRequest

from apps.accounts import queries
from apps.accounts.models import User


class UsernameOrEmailBackend(ModelBackend):
    """Volunteers may have no email, so either will do."""

    def authenticate(
        self,
        request: HttpRequest | None,
        username: str | None = None,
        password: str | None = None,
        **kwargs: Any,
    ) -> User | None:
        if username is None or password is None:
            return None
        users = queries.users_known_as(username)
        if not users:
            make_password(password)  # so that timing does not reveal who has a sign-in
        return next((u for u in users if u.check_password(password) and u.is_active), None)
