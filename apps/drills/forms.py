from typing import Any

from django import forms

from apps.accounts.models import Person
from apps.drills.catalogue import Offer
from apps.drills.founding import LARGEST_SEED
from apps.drills.models import Drill
from apps.drills.rooms import MOST_ROOMS
from apps.engine.errors import SpecError


class _OfferForm(forms.Form):
    def __init__(self, offer: Offer, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.offer = offer

    def clean_mode(self) -> str:
        mode: str = self.cleaned_data["mode"]
        if mode == Drill.Mode.ASSESSMENT and not self.offer.for_assessment:
            raise forms.ValidationError("No assessor has approved this drill for assessment.")
        return mode

    def add_misfit(self, error: SpecError) -> None:
        """Each alternative of a trainer's drill is tried, but not every pairing of them."""
        self.add_error("seed", f"That variation cannot start: {error.cause}. Try another.")


class StartForm(_OfferForm):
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
        super().__init__(offer, *args, **kwargs)
        seat = self.fields["seat"]
        assert isinstance(seat, forms.ChoiceField)
        seat.choices = [(offered.id, offered.role) for offered in offer.seats]
        seat.initial = offer.seats[0].id

    def clean_seed(self) -> int | None:
        seed: int | None = self.cleaned_data["seed"]
        if seed is not None and self.cleaned_data.get("mode") == Drill.Mode.ASSESSMENT:
            raise forms.ValidationError("An assessment draws its own variation. Leave this blank.")
        return seed


class OpenForm(_OfferForm):
    """Opening one shared room or, for an assessor, a class of them."""

    mode = forms.ChoiceField(
        choices=Drill.Mode.choices,
        initial=Drill.Mode.PRACTICE,
        error_messages={
            "required": "Choose a mode.",
            "invalid_choice": "Choose guided, practice or assessment.",
        },
    )
    rooms = forms.IntegerField(
        label="Number of rooms",
        help_text="Each room is its own railway, with its own code. You watch all from one page.",
        initial=1,
        required=False,
        min_value=1,
        max_value=MOST_ROOMS,
    )
    seed = forms.IntegerField(
        label="Variation number",
        help_text="The same number gives the same trains and troubles, in practice too. "
        "Leave blank for a new one in each room.",
        required=False,
        min_value=0,
        max_value=LARGEST_SEED,
    )

    def __init__(self, offer: Offer, host: Person, *args: Any, **kwargs: Any) -> None:
        super().__init__(offer, *args, **kwargs)
        self.host = host

    def clean_mode(self) -> str:
        mode = super().clean_mode()
        if mode == Drill.Mode.ASSESSMENT and not self.host.is_assessor:
            raise forms.ValidationError("Only an assessor opens a room for an assessment.")
        return mode

    def clean_rooms(self) -> int:
        rooms: int = self.cleaned_data["rooms"] or 1
        if rooms > 1 and not self.host.is_assessor:
            raise forms.ValidationError("Only an assessor opens several rooms at once.")
        return rooms


class RetryForm(forms.Form):
    seat = forms.CharField(max_length=100, error_messages={"required": "Choose a seat."})
    at_ms = forms.IntegerField(
        error_messages=dict.fromkeys(["required", "invalid"], "Choose a moment on the replay.")
    )
