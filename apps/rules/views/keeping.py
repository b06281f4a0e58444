"""An organisation's own versions and documents."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import slugify
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.rules import actions, catalogue, queries
from apps.rules.forms import CopyForm


def _document(slug: str) -> str:
    for document in catalogue.documents():
        if slugify(document) == slug:
            return document
    raise Http404("There is no such document.")


@role_required(*Role)
def rulebooks(request: PersonRequest) -> HttpResponse:
    books = queries.rulebooks(request.organisation)
    listed = [(book, queries.history(request.organisation, slug)) for slug, book in books.items()]
    return render(request, "rules/rulebooks.html", {"rulebooks": listed})


@role_required(Role.ADMINISTRATOR)
def documents(request: PersonRequest) -> HttpResponse:
    copies = {document: queries.copy_of(document) for document in catalogue.documents()}
    rows = [(name, copy, copy and queries.matching_of(copy)) for name, copy in copies.items()]
    return render(request, "rules/documents.html", {"rows": rows})


@role_required(Role.ADMINISTRATOR)
def document(request: PersonRequest, document_slug: str) -> HttpResponse:
    name = _document(document_slug)
    form = CopyForm(request.POST, request.FILES) if request.method == "POST" else CopyForm()
    if form.is_valid():
        try:
            actions.load_copy(request.person, name, **form.cleaned_data["file"])
        except ValidationError as error:
            form.add_error("file", error)
        else:
            messages.success(request, f"Your copy of {name} is loaded.")
            return redirect("rules:document", document_slug)
    copy = queries.copy_of(name)
    context = {
        "document": name,
        "form": form,
        "copy": copy,
        "matching": copy and queries.matching_of(copy),
    }
    return render(request, "rules/document.html", context)


@require_POST
@role_required(Role.ADMINISTRATOR)
def remove_document(request: PersonRequest, document_slug: str) -> HttpResponse:
    if copy := queries.copy_of(_document(document_slug)):
        actions.remove_copy(request.person, copy)
        messages.success(request, f"Your copy of {copy.document} is removed.")
    return redirect("rules:documents")
