from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.forms.renderers import TemplatesSetting

from apps.accounts.models import Role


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


class PersonForm(forms.Form):
    given_name = forms.CharField(required=False, max_length=60)
    family_name = forms.CharField(
        required=False, max_length=60, help_text="As it should appear on a certificate."
    )
    email = forms.EmailField(
        required=False, help_text="Optional. Everyone gets a username to sign in with."
    )
    roles = forms.MultipleChoiceField(
        choices=Role.choices,
        initial=[Role.TRAINEE],
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one role."},
    )
