from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.drills.models import Drill


@role_required(*Role)
def catalogue(request: PersonRequest) -> HttpResponse:
    return render(request, "drills/catalogue.html")


@role_required(*Role)
def debrief(request: PersonRequest, drill_id: UUID) -> HttpResponse:
    drill = get_object_or_404(Drill.objects.exclude(status=Drill.Status.RUNNING), pk=drill_id)
    is_staff = request.person.holds_any([Role.ASSESSOR, Role.ADMINISTRATOR])
    if not is_staff and not drill.seats.filter(person=request.person).exists():
        raise PermissionDenied("You had no seat in this drill.")
    return render(request, "drills/debrief.html", {"drill": drill})
