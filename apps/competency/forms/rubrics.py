from collections.abc import Iterable
from typing import Any

from django import forms

from apps.competency.criteria import Criterion


def _ticks(label: str, criteria: Iterable[Criterion], ticked: list[str]) -> forms.Field:
    return forms.MultipleChoiceField(
        label=label,
        choices=[(criterion.key, criterion.title) for criterion in criteria],
        initial=ticked,
        required=False,
        widget=forms.CheckboxSelectMultiple,
    )


class RequiredForm(forms.Form):
    def __init__(self, *args: Any, criteria: list[Criterion], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        ticked = [criterion.key for criterion in criteria if criterion.required]
        self.fields["required"] = _ticks("Must be observed", criteria, ticked)


class CriteriaForm(forms.Form):
    text = forms.CharField(
        label="Performance criteria",
        help_text="One a line, each after its number, as in “1.1 Signals are obeyed”.",
        max_length=30_000,
        widget=forms.Textarea({"rows": 12}),
    )


class MappingForm(forms.Form):
    """One row of ticks for each performance criterion, from the criteria of one role."""

    def __init__(
        self, *args: Any, criteria: list[Criterion], code: str, offered: list[Criterion]
    ) -> None:
        super().__init__(*args)
        for criterion in criteria:
            ticked = [key for source, key in criterion.draws_on if source == code]
            self.fields[criterion.key] = _ticks(criterion.title, offered, ticked)
