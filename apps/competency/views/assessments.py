from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.competency import catalogue
from apps.competency.actions import assessments as actions
from apps.competency.forms.assessments import DecisionForm
from apps.competency.queries import assessments as queries


@role_required(Role.ASSESSOR)
def queue(request: PersonRequest) -> HttpResponse:
    page = page_of(queries.awaiting_decision(), request)
    return render(request, "competency/queue.html", {"page": page})


@role_required(Role.ASSESSOR)
def decided(request: PersonRequest) -> HttpResponse:
    page = page_of(queries.decisions(), request)
    return render(request, "competency/decided.html", {"page": page})


@role_required(Role.ASSESSOR)
def assess(request: PersonRequest, drill_id: UUID, seat_key: str) -> HttpResponse:
    seat = get_object_or_404(queries.evidence(), drill_id=drill_id, key=seat_key)
    form = DecisionForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            decision = actions.record_decision(seat, assessor=request.person, **form.cleaned_data)
        except ValidationError as refusal:
            form.add_error(None, refusal)
        except actions.AlreadyDecidedError as refusal:
            messages.error(request, str(refusal))
            return redirect(request.path)
        else:
            outcome = decision.get_outcome_display()
            messages.success(request, f"Recorded {decision.candidate.name} as {outcome}.")
            return redirect(request.path)
    context = {
        "seat": seat,
        "drill": seat.drill,
        "competency": catalogue.competency_for(seat.drill.rulebook, seat.role),
        "findings": queries.findings_of(seat),
        "holdings": seat.holdings.select_related("person"),
        "notes": queries.notes_on(seat),
        "other_attempts": queries.other_attempts(seat),
        "decision": queries.decision_on(seat),
        "form": form,
    }
    return render(request, "competency/assess.html", context)
