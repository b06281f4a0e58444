from datetime import date
from typing import Any, cast

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.db.models import Q, QuerySet
from django.forms.renderers import TemplatesSetting

from apps.accounts import audit, queries
from apps.accounts.models import (
    AuditEntry,
    ClassGroup,
    Employer,
    HealthCategory,
    Person,
    Role,
    UsiExemption,
)


class Renderer(TemplatesSetting):
    """Draws every `{{ form }}` in the house style."""

    form_template_name = "parts/form.html"
    field_template_name = "parts/field.html"


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That username or email and that password do not match.",
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Replaced here because Django caps this field at the length of a username.
        self.fields["username"] = forms.CharField(
            label="Username or email",
            max_length=254,
            widget=forms.TextInput(
                {"autofocus": True, "autocapitalize": "none", "autocomplete": "username"}
            ),
        )


class ForgottenForm(forms.Form):
    name = forms.CharField(
        label="Username or email",
        max_length=254,
        widget=forms.TextInput({"autofocus": True, "autocapitalize": "none"}),
    )


class DayField(forms.DateField):
    """The browser's own date picker, which shows the date in its user's order."""

    def __init__(self, **options: Any) -> None:
        super().__init__(widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"), **options)


class DetailsForm(forms.Form):
    given_name = forms.CharField(required=False, max_length=60)
    family_name = forms.CharField(required=False, max_length=60)
    email = forms.EmailField(required=False)
    date_of_birth = DayField(required=False)
    employer = forms.CharField(
        required=False, max_length=120, widget=forms.TextInput({"list": "employers"})
    )
    worker_id = forms.CharField(label="Worker ID", required=False, max_length=40)
    usi = forms.CharField(label="USI", required=False, max_length=20)
    usi_exemption = forms.ChoiceField(
        label="USI exemption", required=False, choices=[("", "None"), *UsiExemption.choices]
    )
    health_category = forms.ChoiceField(
        required=False, choices=[("", "Not recorded"), *HealthCategory.choices]
    )
    health_review_on = DayField(label="Health review date", required=False)
    riw_number = forms.CharField(label="Rail Industry Worker number", required=False, max_length=30)


class RolesForm(forms.Form):
    roles = forms.MultipleChoiceField(
        choices=Role.choices,
        initial=[Role.TRAINEE],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one role."},
    )


class NewPersonForm(DetailsForm, RolesForm):
    sign_in = forms.ChoiceField(
        label="Sign-in",
        required=False,
        initial="password",
        choices=[
            ("password", "Show me a password to pass on"),
            ("invitation", "Send them an invitation"),
            ("none", "None yet: just keep their records"),
        ],
        widget=forms.RadioSelect,
    )

    def clean(self) -> None:
        wants_mail = self.cleaned_data.get("sign_in") == "invitation"
        if wants_mail and self.cleaned_data.get("email") == "":
            self.add_error("email", "An invitation needs an email address.")


class VerifyUsiForm(forms.Form):
    usi = forms.CharField(widget=forms.HiddenInput)
    on = DayField(label="Checked with the USI registry on")


class CredentialForm(forms.Form):
    code = forms.CharField(max_length=20, help_text="Such as TAE40122.")
    title = forms.CharField(required=False, max_length=120)
    valid_from = DayField(label="Held from")
    valid_through = DayField(
        label="Current through",
        required=False,
        help_text="When their currency is next due for review. Leave it blank for no end.",
    )


class NameForm(forms.Form):
    name = forms.CharField(max_length=120)


class PeopleFilter(forms.Form):
    q = forms.CharField(label="Name or number", required=False, max_length=100)
    employer: "forms.ModelChoiceField[Employer]" = forms.ModelChoiceField(
        None, required=False, empty_label="Any"
    )
    group: "forms.ModelChoiceField[ClassGroup]" = forms.ModelChoiceField(
        None, label="Class", required=False, empty_label="Any"
    )
    show = forms.ChoiceField(
        required=False,
        choices=[
            ("", "Everyone active"),
            *((role.value, f"{role.label}s") for role in Role),
            ("no-sign-in", "Not yet signed in"),
            ("usi", "USI missing or not verified"),
            ("health", "Health review near or overdue"),
            ("credential", "Assessors with no credential"),
            ("inactive", "Deactivated"),
        ],
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, choices in [("employer", queries.employers()), ("group", queries.classes())]:
            cast("forms.ModelChoiceField[Any]", self.fields[name]).queryset = choices

    def people(self, today: date) -> QuerySet[Person]:
        if not self.is_valid():
            return queries.people().none()
        asked, show = self.cleaned_data, self.cleaned_data["show"]
        found = queries.matching(queries.people(), asked["q"]).filter(is_active=show != "inactive")
        if asked["employer"]:
            found = found.filter(employer=asked["employer"])
        if asked["group"]:
            found = found.filter(classes=asked["group"])
        narrowed = {
            **{role.value: found.filter(**{f"is_{role}": True}) for role in Role},
            "no-sign-in": found.filter(user__last_login=None),
            "usi": queries.with_unsettled_usi(found),
            "health": queries.due_for_health_review(found, today),
            "credential": queries.without_credential(found, today),
        }
        return narrowed.get(show, found)


class AuditFilter(forms.Form):
    q = forms.CharField(label="Person, action or subject", required=False, max_length=100)
    since = DayField(label="From", required=False)
    until = DayField(label="To", required=False)

    def entries(self) -> QuerySet[AuditEntry]:
        if not self.is_valid():
            return audit.entries().none()
        found = audit.entries()
        for word in self.cleaned_data["q"].split():
            fields = ("actor_name", "action", "subject_name", "facts_json")
            found = found.filter(Q(*((f"{f}__icontains", word) for f in fields), _connector=Q.OR))
        if since := self.cleaned_data["since"]:
            found = found.filter(at__date__gte=since)
        if until := self.cleaned_data["until"]:
            found = found.filter(at__date__lte=until)
        return found
