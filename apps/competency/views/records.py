from django.http import HttpResponse
from django.shortcuts import render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.competency.queries import assessments, records


@role_required(*Role)
def mine(request: PersonRequest) -> HttpResponse:
    context = {
        "records": records.records_of(request.person),
        "awaiting": assessments.awaiting_decision().filter(person=request.person),
        "decisions": assessments.decisions().filter(candidate=request.person),
    }
    return render(request, "competency/mine.html", context)
