"""The pages from which anyone learns the rules."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import TypeVar

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.gzip import gzip_page

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.rules import catalogue, glossary, lessons, pictures, queries, search
from apps.rules.explanations import explanations
from apps.rules.forms import SearchForm

T = TypeVar("T")


def _grouped(items: Iterable[T], heading: Callable[[T], str]) -> list[tuple[str, list[T]]]:
    groups = defaultdict(list)
    for item in items:
        groups[heading(item)].append(item)
    return list(groups.items())


def _switched_off(request: PersonRequest, rulebook: str = "") -> set[str]:
    """With no rulebook chosen, a duty is off only if it is off in each that has it."""
    books = queries.rulebooks(request.organisation)
    if rulebook:
        return set(books[rulebook].switched_off)
    return {
        duty
        for book in books.values()
        for duty in book.switched_off
        if all(duty in books[slug].switched_off for slug in catalogue.rulebooks_with(duty))
    }


@gzip_page
@role_required(*Role)
def library(request: PersonRequest) -> HttpResponse:
    form = SearchForm(request.GET)
    form.is_valid()
    query, rulebook, role = (form.cleaned_data.get(key, "") for key in ("q", "rulebook", "role"))
    among = catalogue.duties_of(rulebook) if rulebook else catalogue.duties()
    owed = (duty for duty in among.values() if not role or duty.falls_to(role))
    found = search.find(query, catalogue.in_reading_order(owed))
    context = {
        "form": form,
        "query": query,
        "count": len(found),
        "groups": _grouped(found, lambda duty: "" if query else duty.document),
        "terms": glossary.used_in(query),
        "switched_off": _switched_off(request, rulebook),
        "stand_ins": [document for book, document in catalogue.STAND_INS if book == rulebook],
    }
    return render(request, "rules/library.html", context)


@role_required(*Role)
def duty(request: PersonRequest, duty_id: str) -> HttpResponse:
    found = catalogue.duties().get(duty_id.upper())
    if found is None:
        raise Http404("There is no such duty.")
    explained, copy = explanations().get(found.id), queries.copy_of(found.document)
    listed = catalogue.in_reading_order(catalogue.duties().values())
    beside = [other for other in listed if other.document == found.document]
    place = beside.index(found)
    context = {
        "duty": found,
        "explained": explained,
        "standings": queries.standings(request.organisation, found),
        "copy": copy,
        "passages": queries.matching_of(copy).passages.get(found.id) if copy else None,
        "pictures": pictures.showing(found.id),
        "lessons": lessons.teaching(found.id),
        "terms": glossary.used_in(f"{found.text} {explained.means if explained else ''}"),
        "previous": beside[place - 1] if place else None,
        "next": next(iter(beside[place + 1 :]), None),
    }
    return render(request, "rules/duty.html", context)


@role_required(*Role)
def contents(request: PersonRequest) -> HttpResponse:
    topics = _grouped(lessons.lessons().values(), lambda lesson: lesson.topic)
    return render(request, "rules/lessons.html", {"topics": topics})


@role_required(*Role)
def lesson(request: PersonRequest, lesson_slug: str) -> HttpResponse:
    found = lessons.lessons().get(lesson_slug)
    if found is None:
        raise Http404("There is no such lesson.")
    books = [
        b for b in queries.rulebooks(request.organisation).values() if b.slug in found.rulebooks
    ]
    taught, ordered = {duty.id for duty in found.duties}, list(lessons.lessons().values())
    context = {
        "lesson": found,
        "rulebooks": books,
        "local": [
            (book, setting)
            for book in books
            for setting in book.settings
            if setting.is_local and taught & set(setting.figure.duties)
        ],
        "switched_off": _switched_off(request),
        "terms": glossary.used_in(" ".join(part.text for part in found.parts)),
        "next": next(iter(ordered[ordered.index(found) + 1 :]), None),
    }
    return render(request, "rules/lesson.html", context)


@role_required(*Role)
def terms(request: PersonRequest) -> HttpResponse:
    letters = _grouped(glossary.terms(), lambda term: term.name[0].upper())
    return render(request, "rules/glossary.html", {"letters": letters})


@gzip_page
@role_required(*Role)
def gallery(request: PersonRequest) -> HttpResponse:
    kinds = _grouped(pictures.pictures().values(), lambda picture: pictures.KINDS[picture.kind])
    return render(request, "rules/pictures.html", {"kinds": kinds, "known": catalogue.duties()})
