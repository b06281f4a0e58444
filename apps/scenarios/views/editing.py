"""The list of an organisation's drills, and the editor."""

from uuid import UUID

from django.contrib import messages
from django.core.exceptions import RequestDataTooBig
from django.http import HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.paging import page_of
from apps.engine.errors import SpecError
from apps.rules import catalogue
from apps.scenarios import documents, library, queries
from apps.scenarios.actions import writing
from apps.scenarios.actions.writing import TRAINERS
from apps.scenarios.authoring import drafts, review
from apps.scenarios.authoring.drafts import Data
from apps.scenarios.documents import FileError
from apps.scenarios.models import Draft


@role_required(*TRAINERS)
def home(request: PersonRequest) -> HttpResponse:
    context = {
        "page": page_of(queries.drafts(), request),
        "own": queries.drafts(),
        "lines": library.layouts().values(),
        "shipped": [pack.outline for pack in library.all_shipped()],
    }
    return render(request, "scenarios/home.html", context)


@require_POST
@role_required(*TRAINERS)
def begin(request: PersonRequest) -> HttpResponse:
    data = _starting_point(request.POST.get("from", ""))
    if data is None:
        messages.error(request, "Choose what to start from.")
        return redirect("author:home")
    return redirect("author:edit", writing.begin(data, by=request.person).pk)


@never_cache
@role_required(*TRAINERS)
def edit(request: PersonRequest, draft_id: UUID) -> HttpResponse:
    draft = get_object_or_404(Draft, pk=draft_id)
    opening = review.review(draft.data) | {
        "data": draft.data,
        "revision": draft.revision,
        "rulebooks": [[slug, book["name"]] for slug, book in catalogue.rulebooks().items()],
    }
    return render(request, "scenarios/edit.html", {"draft": draft, "opening": opening})


@require_POST
@role_required(*TRAINERS)
def save(request: PersonRequest, draft_id: UUID) -> HttpResponse:
    """Takes the whole draft, as JSON or YAML. The editor shows a `refusal` and keeps its copy."""
    draft = get_object_or_404(Draft, pk=draft_id)
    revision = request.GET.get("revision", "")
    if not (revision.isdecimal() and len(revision) < 10):
        return JsonResponse({"refusal": "Say which revision was edited."})
    try:
        data = _sent(request, draft)
        writing.save(draft, data, revision=int(revision), by=request.person)
    except RequestDataTooBig:
        return JsonResponse({"refusal": "The drill is larger than the limit of 1 MB."})
    except SpecError as error:
        return JsonResponse({"refusal": review.in_words(error)})
    except FileError as error:
        return JsonResponse({"refusal": f"{error}."})
    except writing.OvertakenError:
        refusal = f"{draft.saved_by.name} has saved this drill from another window."
        return JsonResponse({"refusal": refusal, "overtaken_by": draft.revision})
    return JsonResponse(review.review(data) | {"data": data, "revision": draft.revision})


def _sent(request: PersonRequest, draft: Draft) -> Data:
    if request.content_type != "application/yaml":
        return drafts.from_json(request.body)
    document = documents.from_bytes(request.body, "The YAML")
    data = drafts.from_document(document)
    # A layout pasted in changes the line, and leaves the rest of the drill as it was.
    return draft.data | {"layout": data["layout"]} if drafts.is_layout(document) else data


def _starting_point(choice: str) -> Data | None:
    match choice.split():
        case ["nothing"]:
            return drafts.on_line()
        case ["line", slug] if slug in library.layouts():
            return drafts.on_line(library.layouts()[slug])
        case ["drill", slug] if slug in library.slugs():
            return drafts.copy_of(library.shipped(slug).documents["scenario"])
        case ["drill", slug] if own := Draft.objects.filter(slug=slug).first():
            return drafts.copy_of(own.data)
        case ["line", slug] if own := Draft.objects.filter(slug=slug).first():
            kept = {key: own.data[key] for key in ("layout", "rulebook") if key in own.data}
            return drafts.on_line() | kept
    return None
