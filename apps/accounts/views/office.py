"""The audit trail and the mail."""

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache

from apps.accounts import audit, mail, tables
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.forms import AuditFilter
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.accounts.views.refusals import as_message


@role_required(Role.ADMINISTRATOR)
def trail(request: PersonRequest) -> HttpResponse:
    filters, verdict = AuditFilter(request.GET), None
    if request.method == "POST":
        with as_message(request):
            anchor = request.POST.get("anchor", "").strip()
            anchors = [audit.read_anchor(anchor)] if anchor else []
            verdict = audit.verify(request.organisation, anchors)
    context = {
        "filters": filters,
        "page": page_of(filters.entries(), request),
        "verdict": verdict,
        "limits": audit.LIMITS,
    }
    return render(request, "accounts/audit.html", context)


@role_required(Role.ADMINISTRATOR)
def export_trail(request: PersonRequest, kind: str) -> HttpResponse:
    columns = {
        "Entry": "number",
        "When": "at",
        "Who": "actor_name",
        "Action": "action",
        "Subject": "subject_name",
        "Facts": "facts_json",
        "Digest": "digest",
    }
    rows = AuditFilter(request.GET).entries().reverse().values_list(*columns.values())
    return tables.download(f"audit-{request.organisation.today()}", kind, list(columns), rows)


@never_cache  # kept mail holds password links
@role_required(Role.ADMINISTRATOR)
def outbox(request: PersonRequest) -> HttpResponse:
    context = {
        "page": page_of(mail.outbox(), request),
        "goes_out": mail.goes_out(request.organisation),
    }
    return render(request, "accounts/mail.html", context)
