"""Choosing a drill, starting it, sitting at it, and taking its log away."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.drills import actions, admission, queries, retries
from apps.drills import catalogue as offered
from apps.drills.forms import RetryForm, StartForm
from apps.drills.models import Drill
from apps.drills.routing import socket_path
from apps.engine.errors import SpecError

_RECENT = 5


@role_required(*Role)
def catalogue(request: PersonRequest) -> HttpResponse:
    offers = offered.offers()
    context = {
        "first": offers[0],
        "topics": offered.by_topic([*offered.own_offers(request.organisation), *offers]),
        "completed": queries.completed_scenarios(request.person),
        "in_progress": queries.in_progress(request.person),
        "hosted": queries.hosted_by(request.person),
        "past": queries.past(request.person)[:_RECENT],
    }
    return render(request, "drills/catalogue.html", context)


@role_required(*Role)
def history(request: PersonRequest) -> HttpResponse:
    page = page_of(queries.past(request.person), request)
    return render(request, "drills/history.html", {"page": page})


@role_required(*Role)
def start(request: PersonRequest, slug: str) -> HttpResponse:
    offer = offered.find(request.organisation, slug)
    if offer is None:
        raise Http404("There is no such drill.")
    posted = request.POST if request.method == "POST" else None
    form = StartForm(offer, posted, initial=request.GET.dict())
    if not form.is_valid():
        return render(request, "drills/start.html", {"offer": offer, "form": form})
    chosen = form.cleaned_data
    if chosen["mode"] == Drill.Mode.ASSESSMENT and (
        unfinished := queries.unfinished_assessment(request.person, slug, chosen["seat"])
    ):
        messages.info(
            request, "You had already begun this assessment, so it carries on from there."
        )
        return redirect("drills:console", unfinished.drill_id)
    try:
        drill = actions.start_drill(request.person, offer.pack, **chosen)
    except SpecError as error:
        form.add_misfit(error)
        return render(request, "drills/start.html", {"offer": offer, "form": form})
    return redirect("drills:console", drill.pk)


@never_cache
@role_required(*Role)
def console(request: PersonRequest, drill_id: UUID) -> HttpResponse:
    drill = get_object_or_404(Drill, pk=drill_id)
    if not drill.is_running:
        return redirect("drills:debrief", drill.pk)
    seat = queries.seat_in(drill.pk, request.person)
    if seat is None and drill.is_shared:
        return redirect("drills:lobby", drill.pk)
    if seat is None:
        raise PermissionDenied("You have no seat in this drill.")
    context = {"drill": drill, "seat": seat, "socket_path": socket_path(drill.pk)}
    return render(request, "drills/console.html", context)


@require_POST
@role_required(*Role)
def retry(request: PersonRequest, drill_id: UUID) -> HttpResponse:
    drill, form = _reviewed(request, drill_id), RetryForm(request.POST)
    try:
        if not form.is_valid():
            raise ValidationError(form.errors.as_data())
        again = retries.retry(drill, request.person, **form.cleaned_data)
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect("drills:debrief", drill.pk)
    return redirect("drills:console", again.pk)


@role_required(*Role)
def log(request: PersonRequest, drill_id: UUID) -> HttpResponse:
    drill = _reviewed(request, drill_id)
    name = f"{drill.scenario}-{drill.pk.hex[:8]}.yaml"
    return HttpResponse(
        queries.log_file(drill),
        content_type="application/yaml; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, name)},
    )


def _reviewed(request: PersonRequest, drill_id: UUID) -> Drill:
    drill = get_object_or_404(queries.ended(), pk=drill_id)
    if not queries.may_review(request.person, drill):
        raise PermissionDenied("You had no seat in this drill.")
    if admission.is_embargoed(drill, request.person):
        raise PermissionDenied("This opens once every room of the assessment has finished.")
    return drill
