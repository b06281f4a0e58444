"""Forms about the catalogue, and about everyone's records at once."""

from typing import Any

from django import forms

from apps.accounts import queries as accounts
from apps.accounts.models import ClassGroup, Employer
from apps.competency.catalogue import Catalogue, Competency, Kind
from apps.competency.forms.records import DayField
from apps.competency.queries.competencies import by_network, choices, locked_fields, networks
from apps.competency.queries.matrix import FILTERS


class CompetencyForm(forms.Form):
    code = forms.CharField(max_length=50, help_text="Such as HILLS-GUARD. It can never be changed.")
    title = forms.CharField(max_length=200)
    kind = forms.ChoiceField(choices=Kind.choices)
    network = forms.CharField(
        required=False, max_length=200, help_text="The railway. Leave it blank for a unit."
    )
    level = forms.CharField(label="Qualification level", required=False, max_length=100)
    longest_years = forms.IntegerField(
        label="Lasts at most, in years",
        required=False,
        min_value=1,
        max_value=10,
        help_text="Only if it must be renewed sooner than your usual period.",
    )
    by_route = forms.BooleanField(label="Held route by route", required=False)
    retired = forms.BooleanField(
        label="Retired: keep its records, and offer no more", required=False
    )
    requires = forms.MultipleChoiceField(
        label="Prerequisites", required=False, widget=forms.CheckboxSelectMultiple
    )

    def __init__(self, data: Any, catalogue: Catalogue, editing: Competency | None) -> None:
        super().__init__(data, initial=editing.model_dump(mode="json") if editing else None)
        others = {code: entry for code, entry in catalogue.items() if entry != editing}
        self.fields["requires"].choices = choices(others)  # type: ignore[attr-defined]
        for name in locked_fields(editing) if editing else ["retired"]:
            del self.fields[name]


class PeriodsForm(forms.Form):
    years = forms.IntegerField(
        label="Years that a competency lasts",
        min_value=1,
        max_value=10,
        help_text="For new records. Those already made keep their dates.",
    )
    expiring_days = forms.IntegerField(
        label="Days that it shows as expiring", min_value=1, max_value=365
    )


class MatrixForm(forms.Form):
    q = forms.CharField(label="Name or worker ID", required=False, max_length=100)
    employer = forms.ModelChoiceField(Employer.objects.none(), required=False, empty_label="All")
    group = forms.ModelChoiceField(
        ClassGroup.objects.none(), label="Class", required=False, empty_label="All"
    )
    show = forms.ChoiceField(label="Competencies", required=False)
    status = forms.ChoiceField(required=False, choices=[("", "Any"), *FILTERS.items()])
    month = DayField(required=False, input_formats=["%Y-%m"], widget=forms.HiddenInput)

    def __init__(self, data: Any, catalogue: Catalogue) -> None:
        super().__init__(data)
        whole = [(name, name) for name in by_network(catalogue)]
        shown = [("", "Every job held"), ("A whole network", whole), *choices(catalogue)]
        self.fields["show"].choices = shown  # type: ignore[attr-defined]
        self.fields["employer"].queryset = accounts.employers()  # type: ignore[attr-defined]
        self.fields["group"].queryset = accounts.classes()  # type: ignore[attr-defined]


class StatementForm(forms.Form):
    employer = forms.ModelChoiceField(
        Employer.objects.none(), required=False, empty_label="Everyone"
    )
    network = forms.ChoiceField()
    on = DayField(label="Date")

    def __init__(self, data: Any, catalogue: Catalogue, **options: Any) -> None:
        super().__init__(data, **options)
        offered = [(name, name) for name in networks(catalogue)]
        self.fields["network"].choices = offered  # type: ignore[attr-defined]
        self.fields["employer"].queryset = accounts.employers()  # type: ignore[attr-defined]


class ReportForm(forms.Form):
    on = DayField(label="Date")
    format = forms.ChoiceField(choices=[("xlsx", "Excel"), ("csv", "CSV"), ("pdf", "PDF")])
