"""Upload, preview, confirm. The caller's view decides who may."""

from datetime import timedelta
from typing import Final

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from apps.accounts.access import PersonRequest
from apps.accounts.models import Upload
from apps.accounts.tables.importing import Importer, Outcome
from apps.accounts.tables.table import MAX_BYTES, TOO_LARGE
from apps.accounts.tables.writing import download

_SHOWN: Final = 200
_KEPT_FOR: Final = timedelta(hours=2)


def _within_limit(file: UploadedFile) -> None:
    if (file.size or 0) > MAX_BYTES:
        raise ValidationError(TOO_LARGE)


class UploadForm(forms.Form):
    file = forms.FileField(
        label="CSV or XLSX file",
        help_text="Up to 20 MB and 100,000 rows.",
        validators=[_within_limit],
        widget=forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx"}),
    )


def import_page(request: PersonRequest, importer: Importer) -> HttpResponse:
    if kind := request.GET.get("blank"):
        return download(importer.noun, kind, [column.label for column in importer.columns], [])
    Upload.objects.filter(at__lt=timezone.now() - _KEPT_FOR).delete()
    if "upload" in request.POST:
        return _confirm(request, importer)
    form = UploadForm(request.POST, request.FILES) if request.method == "POST" else UploadForm()
    if not form.is_valid():
        return render(request, "accounts/import.html", {"importer": importer, "form": form})
    file = form.cleaned_data["file"]
    upload = Upload(
        organisation=request.organisation,
        person=request.person,
        page=request.path,
        name=file.name,
        content=file.read(),
        at=timezone.now(),
    )
    outcome = _apply(request, importer, upload, save=False)
    if not outcome.errors:
        upload.save()
    return _preview(request, importer, upload, outcome)


def _confirm(request: PersonRequest, importer: Importer) -> HttpResponse:
    mine = Q(person=request.person, page=request.path)
    try:
        upload = Upload.objects.get(mine, pk=request.POST["upload"])
    except (Upload.DoesNotExist, ValidationError):
        messages.warning(request, "That preview has been imported already, or has expired.")
        return redirect(request.path)
    # Checked afresh, since the records may have changed since the preview.
    outcome = _apply(request, importer, upload, save=True)
    Upload.objects.filter(pk=upload.pk).delete()
    if outcome.errors:
        return _preview(request, importer, upload, outcome)
    messages.success(request, f"Imported {upload.name}: {outcome.summary}.")
    return redirect(importer.done)


def _apply(request: PersonRequest, importer: Importer, upload: Upload, *, save: bool) -> Outcome:
    content = bytes(upload.content)
    return importer.apply(
        request.organisation, content, upload.name, actor=request.person, save=save
    )


def _preview(
    request: PersonRequest, importer: Importer, upload: Upload, outcome: Outcome
) -> HttpResponse:
    context = {
        "importer": importer,
        "form": UploadForm(),
        "upload": upload,
        "outcome": outcome,
        "errors": outcome.errors[:_SHOWN],
        "rows": [list(zip(outcome.headings, row, strict=True)) for row in outcome.rows[:_SHOWN]],
    }
    return render(request, "accounts/import.html", context)
