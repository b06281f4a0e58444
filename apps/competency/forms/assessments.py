from typing import Any

from django import forms

from apps.competency.actions.assessments import Judgement
from apps.competency.marking import Assessment, key_of
from apps.competency.models import Hearing, Identity, Outcome


def paragraph(label: str, rows: int = 3, **options: Any) -> forms.CharField:
    widget = forms.Textarea({"rows": rows})
    return forms.CharField(label=label, max_length=4000, widget=widget, **options)


class DecisionForm(forms.Form):
    # Nothing is chosen in advance: the system suggests, and a person decides.
    outcome = forms.TypedChoiceField(
        label="Decision", choices=Outcome.choices, coerce=Outcome, widget=forms.RadioSelect
    )
    feedback = paragraph("Feedback", 4, help_text="What went well, and what to work on.")
    override_reason = paragraph(
        "Reason for going against the suggestion", 2, required=False, help_text="Only if you do."
    )
    route = forms.CharField(
        label="Route or territory",
        required=False,
        max_length=100,
        help_text="Leave it blank for the whole network.",
    )
    identity = forms.ChoiceField(label="Identity check", choices=Identity.choices, required=False)
    adjustment = paragraph(
        "Reasonable adjustment",
        2,
        required=False,
        help_text="What was changed, if anything. Record no medical detail.",
    )
    prior_learning = forms.BooleanField(label="This rests on prior learning", required=False)
    basis = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, assessment: Assessment, by_route: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not assessment.has_uploads:
            del self.fields["prior_learning"]
        if not by_route:
            del self.fields["route"]
        self.initial = {"basis": assessment.basis, **assessment.set_aside, **self.initial}
        self.aside_keys = [*map(key_of, assessment.breaches), *map(key_of, assessment.evidence)]
        for key in self.aside_keys:
            self.fields[key] = paragraph("Reason for setting it aside", 2, required=False)
            # It is drawn beside its breach, outside the form element.
            self.fields[key].widget.attrs["form"] = "decision"

    def main_fields(self) -> list[forms.BoundField]:
        return [field for field in self.visible_fields() if field.name not in self.aside_keys]

    def set_aside(self) -> dict[str, str]:
        """As typed so far, so that a page sent back shows their effect on the suggestion."""
        typed = {key: (self[key].value() or "").strip() for key in self.aside_keys}
        return {key: reason for key, reason in typed.items() if reason}

    def judgement(self) -> Judgement:
        data = self.cleaned_data
        return Judgement(
            outcome=data["outcome"],
            feedback=data["feedback"],
            override_reason=data["override_reason"],
            identity=Identity(data["identity"] or Identity.SIGN_IN),
            adjustment=data["adjustment"],
            prior_learning=data.get("prior_learning", False),
            route=data.get("route", ""),
            set_aside=self.set_aside(),
        )


class SupersedeForm(DecisionForm):
    reason = paragraph("Why the earlier decision is superseded")

    field_order = ("reason",)


class AppealForm(forms.Form):
    grounds = paragraph("Why do you think that the decision is wrong?", 4)


class HearingForm(forms.Form):
    result = forms.TypedChoiceField(
        choices=[each for each in Hearing.Result.choices if each[0] != Hearing.Result.UPHELD],
        coerce=Hearing.Result,
        widget=forms.RadioSelect,
    )
    reasons = paragraph("Reasons", help_text="The candidate reads these.")
