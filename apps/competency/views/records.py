"""One worker's records. Workers read their own; assessors and administrators read everyone's."""

from collections.abc import Callable
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.forms import Form
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Person, Role
from apps.competency.actions import records as actions
from apps.competency.actions import training
from apps.competency.actions.records import KEEPERS
from apps.competency.eligibility import Roster, may_work
from apps.competency.forms import records as forms
from apps.competency.models import Record, RecordChange, Supervision, Training
from apps.competency.queries import competencies, records, workers


def readable_by(request: PersonRequest, person_id: int) -> Person:
    everyone = Person.objects.select_related("organisation", "employer")
    allowed = (
        everyone if request.person.holds_any(KEEPERS) else everyone.filter(pk=request.person.pk)
    )
    return get_object_or_404(allowed, pk=person_id)


def posted(request: PersonRequest) -> Any:
    return request.POST if request.method == "POST" else None


def done(form: Form, action: Callable[..., object]) -> bool:
    """Call the action with a valid form's values. A refusal goes on the form."""
    if not form.is_valid():
        return False
    try:
        action(**form.cleaned_data)
    except ValidationError as refusal:
        for name, errors in refusal.update_error_dict({}).items():
            form.add_error(name if name in form.fields else None, ValidationError(errors))
        return False
    return True


@role_required(*Role)
def mine(request: PersonRequest) -> HttpResponse:
    return render(request, "records/mine.html", _overview(request.person))


@role_required(*KEEPERS)
def worker(request: PersonRequest, person_id: int) -> HttpResponse:
    return render(request, "records/worker.html", _overview(readable_by(request, person_id)))


@role_required(*Role)
def record(request: PersonRequest, record_id: UUID) -> HttpResponse:
    held = get_object_or_404(records.records(), pk=record_id)
    readable_by(request, held.person_id)
    kinds = _changes_open_to(request.person, held)
    form = forms.ChangeForm(posted(request), kinds, request.organisation.today())

    def change(kind: str, reason: str, **when: Any) -> None:
        if kind == forms.ANNUL:
            actions.annul(held, by=request.person, reason=reason)
        else:
            made = RecordChange.Kind(kind)
            actions.change_standing(held, made, by=request.person, reason=reason, **when)
        messages.success(request, f"{held.person.name}’s {held.code} record is {kind}.")

    if done(form, change):
        return redirect(request.path)
    changes = held.person.record_changes.select_related("made_by")
    context = {
        "record": held,
        "worker": held.person,
        "changes": [each for each in changes if each.line == held.line],
        "form": form if kinds or form.is_bound else None,
    }
    return render(request, "records/record.html", context)


@role_required(*Role)
def ask(request: PersonRequest, person_id: int | None = None) -> HttpResponse:
    keeper = request.person.holds_any(KEEPERS)
    person = None if keeper else request.person
    if person_id is not None:
        person = readable_by(request, person_id)
    today = request.organisation.today()
    asked = {"on": today.isoformat()} | request.GET.dict() if request.GET else None
    catalogue = competencies.catalogue_of(request.organisation)
    form = forms.QuestionForm(asked, catalogue, initial={"on": today})
    if person:
        del form.fields["who"]
    answer = None
    if form.is_valid():
        data = form.cleaned_data
        answer = may_work(person or data["who"], data["competency"].code, data["on"], data["route"])
    context = {"form": form, "answer": answer, "worker": person, "keeper": keeper}
    return render(request, "records/ask.html", context | {"suggested": workers.suggestions()})


@role_required(Role.ADMINISTRATOR)
def enter(request: PersonRequest, person_id: int) -> HttpResponse:
    person = readable_by(request, person_id)
    form = forms.RecordForm(posted(request), competencies.offered(request.organisation))
    if done(form, lambda **data: actions.enter(person, by=request.person, **data)):
        return _back_to(request, person, "The record is entered.")
    return render(request, "records/enter.html", {"worker": person, "form": form})


@role_required(*KEEPERS)
def add_training(request: PersonRequest, person_id: int) -> HttpResponse:
    person = readable_by(request, person_id)
    form = forms.TrainingForm(posted(request), initial={"provider": request.organisation.name})
    if done(form, lambda **data: training.add_training(person, by=request.person, **data)):
        return _back_to(request, person, "The training is recorded.")
    return render(request, "records/add_training.html", {"worker": person, "form": form})


@role_required(Role.ADMINISTRATOR)
@require_POST
def remove_training(request: PersonRequest, training_id: UUID) -> HttpResponse:
    entry = get_object_or_404(Training.objects, pk=training_id)
    training.remove_training(entry, by=request.person)
    return _back_to(request, entry.person, f"Removed {entry.title}.")


@role_required(*KEEPERS)
def supervise(request: PersonRequest, person_id: int) -> HttpResponse:
    person = readable_by(request, person_id)
    initial = {"starts_on": request.organisation.today()}
    offered = competencies.offered(request.organisation)
    jobs = {code: entry for code, entry in offered.items() if not entry.is_unit}
    form = forms.SupervisionForm(posted(request), jobs, initial=initial)

    def arrange(competency: Any, **data: Any) -> None:
        training.supervise(person, competency.code, by=request.person, **data)

    if done(form, arrange):
        return _back_to(request, person, "The supervision is arranged.")
    context = {"worker": person, "form": form, "suggested": workers.suggestions()}
    return render(request, "records/supervise.html", context)


@role_required(*KEEPERS)
@require_POST
def stop_supervision(request: PersonRequest, supervision_id: UUID) -> HttpResponse:
    supervision = get_object_or_404(Supervision.objects, pk=supervision_id)
    training.stop_supervision(supervision, by=request.person)
    return _back_to(request, supervision.person, "The supervision has stopped.")


def _overview(person: Person) -> dict[str, object]:
    roster = Roster(person.organisation, [person], person.organisation.today())
    held = list(records.records_of(person))
    return {
        "worker": person,
        "today": roster.day,
        "jobs": roster.jobs(person),
        "steps": workers.next_steps(person, roster),
        "records": [each for each in held if not each.is_unit],
        "units": [each for each in held if each.is_unit],
        "training": person.training.all(),
        "supervisions": person.supervisions.select_related("supervisor"),
    }


def _changes_open_to(person: Person, held: Record) -> list[str]:
    possible: list[str] = [*actions.possible_changes(held)]
    if person.is_administrator:
        # A record that came from a decision is undone by superseding the decision.
        return possible if held.decision_id or held.annulled_on else [*possible, forms.ANNUL]
    return [k for k in possible if person.is_assessor and k == RecordChange.Kind.SUSPENDED]


def _back_to(request: PersonRequest, person: Person, news: str) -> HttpResponse:
    messages.success(request, news)
    return redirect("competency:worker", person.pk)
