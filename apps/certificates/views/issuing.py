from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.certificates import actions, queries
from apps.certificates.forms import WaitingForm
from apps.certificates.models import Batch
from apps.competency.models import Record
from apps.competency.queries.records import records


def site_of(request: PersonRequest) -> str:
    return request.build_absolute_uri("/")


def waiting(request: PersonRequest, form: WaitingForm) -> QuerySet[Record]:
    if not form.is_valid():
        raise Http404
    group, entered = form.cleaned_data["group"], bool(form.cleaned_data["entered"])
    found = queries.awaiting_certificate(request.organisation, entered=entered)
    return found.filter(person__classes=group) if group else found


def watch(request: PersonRequest, batch: Batch) -> queries.Progress:
    """Someone is waiting, so a batch that has no worker is not left to the next sweep."""
    if not batch.finished:
        actions.start_batch(batch, site_of(request))
    return queries.progress(batch)


@require_POST
@role_required(Role.ADMINISTRATOR)
def issue(request: PersonRequest, record_id: UUID) -> HttpResponse:
    record = get_object_or_404(records(), pk=record_id)
    try:
        made = actions.issue_certificate(record, issued_by=request.person, site=site_of(request))
    except ValidationError as refusal:
        reasons = " ".join(refusal.messages)
        messages.error(request, f"Not issued to {record.person.name}. {reasons}")
    else:
        if made.is_revoked:
            messages.error(request, f"{made.number} was revoked. Reissue it from its own page.")
        else:
            messages.success(request, f"{made.number} is issued to {made.holder_name}.")
    return redirect(reverse("certificates:register", query=request.GET))


@require_POST
@role_required(Role.ADMINISTRATOR)
def issue_many(request: PersonRequest) -> HttpResponse:
    form = WaitingForm(request.POST)
    chosen = waiting(request, form).values_list("pk", flat=True)
    title = str(form.cleaned_data["group"] or "Everyone waiting")
    try:
        queued = actions.queue_batch(chosen, title, by=request.person, site=site_of(request))
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
        return redirect("certificates:register")
    actions.start_batch(queued)
    return redirect("certificates:batch", queued.pk)


@never_cache
@role_required(Role.ADMINISTRATOR)
def batch(request: PersonRequest, batch_id: UUID) -> HttpResponse:
    found = get_object_or_404(Batch, pk=batch_id)
    context: dict[str, Any] = {
        "batch": found,
        "progress": watch(request, found),
        "page": page_of(queries.jobs_done(found), request),
    }
    return render(request, "certificates/batch.html", context)
