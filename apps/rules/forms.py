from typing import Any, Final

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator

from apps.accounts.forms import DayField
from apps.accounts.models import Person
from apps.rules import actions, catalogue, figures, versions
from apps.rules.models import Version
from apps.rules.wording import reading

_FIGURE: Final = "figure_"


class SearchForm(forms.Form):
    q = forms.CharField(
        label="Words, duty or clause",
        required=False,
        max_length=200,
        widget=forms.SearchInput({"placeholder": "lost ticket, ST-04, 4.5.2"}),
    )

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        roles = {role for duty in catalogue.duties().values() for role in duty.roles}
        offered = {
            "rulebook": [(slug, book["name"]) for slug, book in catalogue.rulebooks().items()],
            "role": [(r, catalogue.role_name(r)) for r in sorted(roles - {catalogue.EVERYONE})],
        }
        for name, choices in offered.items():
            self.fields[name] = forms.ChoiceField(
                required=False, choices=[("", f"Every {name}"), *choices]
            )


class CopyForm(forms.Form):
    file = forms.FileField(
        label="Text or Markdown file",
        help_text="Up to 1 MB, with each heading on a line of its own.",
        max_length=255,
        widget=forms.FileInput({"accept": ".txt,.md,.markdown,text/plain,text/markdown"}),
    )

    def clean_file(self) -> dict[str, str]:
        file = self.cleaned_data["file"]
        return {"file_name": file.name, "text": reading.text_of(file)}


class VersionForm(forms.Form):
    """It opens on the last version issued."""

    effective_on = DayField(label="In force from")
    note = forms.CharField(
        label="Why it is issued", max_length=1000, widget=forms.Textarea({"rows": 2})
    )

    def __init__(self, data: Any, by: Person, rulebook: str) -> None:
        super().__init__(data, initial={"effective_on": by.organisation.today()})
        self.by, self.rulebook = by, rulebook
        terms = versions.terms_of(
            versions.issued(by.organisation).filter(rulebook=rulebook).first()
        )
        for name, figure in figures.of(rulebook).items():
            kind = forms.FloatField if figure.unit else forms.IntegerField
            self.fields[_FIGURE + name] = kind(
                label=f"{figure.label} ({figure.unit})" if figure.unit else figure.label,
                help_text=f"Shipped as {figure.spell(figure.shipped)}. "
                f"Bears on {', '.join(figure.duties)}.",
                initial=f"{terms.figures.get(name, figure.shipped):g}",
                validators=[MinValueValidator(figure.least), MaxValueValidator(figure.most)],
            )
        # The records' own duties are not a rulebook's to waive.
        listed = catalogue.in_reading_order(catalogue.duties_of(rulebook).values())
        self.duties = [duty for duty in listed if duty.check != "records"]
        self.fields["switched_off"] = forms.MultipleChoiceField(
            required=False,
            choices=[(duty.id, duty.text) for duty in self.duties],
            initial=list(terms.switched_off),
        )

    @property
    def figures(self) -> list[forms.BoundField]:
        return [field for field in self if field.name.startswith(_FIGURE)]

    def draft(self) -> Version:
        given = self.cleaned_data
        return actions.draft_version(
            self.by,
            self.rulebook,
            effective_on=given["effective_on"],
            note=given["note"],
            values={name: given[_FIGURE + name] for name in figures.of(self.rulebook)},
            switched_off=set(given["switched_off"]),
        )
