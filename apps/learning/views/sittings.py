"""Answering questions, handing them in, and reading the result."""

from http import HTTPStatus
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.learning import syllabus
from apps.learning.actions import sittings as actions
from apps.learning.models import Asked, Sitting
from apps.learning.queries import learners, sittings


@never_cache
@role_required(*Role)
def sitting(request: PersonRequest, sitting_id: UUID) -> HttpResponse:
    """The result. Until there is one, its sitter is taken to the first question left."""
    found = get_object_or_404(sittings.open_to(request.person), pk=sitting_id)
    is_own, everything = found.person == request.person, list(found.asked.all())
    if is_own and not found.ended_at:
        if left := [asked for asked in everything if not asked.given]:
            return redirect("learning:question", found.pk, left[0].number)
        return redirect("learning:hand_in", found.pk)
    if refusal := _put_away(request, found):
        return refusal
    path = syllabus.paths(request.organisation).get((found.rulebook, found.role))
    paths = [path] if path and is_own else []
    context = {
        "sitting": found,
        "is_own": is_own,
        "everything": everything if found.ended_at else [],
        "missed": sorted({asked.duty for asked in everything if not asked.is_right}),
        "following": learners.progress_along(paths, request.person),
    }
    return render(request, "learning/result.html", context)


@never_cache
@role_required(*Role)
def question(request: PersonRequest, sitting_id: UUID, place: int) -> HttpResponse:
    found = _own(request, sitting_id)
    asked = get_object_or_404(found.asked, number=place)
    if request.method == "POST" and "Autosave" in request.headers:
        return _autosave(request, found, asked)
    if refusal := _put_away(request, found):
        return refusal
    if found.ended_at and not (found.is_quiz and asked.given):
        return redirect("learning:sitting", found.pk)
    error = ""
    if request.method == "POST":
        try:
            actions.answer(found, place, request.POST.getlist("answer"))
        except ValidationError as refused:
            error = " ".join(refused.messages)
        else:
            return _onward(request, found, place)
    context = {
        "sitting": found,
        "strip": found.asked.values("number", "given", "is_right"),
        "put": sittings.put(asked),
        "marked": asked if asked.marked_at else None,
        "error": error,
        "typed": request.POST.get("answer", "") if error else None,
    }
    return render(request, "learning/question.html", context)


@never_cache
@role_required(*Role)
def hand_in(request: PersonRequest, sitting_id: UUID) -> HttpResponse:
    found = _own(request, sitting_id)
    if refusal := _put_away(request, found):
        return refusal
    if request.method == "POST":
        found = actions.hand_in(found)
    if found.ended_at:
        return redirect("learning:sitting", found.pk)
    strip = list(found.asked.values("number", "given", "is_right"))
    context = {"sitting": found, "strip": strip, "blank": sum(not row["given"] for row in strip)}
    return render(request, "learning/hand_in.html", context)


def _own(request: PersonRequest, sitting_id: UUID) -> Sitting:
    found = get_object_or_404(sittings.open_to(request.person), pk=sitting_id)
    if found.person != request.person:
        raise PermissionDenied("Only the person sitting it answers these questions.")
    return found


def _autosave(request: PersonRequest, found: Sitting, asked: Asked) -> HttpResponse:
    try:
        actions.answer(found, asked.number, request.POST.getlist("answer"))
    except ValidationError as refusal:
        return HttpResponse(" ".join(refusal.messages), content_type="text/plain; charset=utf-8")
    return HttpResponse(status=HTTPStatus.NO_CONTENT)


def _onward(request: PersonRequest, found: Sitting, place: int) -> HttpResponse:
    """A quiz stays put, to show the mark. A test goes where the button that was pressed says."""
    if found.is_quiz:
        return redirect("learning:question", found.pk, place)
    places = [str(number) for number in range(1, found.out_of + 1)]
    if (wanted := request.POST.get("go", str(place + 1))) in places:
        return redirect("learning:question", found.pk, wanted)
    return redirect("learning:hand_in", found.pk)


def _put_away(request: PersonRequest, found: Sitting) -> HttpResponse | None:
    """Other sittings show answers from the same bank, so they wait for an assessment test."""
    under_way = sittings.assessment_under_way(request.person)
    if under_way is None or under_way == found:
        return None
    messages.info(request, "Hand in this assessment test before you open other questions.")
    return redirect("learning:sitting", under_way.pk)
