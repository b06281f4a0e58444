"""Checks run in the background. One that is cut short is begun again."""

import logging
from datetime import timedelta
from functools import partial
from threading import Lock, Thread
from time import monotonic, sleep
from typing import Any, Final

from celery import current_app
from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import connections, transaction
from django.db.models import F, QuerySet
from django.utils import timezone
from django_scopes import scope, scopes_disabled
from kombu.exceptions import OperationalError

from apps.accounts import audit
from apps.accounts.models import Person
from apps.engine.errors import SpecError
from apps.rules import versions
from apps.scenarios import queries
from apps.scenarios.actions.writing import require_trainer
from apps.scenarios.authoring import review, trial
from apps.scenarios.models import Check, Draft

logger = logging.getLogger(__name__)

_PATIENCE: Final = timedelta(seconds=45)
"""A check that has shown no life for this long has lost its worker."""
_MOST_STARTS: Final = 3
_PULSE_S: Final = 1
_SPELL_S: Final = 0.003
"""Beside live drills, a check works for this long and then rests for as long."""
_one_at_a_time = Lock()


class _SupersededError(Exception):
    """Nobody wants this check any more."""


def request_check(draft: Draft, *, by: Person) -> Check:
    """It takes the place of the draft's last check, unless that is still trying the same text."""
    require_trainer(by, draft)
    if problem := review.problem_in(draft.data):
        raise ValidationError(f"It cannot be played yet. {review.in_words(problem)}")
    with audit.writing(by.organisation):
        running = draft.checks.filter(finished=False).first()
        if running and queries.is_current(running):
            return running
        draft.checks.all().delete()
        version = queries.rulebook_version(draft.organisation, draft.data)
        check = Check.objects.create(
            draft=draft, text=draft.text, rulebook_version=version.number if version else 0
        )
        transaction.on_commit(partial(_dispatch, str(check.pk)))
    return check


def resume_checks() -> None:
    with scopes_disabled():
        lost = _unattended().filter(requested_at__lt=timezone.now() - _PATIENCE)
        for key in list(lost.values_list("pk", flat=True)):
            _dispatch(str(key))


def work_check(check_id: str, *, gently: bool = False) -> None:
    with scopes_disabled():
        claim = _unattended().filter(pk=check_id)
        claimed = claim.update(worked_at=timezone.now(), starts=F("starts") + 1)
        check = Check.objects.select_related("draft__organisation").filter(pk=check_id).first()
    if not (claimed and check):
        return
    with scope(organisation=check.draft.organisation):
        row = Check.objects.filter(pk=check_id)
        try:
            report = _report(check, _Pace(row, gently))
        except _SupersededError:
            return
        except SpecError as error:
            report = {"failure": review.in_words(error)}
        except Exception:
            logger.exception("The check %s failed", check_id)
            report = {"failure": "The engine failed on this drill. The server’s log has the cause."}
        row.update(finished=True, report=report)


class _Pace:
    """Shows that the check is alive, and leaves the interpreter to others between its spells."""

    def __init__(self, row: QuerySet[Check], gently: bool) -> None:
        self.row, self.gently = row, gently
        self.rested = self.pulsed = monotonic()

    def __call__(self, seeds_done: int) -> None:
        if self.gently and monotonic() - self.rested > _SPELL_S:
            sleep(_SPELL_S)
            self.rested = monotonic()
        if monotonic() - self.pulsed >= _PULSE_S:
            if not self.row.update(worked_at=timezone.now(), seeds_done=seeds_done):
                raise _SupersededError
            self.pulsed = monotonic()


def _report(check: Check, pace: _Pace) -> dict[str, Any]:
    if check.starts > _MOST_STARTS:
        return {"failure": f"The check was cut short {_MOST_STARTS} times, and has been given up."}
    pack = review.packed(check.data)
    issued = versions.issued(check.draft.organisation).filter(rulebook=pack.rulebook.slug)
    version = issued.filter(number=check.rulebook_version).first()
    return trial.try_out(versions.applied(pack, version), pace)


def _unattended() -> QuerySet[Check]:
    return Check.objects.filter(finished=False).exclude(worked_at__gt=timezone.now() - _PATIENCE)


def _dispatch(check_id: str) -> None:
    if settings.CELERY_TASK_ALWAYS_EAGER:
        # With no worker, Celery would do it all inside the request.
        Thread(target=_work_here, args=[check_id], name="checks", daemon=True).start()
        return
    try:
        current_app.send_task("scenarios.work_check", [check_id], retry=False)
    except OperationalError:
        logger.warning("Redis did not take check %s. It will be offered again.", check_id)


def _work_here(check_id: str) -> None:
    try:
        with _one_at_a_time:
            work_check(check_id, gently=True)
    finally:
        connections.close_all()
