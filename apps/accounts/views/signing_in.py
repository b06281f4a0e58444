from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy

from apps.accounts import actions, audit, queries
from apps.accounts.forms import ForgottenForm, SignInForm
from apps.accounts.models import User


class SignIn(auth_views.LoginView):
    template_name = "accounts/sign_in.html"
    authentication_form = SignInForm
    redirect_authenticated_user = True


class ChangePassword(auth_views.PasswordChangeView):
    template_name = "accounts/change_password.html"
    success_url = reverse_lazy("home")

    def form_valid(self, form: PasswordChangeForm) -> HttpResponse:
        messages.success(self.request, "Your password has been changed.")
        return super().form_valid(form)


class SetPassword(auth_views.PasswordResetConfirmView):
    """Where the link in an invitation or a reset leads."""

    template_name = "accounts/set_password.html"
    success_url = reverse_lazy("home")
    post_reset_login = True

    def get_user(self, uidb64: str) -> User | None:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def form_valid(self, form: "SetPasswordForm[Any]") -> HttpResponse:
        response = super().form_valid(form)
        if person := queries.person_for(form.user):
            audit.record(person.organisation, person, "person.chose_password", person)
        messages.success(self.request, "Your password is set, and you are signed in.")
        return response


@login_not_required
def forgotten(request: HttpRequest) -> HttpResponse:
    form = ForgottenForm(request.POST if request.method == "POST" else None)
    if asked := form.is_valid():
        actions.offer_reset(form.cleaned_data["name"], request.build_absolute_uri("/"))
    context = {"form": form, "asked": asked, "has_mail_server": bool(settings.MAIL_SERVER)}
    return render(request, "accounts/forgotten.html", context)
