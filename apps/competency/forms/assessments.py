from django import forms

from apps.competency.models import Outcome


class DecisionForm(forms.Form):
    # Nothing is chosen in advance: the system suggests, and a person decides.
    outcome = forms.TypedChoiceField(
        label="Decision", choices=Outcome.choices, coerce=Outcome, widget=forms.RadioSelect
    )
    feedback = forms.CharField(
        max_length=4000,
        widget=forms.Textarea({"rows": 4}),
        help_text="What went well, and what to work on.",
    )
    override_reason = forms.CharField(
        label="Reason for going against the suggestion",
        required=False,
        max_length=4000,
        widget=forms.Textarea({"rows": 2}),
        help_text="Needed only if you do.",
    )
