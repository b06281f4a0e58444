from uuid import UUID

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.gzip import gzip_page

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.drills import admission, queries
from apps.drills.debrief import debrief_of
from apps.drills.models import Drill


@gzip_page
@role_required(*Role)
def debrief(request: PersonRequest, drill_id: UUID) -> HttpResponse:
    drill = get_object_or_404(queries.ended(), pk=drill_id)
    if not queries.may_review(request.person, drill):
        raise Http404("There is no such drill.")
    if admission.is_embargoed(drill, request.person):
        return redirect("drills:lobby", drill.pk)
    is_evidence = drill.mode == Drill.Mode.ASSESSMENT
    context = {
        "drill": drill,
        "debrief": debrief_of(drill, request.person),
        "is_evidence": is_evidence,
        "may_decide": is_evidence and request.person.holds_any([Role.ASSESSOR]),
    }
    return render(request, "drills/debrief.html", context)
