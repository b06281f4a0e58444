"""YAML in and out, and the schemas that describe it."""

from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.http import content_disposition_header
from django.utils.text import slugify
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from apps.accounts.access import PersonRequest, role_required
from apps.scenarios import documents
from apps.scenarios.actions import writing
from apps.scenarios.actions.writing import TRAINERS
from apps.scenarios.authoring import drafts, review
from apps.scenarios.documents import FileError
from apps.scenarios.models import Draft
from apps.scenarios.schema import schema as schema_of


@require_POST
@role_required(*TRAINERS)
def import_file(request: PersonRequest) -> HttpResponse:
    upload = request.FILES.get("file")
    if upload is None:
        messages.error(request, "Choose a YAML file to import.")
        return redirect("author:home")
    try:
        document = documents.from_bytes(upload.read(documents.MEGABYTE + 1), str(upload.name))
        data = drafts.from_document(document)
    except FileError as error:
        messages.error(request, f"Nothing was imported. {error}.")
        return redirect("author:home")
    draft, problem = writing.begin(data, by=request.person), review.problem_in(data)
    # A layout comes with no trains, and that is no fault of the file's.
    if problem and (not drafts.is_layout(document) or problem.path[:1] == ("layout",)):
        where = drafts.placed(document, problem)
        messages.warning(request, f"Imported as a draft, which cannot be played yet. {where}.")
    else:
        messages.success(request, f"Imported {upload.name} as a new draft.")
    return redirect("author:edit", draft.pk)


@never_cache
@role_required(*TRAINERS)
def export(
    request: PersonRequest, draft_id: UUID, version: int | None = None, line_only: bool = False
) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=draft_id)
    data, stem = draft.data, slugify(draft.title) or "drill"
    if version is not None:
        data, stem = (
            get_object_or_404(draft.publications, number=version).data,
            f"{stem}-v{version}",
        )
    if line_only:
        data, stem = data.get("layout", {}), f"{stem}-layout"
    return HttpResponse(
        documents.dump(data),
        content_type="application/yaml; charset=utf-8",
        headers={"Content-Disposition": content_disposition_header(True, f"{stem}.yaml")},
    )


@login_not_required
@require_safe
def schema(request: HttpRequest, kind: str) -> HttpResponse:
    """Open to all, since a text editor fetches it with no session."""
    return JsonResponse(schema_of(kind), json_dumps_params={"indent": 1})
