"""Signed decisions: reading one, answering it, and hearing an appeal."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.competency import assessors
from apps.competency.actions import appeals
from apps.competency.forms.assessments import AppealForm, HearingForm
from apps.competency.models import Decision
from apps.competency.queries import assessments as queries
from apps.drills import admission
from apps.drills.models import Seat


@role_required(Role.ASSESSOR)
def decided(request: PersonRequest) -> HttpResponse:
    page = page_of(queries.decisions(), request)
    return render(request, "competency/decided.html", {"page": page})


@role_required(*Role)
def decision(request: PersonRequest, decision_id: UUID) -> HttpResponse:
    return show(request, _readable(request, decision_id))


@role_required(*Role)
@require_POST
def acknowledge(request: PersonRequest, decision_id: UUID) -> HttpResponse:
    try:
        appeals.acknowledge(_readable(request, decision_id), by=request.person)
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
    return redirect("competency:decision", decision_id)


@role_required(*Role)
@require_POST
def appeal(request: PersonRequest, decision_id: UUID) -> HttpResponse:
    form, against = AppealForm(request.POST), _readable(request, decision_id)
    if not form.is_valid():
        return show(request, against, appeal_form=form)
    try:
        appeals.lodge(against, by=request.person, **form.cleaned_data)
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
    else:
        messages.success(request, "Your appeal is lodged. Another assessor will hear it.")
    return redirect("competency:decision", decision_id)


@role_required(Role.ASSESSOR)
@require_POST
def hearing(request: PersonRequest, decision_id: UUID) -> HttpResponse:
    form, against = HearingForm(request.POST), _readable(request, decision_id)
    if not form.is_valid():
        return show(request, against, hearing_form=form)
    try:
        appeals.hear(against, by=request.person, **form.cleaned_data)
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
    else:
        messages.success(request, "The appeal is closed.")
    return redirect("competency:decision", decision_id)


def show(
    request: PersonRequest,
    decision: Decision,
    appeal_form: AppealForm | None = None,
    hearing_form: HearingForm | None = None,
) -> HttpResponse:
    viewer, marked = request.person, queries.evidence_behind(decision)
    is_own = viewer == decision.candidate
    context = {
        "decision": decision,
        "assessment": marked,
        "suggested": decision.suggested and Seat.Suggestion(decision.suggested),
        "reasons": decision.reasons,
        "record": queries.record_behind(decision),
        "is_own": is_own,
        "is_embargoed": is_own
        and any(admission.is_embargoed(s.drill, viewer) for s in marked.seats),
        "bar": assessors.bar_to_review(viewer, decision),
        "other_attempts": queries.other_attempts(marked) if viewer.is_assessor else [],
        "appeal_form": appeal_form or AppealForm(),
        "hearing_form": hearing_form or HearingForm(),
    }
    return render(request, "competency/assessing/decision.html", context)


def _readable(request: PersonRequest, decision_id: UUID) -> Decision:
    found = get_object_or_404(queries.decisions(), pk=decision_id)
    if not queries.may_read(request.person, found.candidate):
        raise Http404("There is no such decision.")
    return found
