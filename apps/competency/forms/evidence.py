from collections.abc import Sequence
from typing import Any, Final

from django import forms

from apps.accounts.forms import DayField
from apps.accounts.validators import validate_printable
from apps.competency import uploads
from apps.competency.criteria import Criterion
from apps.competency.forms.assessments import paragraph

_MARKS: Final = [("met", "Met"), ("not_met", "Not met"), ("unseen", "Not seen")]


def _title(label: str, help_text: str) -> forms.CharField:
    return forms.CharField(
        label=label, help_text=help_text, max_length=200, validators=[validate_printable]
    )


class EvidenceForm(forms.Form):
    def __init__(self, *args: Any, criteria: Sequence[Criterion] = (), **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.criteria = criteria
        self.add_criteria()

    def add_criteria(self) -> None:
        """Add any fields that depend on the rubric."""

    def facts(self) -> dict[str, Any]:
        """The keywords for this kind of evidence's action."""
        return self.cleaned_data


class KnowledgeTestForm(EvidenceForm):
    title = _title("Test", "A resit under the same name takes the place of the earlier result.")
    dated = DayField(label="Date sat")
    score = forms.IntegerField(min_value=0, max_value=1000)
    out_of = forms.IntegerField(label="Marks available", min_value=1, max_value=1000)
    pass_mark = forms.IntegerField(label="Marks needed to pass", min_value=1, max_value=1000)
    notes = paragraph("Notes", required=False)


class ChecklistForm(EvidenceForm):
    title = _title("Where, and on what work", "For example, the 10:15 from Oberon.")
    dated = DayField(label="Date")
    notes = paragraph("What you saw", required=False, help_text="Needed if anything is not met.")

    def add_criteria(self) -> None:
        for criterion in self.criteria:
            self.fields[f"mark-{criterion.key}"] = forms.ChoiceField(
                label=criterion.title,
                choices=_MARKS,
                initial="unseen",
                required=False,
                widget=forms.RadioSelect,
            )

    def rows(self) -> list[tuple[Criterion, forms.BoundField]]:
        return [(criterion, self[f"mark-{criterion.key}"]) for criterion in self.criteria]

    def facts(self) -> dict[str, Any]:
        facts = dict(self.cleaned_data)
        marks = {criterion.key: facts.pop(f"mark-{criterion.key}") for criterion in self.criteria}
        seen = {key: mark == "met" for key, mark in marks.items() if mark in {"met", "not_met"}}
        return {**facts, "met": seen}


class UploadForm(EvidenceForm):
    title = _title("What it is", "For example, a certificate, a logbook or an employer’s letter.")
    dated = DayField(label="Date on the document")
    file = forms.FileField(
        help_text=f"A PDF, JPEG or PNG file of up to {uploads.LIMIT_MB} MB.",
        widget=forms.FileInput({"accept": "application/pdf,image/jpeg,image/png"}),
    )
    notes = paragraph("Notes", required=False)

    def add_criteria(self) -> None:
        if self.criteria:
            self.fields["shows"] = forms.MultipleChoiceField(
                label="Criteria that it shows",
                choices=[(criterion.key, criterion.title) for criterion in self.criteria],
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )


class OwnUploadForm(UploadForm):
    def __init__(self, *args: Any, choices: Sequence[Any], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["code"] = forms.ChoiceField(
            label="Competency", choices=[("", "Choose one"), *choices]
        )
        self.order_fields(["code"])
