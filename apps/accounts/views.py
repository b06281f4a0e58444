from django.contrib import messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import PasswordChangeForm
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse_lazy
from django.views.decorators.cache import never_cache

from apps.accounts import actions, queries
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.forms import PersonForm, SignInForm
from apps.accounts.models import Role
from apps.accounts.paging import page_of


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


@never_cache  # the reply to a post shows a password
@role_required(Role.ADMINISTRATOR)
def people(request: PersonRequest) -> HttpResponse:
    form = PersonForm(request.POST if request.method == "POST" else None)
    added = None
    if form.is_valid():
        try:
            added = actions.add_person(request.organisation, **form.cleaned_data)
            form = PersonForm()
        except ValidationError as refusal:
            form.add_error(None, refusal)
    context = {"form": form, "added": added, "page": page_of(queries.people(), request)}
    return render(request, "accounts/people.html", context)
