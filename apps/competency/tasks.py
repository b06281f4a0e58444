import logging

from celery import shared_task
from django.db import DatabaseError
from django_scopes import scope

from apps.accounts.models import Organisation
from apps.competency.actions import reminders

logger = logging.getLogger(__name__)


def _remind_everyone() -> None:
    for organisation in Organisation.objects.all():
        try:
            with scope(organisation=organisation):
                reminders.remind(organisation)
        except DatabaseError:
            # Nothing of it was saved, so the next sweep tries again. The others need not wait.
            logger.exception("Reminders failed for %s", organisation.slug)


remind = shared_task(name="competency.remind")(_remind_everyone)
