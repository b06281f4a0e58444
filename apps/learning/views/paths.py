"""The Learn page, a role's path and mastery map, and beginning questions from them."""

from collections.abc import Callable

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.learning import syllabus
from apps.learning.actions import assignments as following
from apps.learning.actions import sittings as actions
from apps.learning.models import Sitting
from apps.learning.queries import learners, sittings
from apps.learning.syllabus import Path
from apps.rules import catalogue

_RECENT = 5


@role_required(*Role)
def home(request: PersonRequest) -> HttpResponse:
    person = request.person
    context = {
        "following": learners.progress_along(learners.paths_of(person), person),
        "networks": syllabus.by_network(request.organisation),
        "assigned": learners.outstanding(person),
        "unfinished": sittings.unfinished(person),
        "tests": sittings.tests_of(person)[:_RECENT],
    }
    return render(request, "learning/home.html", context)


@role_required(*Role)
def path(request: PersonRequest, rulebook: str, role: str) -> HttpResponse:
    return _show(request, _path_or_404(request, rulebook, role), "learning/path.html")


@role_required(*Role)
def mastery(request: PersonRequest, rulebook: str, role: str) -> HttpResponse:
    return _show(request, _path_or_404(request, rulebook, role), "learning/mastery.html")


@require_POST
@role_required(*Role)
def follow(request: PersonRequest, rulebook: str, role: str) -> HttpResponse:
    chosen = _path_or_404(request, rulebook, role)
    if "leave" in request.POST:
        following.leave(request.person, chosen)
        return redirect("learning:home")
    following.follow(request.person, chosen)
    return redirect("learning:path", rulebook, role)


@require_POST
@role_required(*Role)
def begin(request: PersonRequest, rulebook: str, role: str) -> HttpResponse:
    """A test in the `mode` posted, questions on a `lesson`, or else on what needs them most."""
    person, chosen = request.person, _path_or_404(request, rulebook, role)
    if (mode := request.POST.get("mode")) in (Sitting.Mode.MOCK, Sitting.Mode.ASSESSMENT):
        is_assessment = mode == Sitting.Mode.ASSESSMENT
        return _sit(
            request, lambda: actions.begin_test(person, chosen, is_assessment=is_assessment)
        )
    who = learners.learner(person)
    if topic := next((t for t in chosen.topics if t.lesson == request.POST.get("lesson")), None):
        title, duties = topic.title, sorted(topic.duties, key=who.has_answered)
    else:
        title, duties = "Practise next", who.neediest_first(chosen.duties)
    return _sit(request, lambda: actions.begin_quiz(person, title, duties, chosen))


@require_POST
@role_required(*Role)
def practise(request: PersonRequest) -> HttpResponse:
    """Questions on each `duty` posted, or on what is left of a refresher."""
    person, who = request.person, learners.learner(request.person)
    ids, title = set(request.POST.getlist("duty")), "Chosen duties"
    # From a lesson in the library, ask only what their own path needs, and lead back to it.
    own = next((p for p in learners.paths_of(person) if ids & {d.id for d in p.owed}), None)
    for work in learners.assignments().filter(people=person):
        if str(work.pk) == request.POST.get("assignment"):
            ids = {duty for duty in work.duties if not who.has_refreshed(duty, work.assigned_at)}
            title = work.title
    known = own.duties if own else catalogue.duties().values()
    duties = who.neediest_first(duty for duty in known if duty.id in ids)
    return _sit(request, lambda: actions.begin_quiz(person, title, duties, own))


def _sit(request: PersonRequest, start: Callable[[], Sitting]) -> HttpResponse:
    try:
        return redirect("learning:sitting", start().pk)
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
        return redirect("learning:home")


def _show(request: PersonRequest, chosen: Path, template: str) -> HttpResponse:
    [progress] = learners.progress_along([chosen], request.person)
    context = {
        "path": chosen,
        "progress": progress,
        "is_following": chosen in learners.paths_of(request.person),
    }
    return render(request, template, context)


def _path_or_404(request: PersonRequest, rulebook: str, role: str) -> Path:
    if found := syllabus.paths(request.organisation).get((rulebook, role)):
        return found
    raise Http404("There is no such path.")
