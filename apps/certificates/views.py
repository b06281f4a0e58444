from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.certificates import actions, queries
from apps.certificates.forms import SearchForm
from apps.certificates.models import Certificate
from apps.competency.queries.records import records


@role_required(Role.ADMINISTRATOR)
def register(request: PersonRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    search = form.cleaned_data["q"] if form.is_valid() else ""
    context = {
        "awaiting": queries.awaiting_certificate(request.organisation),
        "page": page_of(queries.register(search), request),
        "form": form,
        "search": search,
    }
    return render(request, "certificates/register.html", context)


@require_POST
@role_required(Role.ADMINISTRATOR)
def issue(request: PersonRequest, record_id: UUID) -> HttpResponse:
    record = get_object_or_404(records(), pk=record_id)
    try:
        certificate = actions.issue_certificate(record, issued_by=request.person)
    except ValidationError as refusal:
        messages.error(request, f"Not issued to {record.person.name}. {refusal.messages[0]}")
    else:
        messages.success(request, f"{certificate.number} is issued to {certificate.holder_name}.")
    return redirect("certificates:register")


@never_cache
@role_required(*Role)
def download(request: PersonRequest, certificate_id: UUID) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=certificate_id)
    if certificate.record.person != request.person and not request.person.is_administrator:
        raise PermissionDenied("A certificate is for its holder and the RTO administrator.")
    disposition = content_disposition_header(True, f"{certificate.number}.pdf")
    return HttpResponse(
        bytes(certificate.pdf),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition},
    )
