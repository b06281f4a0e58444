"""Reading rubrics, and an administrator's changes to them."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.competency.actions import rubrics as actions
from apps.competency.forms.rubrics import CriteriaForm, MappingForm, RequiredForm
from apps.competency.models import Rubric
from apps.competency.queries import competencies, rubrics
from apps.competency.views.assessments import competency_or_404


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def index(request: PersonRequest) -> HttpResponse:
    groups = competencies.by_network(competencies.catalogue_of(request.organisation))
    context = {
        "groups": {
            network: [
                (each, rubrics.current(request.organisation, each))
                for each in entries
                if not each.retired
            ]
            for network, entries in groups.items()
        }
    }
    return render(request, "competency/assessing/rubrics.html", context)


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def rubric(request: PersonRequest, code: str) -> HttpResponse:
    competency = competency_or_404(request, code)
    current = rubrics.current(request.organisation, competency)
    posted = request.POST if request.method == "POST" else None
    text = "\n".join(criterion.title for criterion in rubrics.entered(current))
    form = (
        RequiredForm(posted, criteria=current.criteria)
        if competency.role
        else CriteriaForm(posted, initial={"text": text})
    )
    if form.is_valid():
        change = actions.require_criteria if competency.role else actions.enter_criteria
        try:
            return _published(
                request, change(request.person, competency, *form.cleaned_data.values())
            )
        except ValidationError as refusal:
            form.add_error(None, refusal)
    coverage = rubrics.coverage(current) if competency.is_unit else []
    context = {
        "competency": competency,
        "rubric": current,
        "versions": rubrics.versions(code).defer("content"),
        "coverage": coverage,
        "uncovered": [criterion for criterion, mapped in coverage if not mapped],
        "sources": competencies.by_network(rubrics.sources()),
        "form": form,
    }
    return render(request, "competency/assessing/rubric.html", context)


@role_required(Role.ASSESSOR, Role.ADMINISTRATOR)
def version(request: PersonRequest, code: str, version: int) -> HttpResponse:
    context = {
        "competency": competency_or_404(request, code),
        "rubric": get_object_or_404(rubrics.versions(code), version=version),
        "versions": rubrics.versions(code).defer("content"),
    }
    return render(request, "competency/assessing/rubric.html", context)


@role_required(Role.ADMINISTRATOR)
def mapping(request: PersonRequest, code: str, source: str) -> HttpResponse:
    unit, role = competency_or_404(request, code), rubrics.sources().get(source)
    criteria = rubrics.entered(rubrics.current(request.organisation, unit))
    if role is None or not unit.is_unit or not criteria:
        raise Http404("Only a role’s rubric is mapped, and only to a unit’s performance criteria.")
    form = MappingForm(
        request.POST if request.method == "POST" else None,
        criteria=criteria,
        code=source,
        offered=list(rubrics.criteria_of(role).values()),
    )
    if form.is_valid():
        return _published(
            request, actions.map_criteria(request.person, unit, role, form.cleaned_data)
        )
    context = {"unit": unit, "source": role, "form": form}
    return render(request, "competency/assessing/mapping.html", context)


def _published(request: PersonRequest, rubric: Rubric) -> HttpResponse:
    messages.success(request, f"Version {rubric.version} is in use for new decisions.")
    return redirect("competency:rubric", rubric.code)
