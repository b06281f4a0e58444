"""Opening a room, finding it by its code, taking a seat in it, and the way to the desk."""

from typing import Any
from urllib.parse import urljoin
from uuid import UUID

from django.conf import settings
from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.drills import admission, catalogue, codes, queries, rooms
from apps.drills.forms import OpenForm
from apps.drills.lobby import lobby_of
from apps.drills.models import Drill
from apps.drills.routing import socket_path
from apps.engine.errors import SpecError
from apps.engine.pack import Pack


def render_live(request: PersonRequest, page: str, context: dict[str, Any]) -> HttpResponse:
    """A whole page or, when static/js/room/live.js asks, only the part of it that changes."""
    site = settings.PUBLIC_URL or request.build_absolute_uri("/")
    template = f"live/{page}" if "X-Live" in request.headers else page
    join_url = urljoin(site, reverse("drills:join"))
    return render(request, f"drills/{template}.html", context | {"join_url": join_url})


@role_required(*Role)
def open_room(request: PersonRequest, slug: str) -> HttpResponse:
    offer = catalogue.find(request.organisation, slug)
    if offer is None:
        raise Http404("There is no such drill.")
    form = OpenForm(offer, request.person, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return _open(request, offer.pack, form.cleaned_data)
        except SpecError as error:
            form.add_misfit(error)
    return render(request, "drills/open.html", {"offer": offer, "form": form})


def _open(request: PersonRequest, pack: Pack, chosen: dict[str, Any]) -> HttpResponse:
    if chosen["rooms"] > 1:
        return redirect("drills:class", rooms.open_class(request.person, pack, **chosen).pk)
    drill = rooms.open_room(request.person, pack, mode=chosen["mode"], seed=chosen["seed"])
    return redirect("drills:lobby", drill.pk)


@role_required(*Role)
def join(request: PersonRequest, code: str = "") -> HttpResponse:
    typed, error = code or request.GET.get("code", ""), None
    if drill := queries.shared().filter(code=codes.read(typed)).first():
        if drill.is_running:
            return redirect("drills:lobby", drill.pk)
        error = "The drill with that code has ended."
    elif typed:
        error = f"No room has that code. Check it: a code has {codes.LENGTH} letters and digits."
    return render(request, "drills/join.html", {"typed": typed[:40], "error": error})


@never_cache
@role_required(*Role)
def lobby(request: PersonRequest, drill_id: UUID) -> HttpResponse:
    drill = get_object_or_404(queries.shared(), pk=drill_id)
    if request.method != "POST":
        rooms.look_in([drill], request.person)
        context = {"drill": drill, "lobby": lobby_of(drill, request.person)}
        return render_live(request, "lobby", context)
    try:
        return redirect(_act(request, drill), drill.pk)
    except ValidationError as refusal:
        messages.error(request, refusal.messages[0])
        return redirect("drills:lobby", drill.pk)


@never_cache
@role_required(*Role)
def desk(request: PersonRequest, drill_id: UUID, *, observing: bool) -> HttpResponse:
    drill = get_object_or_404(queries.shared(), pk=drill_id)
    if not drill.is_running:
        return redirect("drills:debrief", drill.pk)
    if bar := admission.bar_to_truth(drill, request.person, at_desk=not observing):
        raise PermissionDenied(bar)
    path = socket_path(drill.pk, "watch/" if observing else "desk/")
    context = {"drill": drill, "socket_path": path, "observing": observing}
    return render(request, "drills/desk.html", context)


def _act(request: PersonRequest, drill: Drill) -> str:
    """Do what the button says, and name the page to go to next."""
    person = request.person
    match request.POST.get("do", "").split():
        case ["take", seat]:
            rooms.take_seat(drill, person, seat)
            return "drills:console" if drill.has_begun else "drills:lobby"
        case ["start"]:
            rooms.set_clock(drill, person, 1)
            if queries.seat_in(drill.pk, person):
                return "drills:console"
            return "drills:desk" if person.is_assessor else "drills:lobby"
        case ["leave"]:
            rooms.leave_seat(drill, person)
        case ["bot", seat]:
            rooms.hand_to_bot(drill, person, seat)
        case ["pause"]:
            rooms.set_clock(drill, person, 0)
        case ["end"]:
            rooms.end(drill, person)
        case _:
            raise ValidationError("That is not something that the lobby can do.")
    return "drills:lobby"
