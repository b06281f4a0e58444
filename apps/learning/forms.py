from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.text import Truncator

from apps.accounts import queries as accounts
from apps.accounts.forms import DayField
from apps.accounts.models import ClassGroup, Organisation, Person
from apps.accounts.text import tidy
from apps.engine.errors import SpecError
from apps.learning import questions, syllabus
from apps.learning.questions import Kind, Question
from apps.learning.syllabus import Path
from apps.rules import catalogue
from apps.rules.pictures import pictures


def duty_choices() -> list[tuple[str, list[tuple[str, str]]]]:
    groups: dict[str, list[tuple[str, str]]] = {}
    for duty in catalogue.duties().values():
        source = duty.reference if duty.document == catalogue.ASSUMED else duty.document
        label = f"{duty.id} {Truncator(duty.text).chars(80)}"
        groups.setdefault(source, []).append((duty.id, label))
    return list(groups.items())


class PathField(forms.TypedChoiceField):
    def __init__(self, organisation: Organisation, blank: str, **options: Any) -> None:
        known = {
            f"{path.rulebook}/{path.role}": path
            for paths in syllabus.by_network(organisation).values()
            for path in paths
        }
        choices = [("", blank), *((key, path.title) for key, path in known.items())]
        super().__init__(choices=choices, coerce=known.get, empty_value=None, **options)


class LinesField(forms.CharField):
    """One option to a line."""

    def __init__(self, **options: Any) -> None:
        longest = questions.MOST_OPTIONS * (questions.LONGEST_OPTION + 2)
        widget = forms.Textarea({"rows": 4})
        super().__init__(required=False, max_length=longest, widget=widget, **options)

    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, tuple) else value

    def clean(self, value: Any) -> list[str]:
        lines = list(filter(None, map(tidy, super().clean(value).splitlines())))
        if any(len(line) > questions.LONGEST_OPTION for line in lines):
            raise forms.ValidationError(f"Keep each line to {questions.LONGEST_OPTION} characters.")
        return lines


class QuestionForm(forms.Form):
    duty = forms.ChoiceField(choices=lambda: [("", "Choose a duty"), *duty_choices()])
    kind = forms.ChoiceField(choices=Kind.choices)
    ask = forms.CharField(
        label="Question",
        help_text="Put the trainee in a situation, and ask what they do.",
        max_length=questions.LONGEST_TEXT,
        widget=forms.Textarea({"rows": 3}),
    )
    picture = forms.ChoiceField(
        required=False,
        choices=lambda: [
            ("", "Choose a picture"),
            *((p.name, p.title) for p in pictures().values()),
        ],
    )
    right = LinesField(label="Right answers", help_text="One to a line.")
    wrong = LinesField(
        label="Wrong answers",
        help_text="One to a line. Make each believable, and about as long as a right one.",
    )
    steps = LinesField(help_text="One to a line, in the right order. They are shuffled when asked.")
    answer = forms.DecimalField(required=False, max_digits=15, decimal_places=6)
    unit = forms.CharField(
        required=False, max_length=questions.LONGEST_UNIT, help_text="Such as m, km/h or minutes."
    )
    why = forms.CharField(
        label="Explanation",
        help_text="Shown once the answer is marked.",
        max_length=questions.LONGEST_TEXT,
        widget=forms.Textarea({"rows": 3}),
    )

    question: Question

    def __init__(self, key: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.key = key

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        parts = questions.PARTS[Kind(data["kind"])]
        for part in parts:
            if data[part] in ([], "", None):
                self.add_error(part, "This kind of question needs this.")
        if self.errors:
            return
        try:
            wording = {name: data[name] for name in ("duty", "kind", "ask", "why", *parts)}
            self.question = Question.read(wording | {"id": self.key})
        except SpecError as error:
            self.add_error(str(error.path[0]), f"{error.cause.capitalize()}.")


class BankFilter(forms.Form):
    q = forms.CharField(label="Words or duty", required=False, max_length=200)
    show = forms.ChoiceField(
        required=False,
        choices=[("", "All"), ("own", "Written or edited here"), ("unused", "Not being asked")],
    )

    def __init__(self, organisation: Organisation, *args: Any) -> None:
        super().__init__(*args)
        self.fields["path"] = PathField(organisation, "Every path", required=False)
        self.order_fields(["q", "path"])


class AssignForm(forms.Form):
    """A path; or, when it is opened with a rulebook and duties, a refresher on those."""

    due_on = DayField(label="Due by")
    reason = forms.CharField(label="Note to them", required=False, max_length=300)

    def __init__(self, organisation: Organisation, *args: Any, is_refresher: bool, **kwargs: Any):
        super().__init__(*args, **kwargs)
        boxes = forms.CheckboxSelectMultiple
        if is_refresher:
            books = [(slug, book["name"]) for slug, book in catalogue.rulebooks().items()]
            known, offered = catalogue.duties().values(), kwargs["initial"]["duty"]
            self.fields["rulebook"] = forms.ChoiceField(choices=books)
            self.fields["duty"] = forms.MultipleChoiceField(
                label="Duties",
                choices=[(d.id, f"{d.id} {d.text}") for d in known if d.id in offered],
                widget=boxes,
            )
        else:
            self.fields["path"] = PathField(organisation, "Choose a path")
        self.fields["group"] = forms.ModelMultipleChoiceField(
            accounts.classes(), label="Classes", required=False, widget=boxes
        )
        self.fields["person"] = forms.ModelMultipleChoiceField(
            _active(), label="People", required=False, widget=boxes
        )
        self.order_fields(["path", "rulebook", "duty", "group", "person"])

    def people(self) -> list[Person]:
        members = _active().filter(classes__in=self.cleaned_data["group"])
        return [*self.cleaned_data["person"], *members]

    def work(self) -> dict[str, Any]:
        data = self.cleaned_data
        path: Path | None = data.get("path")
        terms = {"due_on": data["due_on"], "reason": data["reason"]}
        if path:
            return terms | {"rulebook": path.rulebook, "role": path.role}
        return terms | {"rulebook": data["rulebook"], "duties": data["duty"]}


class TroubleFilter(forms.Form):
    def __init__(self, organisation: Organisation, *args: Any) -> None:
        super().__init__(*args)
        self.fields["group"] = forms.ModelChoiceField(
            accounts.classes(), label="Class", required=False, empty_label="Every trainee"
        )
        self.fields["path"] = PathField(organisation, "Every duty", required=False)

    def people(self) -> list[Person]:
        group: ClassGroup | None = self.cleaned_data.get("group")
        return list(_active().filter(classes=group) if group else _active().filter(is_trainee=True))


def _active() -> QuerySet[Person]:
    return accounts.people().filter(is_active=True)
