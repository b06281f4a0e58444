"""For trainers: assigning work, and seeing how people are going."""

from datetime import timedelta

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from apps.accounts import queries as accounts
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.learning import bank, forms
from apps.learning.actions import assignments as actions
from apps.learning.queries import learners, sittings
from apps.learning.queries.troubles import refresher_for, worst_first
from apps.rules import catalogue

_USUAL_TIME = timedelta(days=28)
_WORST = 25


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def assignments(request: PersonRequest) -> HttpResponse:
    page = page_of(learners.assignments().order_by("-pk").prefetch_related("people"), request)
    standings = learners.standings(page)
    rows = []
    for each in page:
        own = [row for row in standings if row.assignment == each]
        done, overdue = sum(row.is_done for row in own), sum(row.is_overdue for row in own)
        rows.append({"assignment": each, "people": len(own), "done": done, "overdue": overdue})
    return render(request, "learning/assignments.html", {"page": page, "rows": rows})


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def assign(request: PersonRequest) -> HttpResponse:
    asked = request.GET
    initial = {"due_on": request.organisation.today() + _USUAL_TIME, **asked.dict()}
    initial |= {name: asked.getlist(name) for name in ("duty", "person", "group")}
    form = forms.AssignForm(
        request.organisation,
        request.POST if request.method == "POST" else None,
        is_refresher="duty" in asked,
        initial=initial,
    )
    if form.is_valid():
        try:
            made = actions.assign(form.people(), by=request.person, **form.work())
        except ValidationError as refusal:
            form.add_error(None, refusal)
        else:
            messages.success(request, "It is on each person’s Learn page.")
            return redirect("learning:assignment", made.pk)
    return render(request, "learning/assign.html", {"form": form})


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def assignment(request: PersonRequest, assignment_id: int) -> HttpResponse:
    with_people = learners.assignments().prefetch_related(Prefetch("people", accounts.people()))
    found = get_object_or_404(with_people, pk=assignment_id)
    context = {
        "assignment": found,
        "duties": [duty for duty in catalogue.duties().values() if duty.id in found.duties],
        "unasked": sorted(set(found.duties) - bank.by_duty(request.organisation).keys()),
        "standings": learners.standings([found]),
    }
    return render(request, "learning/assignment.html", context)


@require_POST
@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def withdraw(request: PersonRequest, assignment_id: int) -> HttpResponse:
    actions.withdraw(get_object_or_404(learners.assignments(), pk=assignment_id), by=request.person)
    messages.success(request, "The assignment is withdrawn. What people have done is kept.")
    return redirect("learning:assignments")


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def troubles(request: PersonRequest) -> HttpResponse:
    form = forms.TroubleFilter(request.organisation, request.GET)
    people = form.people() if form.is_valid() else []
    path = form.cleaned_data.get("path")
    rows = worst_first(people, path.owed if path else catalogue.duties().values())[:_WORST]
    assigning = reverse("learning:assign", query=refresher_for(request.organisation, rows))
    context = {"form": form, "people": people, "rows": rows, "assigning": assigning}
    return render(request, "learning/troubles.html", context)


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def learner(request: PersonRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(accounts.people(), pk=person_id)
    page = page_of(sittings.tests_of(person), request)
    context = {
        "learner": person,
        "following": learners.progress_along(learners.paths_of(person), person),
        "assigned": learners.outstanding(person),
        "page": page,
    }
    return render(request, "learning/learner.html", context)
