"""The catalogue, and the two periods."""

from functools import partial

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.competency.actions import competencies as actions
from apps.competency.actions.records import KEEPERS
from apps.competency.forms.competencies import CompetencyForm, PeriodsForm
from apps.competency.models import Periods
from apps.competency.queries.competencies import by_network, catalogue_of
from apps.competency.views.records import done, posted


@role_required(*KEEPERS)
def catalogue(request: PersonRequest) -> HttpResponse:
    context = {
        "networks": by_network(catalogue_of(request.organisation)).items(),
        "periods": Periods.of(request.organisation),
    }
    return render(request, "records/catalogue.html", context)


@role_required(Role.ADMINISTRATOR)
def edit(request: PersonRequest, code: str = "") -> HttpResponse:
    known = catalogue_of(request.organisation)
    if code and code not in known:
        raise Http404
    form = CompetencyForm(posted(request), known, known.get(code))
    save = partial(actions.edit, code) if code else actions.define
    if done(form, partial(save, by=request.person)):
        messages.success(request, "The competency is saved.")
        return redirect("competency:catalogue")
    return render(request, "records/edit.html", {"form": form, "competency": known.get(code)})


@role_required(Role.ADMINISTRATOR)
def periods(request: PersonRequest) -> HttpResponse:
    present = Periods.of(request.organisation)
    initial = {"years": present.years, "expiring_days": present.expiring_days}
    form = PeriodsForm(posted(request), initial=initial)
    if done(form, partial(actions.set_periods, by=request.person)):
        messages.success(request, "The periods are saved.")
        return redirect("competency:catalogue")
    return render(request, "records/periods.html", {"form": form})
