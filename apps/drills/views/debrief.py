from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.views.decorators.gzip import gzip_page

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.printing import render_pdf
from apps.drills import admission, papers, queries
from apps.drills.debrief import debrief_of
from apps.drills.models import Drill


def _reviewed(request: PersonRequest, drill_id: UUID) -> Drill:
    drill = get_object_or_404(queries.ended(), pk=drill_id)
    if not queries.may_review(request.person, drill):
        raise Http404("There is no such drill.")
    return drill


@gzip_page
@role_required(*Role)
def debrief(request: PersonRequest, drill_id: UUID) -> HttpResponse:
    drill = _reviewed(request, drill_id)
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


@role_required(*Role)
def form(request: PersonRequest, drill_id: UUID, number: int, as_pdf: bool) -> HttpResponse:
    drill = _reviewed(request, drill_id)
    if admission.is_embargoed(drill, request.person):
        return redirect("drills:lobby", drill.pk)
    filled = next((one for one in papers.forms_of(drill) if one.number == number), None)
    if filled is None:
        raise Http404("There is no such form.")
    context = {"drill": drill, "filled": filled}
    if not as_pdf:
        return render(request, "drills/form.html", context)
    try:
        pdf = render_pdf(render_to_string("drills/form_pdf.html", context))
    except ValidationError as error:
        messages.error(request, error.messages[0])
        return redirect("drills:form", drill.pk, number)
    headers = {"Content-Disposition": f'inline; filename="{drill.scenario}-form-{number}.pdf"'}
    return HttpResponse(pdf, content_type="application/pdf", headers=headers)
