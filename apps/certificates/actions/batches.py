"""Issue many certificates in the background. Issue is safe to repeat, and so is all of this."""

import logging
from collections.abc import Iterable
from datetime import timedelta
from functools import partial
from threading import Thread
from typing import Final
from uuid import UUID

from celery import current_app
from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connections, transaction
from django.utils import timezone
from django_scopes import scope, scopes_disabled
from kombu.exceptions import OperationalError

from apps.accounts import audit
from apps.accounts.models import Person
from apps.certificates.actions.issuing import issue_certificate
from apps.certificates.actions.settings import require_administrator
from apps.certificates.models import Batch, Job

logger = logging.getLogger(__name__)

_PATIENCE: Final = timedelta(seconds=45)
"""A batch that has got nowhere for this long has lost its worker."""


@transaction.atomic
def queue_batch(record_ids: Iterable[UUID], title: str, *, by: Person, site: str = "") -> Batch:
    require_administrator(by, by.organisation_id)
    audit.lock(by.organisation)
    batch = Batch.objects.create(
        organisation=by.organisation,
        title=title,
        site=site,
        requested_by=by,
        requested_at=timezone.now(),
    )
    jobs = Job.objects.bulk_create(Job(batch=batch, record_id=pk) for pk in record_ids)
    if not jobs:
        raise ValidationError("Nothing there is waiting to be issued.")
    audit.record(by.organisation, by, "certificate_batch.requested", batch, records=len(jobs))
    return batch


def start_batch(batch: Batch, site: str = "") -> None:
    """Hand it to a worker, unless one has it already."""
    now = timezone.now()
    idle = Batch.objects.filter(pk=batch.pk, finished=False).exclude(worked_at__gt=now - _PATIENCE)
    if idle.update(worked_at=now, site=batch.site or site):
        transaction.on_commit(partial(_dispatch, str(batch.pk)))


def resume_batches() -> None:
    """Carry on with any batch that a restart cut short."""
    with scopes_disabled():
        old = Batch.objects.filter(finished=False, requested_at__lt=timezone.now() - _PATIENCE)
        for batch in list(old):
            start_batch(batch)


def work_batch(batch_id: str) -> None:
    with scopes_disabled():
        batch = Batch.objects.select_related("requested_by__organisation").get(pk=batch_id)
    with scope(organisation=batch.organisation):
        row = Batch.objects.filter(pk=batch_id)
        waiting = batch.jobs.filter(certificate=None, refusal="").select_related("record")
        while job := waiting.order_by("pk").first():
            _do(job, batch)
            job.save()
            row.update(worked_at=timezone.now())
        row.update(finished=True)


def _do(job: Job, batch: Batch) -> None:
    try:
        job.certificate = issue_certificate(
            job.record, issued_by=batch.requested_by, site=batch.site
        )
    except ValidationError as refusal:
        job.refusal = " ".join(refusal.messages)
    except PermissionDenied:
        job.refusal = f"{batch.requested_by.name} is no longer an RTO administrator."
    except Exception:
        logger.exception("The certificate for record %s could not be issued", job.record_id)
        job.refusal = "Something failed at our end. The server’s log has the cause."


def _dispatch(batch_id: str) -> None:
    if settings.CELERY_TASK_ALWAYS_EAGER:
        # With no worker, Celery would do it all inside the request, with no progress to be seen.
        Thread(target=_work_here, args=[batch_id], name="certificates", daemon=True).start()
        return
    try:
        current_app.send_task("certificates.work_batch", [batch_id], retry=False)
    except OperationalError:
        logger.warning("Redis did not take batch %s. It will be offered again.", batch_id)


def _work_here(batch_id: str) -> None:
    try:
        work_batch(batch_id)
    finally:
        connections.close_all()
