"""Knowledge tests, checklists and uploads."""

from collections.abc import Callable
from io import BytesIO
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.queries import people
from apps.competency import assessors
from apps.competency.actions import evidence as actions
from apps.competency.forms import evidence as forms
from apps.competency.models import Attachment, Evidence
from apps.competency.queries import assessments, competencies, rubrics
from apps.competency.views.assessments import competency_or_404


@role_required(Role.ASSESSOR)
def add_test(request: PersonRequest, person_id: int, code: str) -> HttpResponse:
    return _add(request, person_id, code, "test", forms.KnowledgeTestForm, actions.record_test)


@role_required(Role.ASSESSOR)
def add_checklist(request: PersonRequest, person_id: int, code: str) -> HttpResponse:
    return _add(
        request, person_id, code, "checklist", forms.ChecklistForm, actions.record_checklist
    )


@role_required(Role.ASSESSOR)
def add_upload(request: PersonRequest, person_id: int, code: str) -> HttpResponse:
    return _add(request, person_id, code, "upload", forms.UploadForm, actions.upload)


@role_required(*Role)
def offer(request: PersonRequest) -> HttpResponse:
    """A candidate's own claim to prior learning."""
    known = competencies.catalogue_of(request.organisation)
    choices = competencies.choices({code: each for code, each in known.items() if not each.retired})
    posted = (request.POST, request.FILES) if request.method == "POST" else ()
    form = forms.OwnUploadForm(*posted, choices=choices)
    if form.is_valid():
        facts = dict(form.facts())
        try:
            actions.upload(request.person, known[facts.pop("code")], by=request.person, **facts)
        except ValidationError as refusal:
            form.add_error(None, refusal)
        else:
            messages.success(request, "Your document is waiting for an assessor.")
            return redirect("competency:mine")
    return render(request, "competency/assessing/offer.html", {"form": form})


@role_required(*Role)
@never_cache
def download(request: PersonRequest, evidence_id: UUID) -> FileResponse:
    item = get_object_or_404(Evidence.objects, pk=evidence_id, kind=Evidence.Kind.UPLOAD)
    if not assessments.may_read(request.person, item.candidate):
        raise Http404("There is no such file.")
    file: Attachment = item.attachment
    content = BytesIO(file.content)
    return FileResponse(
        content, as_attachment=True, filename=item.file_name, content_type=file.content_type
    )


def _add(
    request: PersonRequest,
    person_id: int,
    code: str,
    kind: str,
    form_class: type[forms.EvidenceForm],
    record: Callable[..., Evidence],
) -> HttpResponse:
    candidate = get_object_or_404(people(), pk=person_id)
    competency = competency_or_404(request, code)
    assessors.enforce(assessors.bar(request.person, candidate))
    form = form_class(
        *((request.POST, request.FILES) if request.method == "POST" else ()),
        criteria=rubrics.current(request.organisation, competency).criteria,
        initial={} if kind == Evidence.Kind.UPLOAD else {"dated": request.organisation.today()},
    )
    if form.is_valid():
        try:
            item = record(candidate, competency, by=request.person, **form.facts())
        except ValidationError as refusal:
            form.add_error(None, refusal)
        else:
            messages.success(request, f"Added “{item.title}” to the evidence.")
            return redirect("competency:assessment", person_id, code)
    context = {
        "candidate": candidate,
        "competency": competency,
        "kind": Evidence.Kind(kind),
        "form": form,
    }
    return render(request, "competency/assessing/add.html", context)
