from typing import Any

from django import forms

from apps.drills.actions import LARGEST_SEED
from apps.drills.catalogue import Offer
from apps.drills.models import Drill


class StartForm(forms.Form):
    seat = forms.ChoiceField(
        error_messages={
            "required": "Choose a seat.",
            "invalid_choice": "Choose one of the seats offered.",
        }
    )
    mode = forms.ChoiceField(
        choices=Drill.Mode.choices,
        initial=Drill.Mode.GUIDED,
        error_messages={
            "required": "Choose a mode.",
            "invalid_choice": "Choose guided, practice or assessment.",
        },
    )
    seed = forms.IntegerField(
        label="Variation number",
        help_text="The same number gives the same trains and troubles. Leave blank for a new one.",
        required=False,
        min_value=0,
        max_value=LARGEST_SEED,
    )

    def __init__(self, offer: Offer, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        seat = self.fields["seat"]
        assert isinstance(seat, forms.ChoiceField)
        seat.choices = [(offered.id, offered.role) for offered in offer.seats]
        seat.initial = offer.seats[0].id

    def clean_seed(self) -> int | None:
        seed: int | None = self.cleaned_data["seed"]
        if seed is not None and self.cleaned_data.get("mode") == Drill.Mode.ASSESSMENT:
            raise forms.ValidationError("An assessment draws its own variation. Leave this blank.")
        return seed
