"""One person's page, and each thing that can be done from it."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts import actions, audit, details, queries
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.forms import CredentialForm, DetailsForm, RolesForm, VerifyUsiForm
from apps.accounts.models import Credential, Person, Role
from apps.accounts.views.people import send_links
from apps.accounts.views.refusals import as_message, cleaned, on_form


def _find(person_id: int) -> Person:
    return get_object_or_404(queries.people(), pk=person_id)


@role_required(Role.ADMINISTRATOR)
def show(request: PersonRequest, person_id: int) -> HttpResponse:
    person, today = _find(person_id), request.organisation.today()
    context = {
        "subject": person,
        "today": today,
        "roles": RolesForm(initial={"roles": person.roles}),
        "verify": VerifyUsiForm(initial={"usi": person.usi, "on": today}),
        "entries": audit.entries_about(person)[:8],
    }
    return render(request, "accounts/person.html", context)


@role_required(Role.ADMINISTRATOR)
def edit(request: PersonRequest, person_id: int) -> HttpResponse:
    person = _find(person_id)
    form = DetailsForm(
        request.POST if request.method == "POST" else None,
        initial={name: getattr(person, name) for name in details.FIELDS},
    )
    if form.is_valid():
        with on_form(form):
            actions.change_person(person, by=request.person, **form.cleaned_data)
            messages.success(request, "The details are saved.")
            return redirect("accounts:person", person.pk)
    context = {"subject": person, "form": form, "employers": queries.employers()}
    return render(request, "accounts/edit.html", context)


@role_required(Role.ADMINISTRATOR)
@require_POST
def set_roles(request: PersonRequest, person_id: int) -> HttpResponse:
    person = _find(person_id)
    with as_message(request):
        actions.set_roles(person, cleaned(RolesForm(request.POST))["roles"], by=request.person)
        messages.success(request, "The roles are saved.")
    if person == request.person and not person.is_administrator:
        return redirect("home")
    return redirect("accounts:person", person.pk)


@role_required(Role.ADMINISTRATOR)
@require_POST
def set_active(request: PersonRequest, person_id: int, active: bool) -> HttpResponse:
    person = _find(person_id)
    with as_message(request):
        actions.set_active(person, active, by=request.person)
        messages.success(request, f"{person.name} has been {'re' if active else 'de'}activated.")
    return redirect("accounts:person", person.pk)


@role_required(Role.ADMINISTRATOR)
@require_POST
def verify_usi(request: PersonRequest, person_id: int) -> HttpResponse:
    person = _find(person_id)
    with as_message(request):
        actions.verify_usi(person, **cleaned(VerifyUsiForm(request.POST)), by=request.person)
        messages.success(request, "The USI is recorded as verified.")
    return redirect("accounts:person", person.pk)


@role_required(Role.ADMINISTRATOR)
@require_POST
def invite(request: PersonRequest, person_id: int) -> HttpResponse:
    person = _find(person_id)
    with as_message(request):
        send_links(request, [person])
    return redirect("accounts:person", person.pk)


@never_cache  # the reply shows a password
@role_required(Role.ADMINISTRATOR)
@require_POST
def give_password(request: PersonRequest, person_id: int) -> HttpResponse:
    person = _find(person_id)
    if person == request.person:
        return redirect("accounts:change_password")
    with as_message(request):
        added = actions.give_password(person, by=request.person)
        return render(request, "accounts/password_given.html", {"added": added})
    return redirect("accounts:person", person.pk)


@role_required(Role.ADMINISTRATOR)
def credential(request: PersonRequest, person_id: int, credential_id: int = 0) -> HttpResponse:
    person = _find(person_id)
    held = (
        get_object_or_404(person.credentials, pk=credential_id)
        if credential_id
        else Credential(person=person)
    )
    if held.pk and "remove" in request.POST:
        actions.remove_credential(held, by=request.person)
        messages.success(request, "The credential has been removed.")
        return redirect("accounts:person", person.pk)
    form = CredentialForm(request.POST if request.method == "POST" else None, initial=vars(held))
    if form.is_valid():
        for name, value in form.cleaned_data.items():
            setattr(held, name, value)
        with on_form(form):
            actions.save_credential(held, by=request.person)
            messages.success(request, "The credential is saved.")
            return redirect("accounts:person", person.pk)
    context = {"subject": person, "form": form, "is_new": not credential_id}
    return render(request, "accounts/credential.html", context)
