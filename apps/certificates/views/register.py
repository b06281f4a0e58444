from typing import Final
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.paginator import Paginator
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.cache import never_cache

from apps.accounts import audit, tables
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.certificates import actions, conditions, exports, pack, queries, standing
from apps.certificates.forms import ReasonForm, SearchForm, WaitingForm
from apps.certificates.models import Certificate
from apps.certificates.views.issuing import site_of, waiting, watch

_WAITING_SHOWN: Final = 15


@role_required(Role.ADMINISTRATOR)
def register(request: PersonRequest) -> HttpResponse:
    form, which = SearchForm(request.GET), WaitingForm(request.GET)
    search = form.cleaned_data["q"] if form.is_valid() else ""
    awaiting = Paginator(waiting(request, which), _WAITING_SHOWN).get_page(
        request.GET.get("waiting")
    )
    page, issuer = page_of(queries.register(search), request), queries.issuer(request.organisation)
    batches = list(queries.batches()[:3])
    context = {
        "awaiting": awaiting,
        "rows": [(r, conditions.of_record(r), conditions.deadline(r)) for r in awaiting],
        "pressing": conditions.pressing(request.organisation).count(),
        "unset": conditions.of_issuer(issuer, statement=any(r.is_unit for r in awaiting)),
        "batches": batches,
        "under_way": [(each, watch(request, each)) for each in batches if not each.finished],
        "page": page,
        "issued": standing.of_each(list(page)),
        "which": which,
        "form": form,
        "search": search,
    }
    return render(request, "certificates/register.html", context)


@never_cache
@role_required(Role.ADMINISTRATOR)
def export(request: PersonRequest, table: str, form: str) -> HttpResponseBase:
    headings, rows = exports.TABLES[table]
    stem = f"{request.organisation.slug}-{table}-{request.organisation.today()}"
    return tables.download(stem, form, headings, rows())


@role_required(Role.ADMINISTRATOR)
def detail(request: PersonRequest, certificate_id: UUID) -> HttpResponse:
    certificate = get_object_or_404(queries.register(), pk=certificate_id)
    form = ReasonForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            return redirect("certificates:detail", _change(request, certificate, form).pk)
        except ValidationError as refusal:
            form.add_error(None, refusal)
    context = {
        "certificate": certificate,
        "standing": standing.of(certificate),
        "history": audit.entries_about(certificate),
        "form": form,
    }
    return render(request, "certificates/detail.html", context)


def _change(request: PersonRequest, certificate: Certificate, form: ReasonForm) -> Certificate:
    reason, by = form.cleaned_data["reason"], request.person
    match request.POST.get("do"):
        case "revoke":
            actions.revoke(certificate, reason, by=by)
            messages.success(request, f"{certificate.number} is revoked.")
            return certificate
        case "reissue":
            new = actions.reissue(certificate, reason, by=by, site=site_of(request))
            messages.success(request, f"{new.number} replaces {certificate.number}.")
            return new
    raise ValidationError("Choose Reissue or Revoke.")


@never_cache
@role_required(*Role)
def download(request: PersonRequest, certificate_id: UUID) -> HttpResponse:
    certificate = get_object_or_404(Certificate, pk=certificate_id)
    if certificate.holder_id != request.person.pk and not request.person.is_administrator:
        raise PermissionDenied("A certificate is for its holder and the RTO administrator.")
    disposition = content_disposition_header(True, f"{certificate.number}.pdf")
    return HttpResponse(
        bytes(certificate.pdf),
        content_type="application/pdf",
        headers={"Content-Disposition": disposition},
    )


@never_cache
@role_required(Role.ADMINISTRATOR)
def audit_pack(request: PersonRequest, certificate_id: UUID) -> FileResponse:
    certificate = get_object_or_404(queries.register(), pk=certificate_id)
    name = f"{certificate.number}-audit-pack.zip"
    return FileResponse(pack.build(certificate), as_attachment=True, filename=name)
