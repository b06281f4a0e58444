"""The home page, which draws on every app."""

from django.http import HttpResponse
from django.shortcuts import render

from apps.accounts import queries as accounts
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.certificates import queries as certificates
from apps.competency.queries import assessments, records


@role_required(*Role)
def home(request: PersonRequest) -> HttpResponse:
    # Querysets are lazy, so only those that the person's roles show are ever run.
    context = {
        "my_records": records.records_of(request.person),
        "my_awaiting": assessments.awaiting_decision().filter(person=request.person),
        "my_decisions": assessments.decisions().filter(candidate=request.person),
        "to_assess": assessments.awaiting_decision().exclude(person=request.person),
        "to_certify": certificates.awaiting_certificate(request.organisation),
        "people": accounts.people(),
    }
    return render(request, "home.html", context)
