"""Keep each organisation's rows from every other's."""

from functools import cache
from typing import Any, ClassVar, Self, TypeVar

from django.db import models
from django_scopes import ScopedManager

M = TypeVar("M", bound="ScopedModel")


class OrganisationManager(models.Manager[M]):
    """django-scopes' manager, behind a class that the type checker can see."""

    def get_queryset(self) -> models.QuerySet[M]:
        rows: models.QuerySet[M] = _manager(self.model, self.model.organisation_path).get_queryset()
        return rows


class ScopedModel(models.Model):
    """Queried only inside `django_scopes.scope(organisation=...)`; anywhere else, a query raises.

    The middleware sets that scope for pages. Sockets, tasks and commands set their own.
    """

    organisation_path: ClassVar[str] = "organisation"

    objects: ClassVar[OrganisationManager[Self]] = OrganisationManager()

    class Meta:
        abstract = True


@cache
def _manager(model: type, path: str) -> Any:
    manager = ScopedManager(organisation=path)
    manager.model = model
    return manager
