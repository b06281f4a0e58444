"""The queue, and the page on which an assessment is marked and decided."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Final
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Person, Role
from apps.accounts.paging import PAGE_SIZE, page_of
from apps.accounts.queries import people
from apps.competency import assessors, eligibility
from apps.competency.actions import assessments as actions
from apps.competency.catalogue import Competency
from apps.competency.forms.assessments import DecisionForm, SupersedeForm
from apps.competency.marking import Assessment
from apps.competency.models import Decision
from apps.competency.queries import assessments as queries
from apps.competency.queries import competencies
from apps.competency.views.decisions import show
from apps.drills.models import Seat

_CARRIED_OVER: Final = ("feedback", "identity", "adjustment", "prior_learning", "route")


def competency_or_404(request: PersonRequest, code: str) -> Competency:
    if found := competencies.catalogue_of(request.organisation).get(code):
        return found
    raise Http404("There is no such competency.")


@role_required(Role.ASSESSOR)
def queue(request: PersonRequest) -> HttpResponse:
    rows = Paginator(queries.queue(request.person), PAGE_SIZE)
    context = {
        "page": rows.get_page(request.GET.get("page")),
        "appeals": queries.open_appeals(),
        "known": competencies.catalogue_of(request.organisation),
    }
    return render(request, "competency/queue.html", context)


@role_required(Role.ASSESSOR)
def start(request: PersonRequest) -> HttpResponse:
    known = competencies.catalogue_of(request.organisation)
    found = people().filter(is_active=True).exclude(pk=request.person.pk)
    for word in request.GET.get("q", "").replace("\0", "").split()[:5]:
        found = found.filter(
            Q(given_name__icontains=word) | Q(family_name__icontains=word) | Q(worker_id=word)
        )
    context = {
        "choices": competencies.choices({c: each for c, each in known.items() if not each.retired}),
        "competency": known.get(request.GET.get("code", "")),
        "page": page_of(found, request),
    }
    return render(request, "competency/assessing/start.html", context)


@role_required(Role.ASSESSOR)
def assessment(request: PersonRequest, person_id: int, code: str) -> HttpResponse:
    candidate = get_object_or_404(people(), pk=person_id)
    return _decide(request, candidate, competency_or_404(request, code))


@role_required(Role.ASSESSOR)
def assess(request: PersonRequest, drill_id: UUID, seat_key: str) -> HttpResponse:
    """One run by itself, or the decision that covered it."""
    seat = get_object_or_404(queries.evidence(), drill_id=drill_id, key=seat_key)
    if request.method != "POST" and (decision := queries.decision_on(seat)):
        return show(request, decision)
    competency = queries.competency_of(seat, competencies.catalogue_of(request.organisation))
    return _decide(request, get_object_or_404(people(), pk=seat.person_id), competency, seat)


@role_required(Role.ASSESSOR)
def supersede(request: PersonRequest, decision_id: UUID) -> HttpResponse:
    earlier = get_object_or_404(queries.decisions(), pk=decision_id)
    if earlier.is_superseded and request.method != "POST":
        return redirect("competency:decision", earlier.pk)

    def sign(form: DecisionForm) -> Decision:
        reason = form.cleaned_data["reason"]
        return actions.supersede(earlier, form.judgement(), assessor=request.person, reason=reason)

    context = {"superseding": earlier, "bar": assessors.bar_to_review(request.person, earlier)}
    initial = {name: getattr(earlier, name) for name in _CARRIED_OVER}
    return _mark(request, queries.evidence_behind(earlier), SupersedeForm, sign, context, initial)


def _decide(
    request: PersonRequest, candidate: Person, competency: Competency, alone: Seat | None = None
) -> HttpResponse:
    def sign(form: DecisionForm) -> Decision:
        return actions.decide(
            candidate,
            competency,
            form.judgement(),
            assessor=request.person,
            alone=alone,
            basis=form.cleaned_data["basis"],
        )

    gathered = queries.gather(candidate, competency, alone)
    siblings = queries.awaiting_decision().filter(
        person=candidate, role=competency.role, drill__rulebook=competency.rulebook
    )
    context = {
        "bar": assessors.bar(request.person, candidate),
        "is_empty": not queries.has_anything_new(gathered),
        "lacking": _lacking(candidate, competency),
        "left_waiting": siblings.count() - 1 if alone else 0,
    }
    return _mark(request, gathered, DecisionForm, sign, context, {})


def _lacking(candidate: Person, competency: Competency) -> list[eligibility.Holding]:
    if not competency.requires:
        return []
    today = candidate.organisation.today()
    return eligibility.may_work(candidate, competency.code, today).lapsed_prerequisites


def _mark(
    request: PersonRequest,
    gathered: Assessment,
    form_class: type[DecisionForm],
    sign: Callable[[DecisionForm], Decision],
    context: dict[str, Any],
    initial: dict[str, Any],
) -> HttpResponse:
    defined = competencies.catalogue_of(request.organisation).get(gathered.competency.code)
    posted = request.POST if request.method == "POST" else None
    if posted and "preview" in posted:
        posted, initial = None, request.POST.dict() | {"basis": gathered.basis}
    form = form_class(
        posted, initial=initial, assessment=gathered, by_route=bool(defined and defined.by_route)
    )
    if form.is_valid():
        try:
            decision = sign(form)
        except ValidationError as refusal:
            form.add_error(None, refusal)
            # The page that goes back shows the evidence as it is now.
            form.data = {**request.POST.dict(), "basis": gathered.basis}
        except actions.AlreadyDecidedError as refusal:
            messages.error(request, str(refusal))
            return redirect("competency:decision", refusal.standing.pk)
        else:
            outcome = decision.get_outcome_display()
            messages.success(request, f"Recorded {decision.candidate.name} as {outcome}.")
            return redirect("competency:decision", decision.pk)
    marked = replace(gathered, set_aside=form.set_aside())
    context |= {
        "assessment": marked,
        "suggested": marked.suggestion[0],
        "reasons": marked.suggestion[1],
        "defined": defined,
        "credential": assessors.credential(request.person),
        "other_attempts": queries.other_attempts(marked),
        "form": form,
    }
    return render(request, "competency/assess.html", context)
