"""Records going in and out: the import, the report, the statement and regulation 30."""

from collections.abc import Callable
from typing import Final

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import PAGE_SIZE
from apps.accounts.tables import download, import_page
from apps.competency import reporting
from apps.competency.actions.records import KEEPERS
from apps.competency.forms.competencies import ReportForm, StatementForm
from apps.competency.importing import RECORDS
from apps.competency.queries import reports, workers
from apps.competency.queries.competencies import catalogue_of
from apps.competency.views.records import readable_by

PDF_ROWS: Final = 2000
"""More would keep a web process busy for minutes."""


@role_required(Role.ADMINISTRATOR)
def import_records(request: PersonRequest) -> HttpResponse:
    return import_page(request, RECORDS)


@role_required(*KEEPERS)
def report(request: PersonRequest) -> HttpResponse:
    organisation = request.organisation
    asked = request.GET if "format" in request.GET else None
    form = ReportForm(asked, initial={"on": organisation.today()})
    if not form.is_valid():
        return render(request, "records/report.html", {"form": form})
    day, kind = form.cleaned_data["on"], form.cleaned_data["format"]
    governing, stem = reports.governing_on(organisation, day), f"competencies-{day}"
    if kind != "pdf":
        return download(stem, kind, reporting.REPORT_HEADINGS, reporting.report_rows(governing))
    return _pdf(
        request, stem, len(governing), lambda: reporting.report_pdf(organisation, day, governing)
    )


@role_required(*KEEPERS)
def statement(request: PersonRequest) -> HttpResponse:
    organisation = request.organisation
    initial = {"on": organisation.today()}
    form = StatementForm(request.GET or None, catalogue_of(organisation), initial=initial)
    if not form.is_valid():
        return render(request, "records/statement.html", {"form": form})
    asked = form.cleaned_data
    everyone, kind = reports.workforce(asked["employer"]), request.GET.get("format")
    page = Paginator(everyone, PAGE_SIZE).get_page(request.GET.get("page"))
    listed = reports.statement(
        organisation, everyone if kind else list(page), asked["network"], asked["on"]
    )
    context = asked | {"workers": listed, "count": len(everyone)}
    stem = f"competency-statement-{asked['on']}"
    if kind == "pdf":
        rows = sum(len(worker.jobs) or 1 for worker in listed)
        return _pdf(request, stem, rows, lambda: reporting.pdf("statement", organisation, context))
    if kind:
        return download(stem, kind, reporting.STATEMENT_HEADINGS, reporting.statement_rows(listed))
    return render(request, "records/statement.html", context | {"form": form, "page": page})


@role_required(*Role)
def regulation_30(request: PersonRequest, person_id: int) -> HttpResponse:
    person = readable_by(request, person_id)
    held = workers.assessments_of(person)
    context = {
        "worker": person,
        "assessments": [each for each in held if not each[0].is_unit],
        "units": [record for record, _ in held if record.is_unit],
        "training": workers.training_of(person),
        "changes": person.record_changes.select_related("made_by"),
    }
    if request.GET.get("format") != "pdf":
        return render(request, "records/regulation_30.html", context)
    stem = f"regulation-30-{slugify(person.name) or person.pk}"
    return _pdf(
        request, stem, 0, lambda: reporting.pdf("regulation_30", person.organisation, context)
    )


def _pdf(request: PersonRequest, stem: str, rows: int, draw: Callable[[], bytes]) -> HttpResponse:
    try:
        if rows > PDF_ROWS:
            raise ValidationError(
                f"That is {rows:,} rows, and a PDF from this page takes {PDF_ROWS:,}. "
                "Choose Excel instead."
            )
        response = HttpResponse(draw(), content_type="application/pdf")
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        asked = request.GET.copy()
        del asked["format"]
        return redirect(f"{request.path}?{asked.urlencode()}")
    response["Content-Disposition"] = content_disposition_header(True, f"{stem}.pdf") or ""
    return response
