"""The page from which an assessor runs several rooms."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.views.decorators.cache import never_cache

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.drills import rooms
from apps.drills.lobby import glance_at
from apps.drills.models import Classroom, Drill
from apps.drills.views.lobby import render_live


@never_cache
@role_required(Role.ASSESSOR)
def classroom(request: PersonRequest, classroom_id: UUID) -> HttpResponse:
    drills = list(get_object_or_404(Classroom, pk=classroom_id).rooms.order_by("room_number"))
    rooms.oversee(drills, request.person)
    running = [drill for drill in drills if drill.is_running]
    if request.method == "POST":
        _act(request, running)
        return redirect(request.path)
    rooms.look_in(running, request.person)
    context = {"drill": drills[0], "rooms": list(map(glance_at, drills)), "running": running}
    return render_live(request, "class", context)


def _act(request: PersonRequest, running: list[Drill]) -> None:
    do, _, which = request.POST.get("do", "").partition(" ")
    chosen = [drill for drill in running if which in {"all", str(drill.room_number)}]
    if do not in {"start", "pause", "end"} or not chosen:
        messages.error(request, "That cannot be done: the room has ended, or was never there.")
        return
    for drill in chosen:
        try:
            if do == "end":
                rooms.end(drill, request.person)
            else:
                rooms.set_clock(drill, request.person, 1 if do == "start" else 0)
        except ValidationError as refusal:
            messages.error(request, f"Room {drill.room_number}: {refusal.messages[0]}")
