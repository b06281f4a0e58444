"""Forms about one worker's records."""

from datetime import date
from typing import Any, Final

from django import forms

from apps.accounts.models import Person
from apps.competency.actions.records import EARLIEST
from apps.competency.catalogue import Catalogue, Competency
from apps.competency.models import Record, RecordChange
from apps.competency.queries.competencies import choices
from apps.competency.queries.workers import named

ANNUL: Final = "annulled"
_ACTIONS: Final[dict[str, str]] = {
    RecordChange.Kind.SUSPENDED: "Suspend, until it is reinstated",
    RecordChange.Kind.WITHDRAWN: "Withdraw, until it is reinstated or assessed afresh",
    RecordChange.Kind.REINSTATED: "Reinstate",
    ANNUL: "Annul, because it was entered by mistake",
}


class DayField(forms.DateField):
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
    input_formats = ("%Y-%m-%d", "%d/%m/%Y")

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not EARLIEST.year <= value.year < 2200:
            raise forms.ValidationError(f"Give a year from {EARLIEST.year} to 2199.")


class PersonField(forms.CharField):
    """Typed, as a roster can be too long to list. records/parts/people.html suggests names."""

    def __init__(self, label: str) -> None:
        widget = forms.TextInput({"list": "people", "autocomplete": "off"})
        hint = "A name, worker ID or email."
        super().__init__(label=label, help_text=hint, max_length=200, widget=widget)

    def clean(self, value: Any) -> Person:
        typed = super().clean(value)
        found = list(named(typed)[:200])
        exact = [person for person in found if typed.casefold() in _known_as(person)]
        found = exact or found
        if not found:
            raise forms.ValidationError(f"Nobody here matches “{typed}”.")
        if len(found) > 1:
            some = "; ".join(f"{p.name} {p.worker_id or p.email}".strip() for p in found[:5])
            raise forms.ValidationError(
                f"Several people match, such as {some}. Add a worker ID or an employer."
            )
        return found[0]


class CompetencyField(forms.ChoiceField):
    def offer(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.choices = [("", "Choose…"), *choices(catalogue)]

    def clean(self, value: Any) -> Competency:
        return self.catalogue[super().clean(value)]


class CatalogueForm(forms.Form):
    """Offers the organisation's competencies in its `competency` field."""

    def __init__(self, data: Any, catalogue: Catalogue, **options: Any) -> None:
        super().__init__(data, **options)
        field = self.fields["competency"]
        assert isinstance(field, CompetencyField)
        field.offer(catalogue)


def _route() -> forms.CharField:
    return forms.CharField(
        label="Route or territory",
        required=False,
        max_length=100,
        help_text="Only where knowledge is held route by route.",
    )


class QuestionForm(CatalogueForm):
    who = PersonField("Worker")
    competency = CompetencyField(label="Job")
    on = DayField(label="Date")
    route = _route()


class RecordForm(CatalogueForm):
    competency = CompetencyField(label="Competency or unit")
    route = _route()
    basis = forms.ChoiceField(label="Gained by", choices=Record.Basis.choices)
    assessed_on = DayField()
    assessor_name = forms.CharField(label="Assessor", max_length=200)
    assessor_qualifications = forms.CharField(
        label="Assessor’s qualifications", required=False, max_length=200
    )
    provider = forms.CharField(label="Training organisation", required=False, max_length=200)


class TrainingForm(forms.Form):
    title = forms.CharField(label="Training", max_length=200)
    provider = forms.CharField(label="Training organisation", max_length=200)
    started_on = DayField()
    finished_on = DayField()
    hours = forms.DecimalField(label="Duration in hours", max_digits=6, decimal_places=2)
    retraining_due = DayField(required=False, help_text="Leave it blank if none is needed.")


class SupervisionForm(CatalogueForm):
    competency = CompetencyField(label="Job")
    supervisor = PersonField("Supervisor")
    starts_on = DayField(label="First day")
    ends_on = DayField(label="Last day")


class ChangeForm(forms.Form):
    kind = forms.ChoiceField(label="Change", widget=forms.RadioSelect)
    effective_on = DayField(label="From the start of")
    reason = forms.CharField(
        max_length=2000,
        widget=forms.Textarea({"rows": 3}),
        help_text="The worker can read this. Give no clinical detail.",
    )

    def __init__(self, data: Any, kinds: list[str], today: date) -> None:
        super().__init__(data, initial={"effective_on": today})
        field = self.fields["kind"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(kind, _ACTIONS[kind]) for kind in kinds]
        field.error_messages["invalid_choice"] = "That change is not open to you on this record."


def _known_as(person: Person) -> set[str]:
    names = (person.name, person.worker_id, person.email, f"{person.name} {person.worker_id}")
    return {name.casefold() for name in names}
