"""Classes and employers."""

from django.contrib import messages
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts import actions, queries
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.forms import NameForm
from apps.accounts.models import Role
from apps.accounts.paging import page_of
from apps.accounts.views.people import invite_those_without_passwords
from apps.accounts.views.refusals import as_message, cleaned, on_form


@role_required(Role.ADMINISTRATOR)
def classes(request: PersonRequest) -> HttpResponse:
    form = NameForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        with on_form(form):
            name = form.cleaned_data["name"]
            group = actions.start_class(request.organisation, name, by=request.person)
            return redirect("accounts:class", group.pk)
    page = page_of(queries.classes().annotate(size=Count("members")), request)
    return render(request, "accounts/classes.html", {"form": form, "page": page})


@role_required(Role.ADMINISTRATOR)
def class_group(request: PersonRequest, class_id: int) -> HttpResponse:
    group = get_object_or_404(queries.classes(), pk=class_id)
    members = queries.people().filter(classes=group)
    if request.method != "POST":
        page = page_of(members.prefetch_related("credentials"), request)
        context = {"group": group, "page": page, "form": NameForm(initial={"name": group.name})}
        return render(request, "accounts/class.html", context)
    if "remove" in request.POST:
        actions.remove_class(group, by=request.person)
        messages.success(request, f"{group.name} has been removed. Its people are still here.")
        return redirect("accounts:classes")
    with as_message(request):
        if "invite" in request.POST:
            invite_those_without_passwords(request, list(members))
        else:
            actions.rename(group, cleaned(NameForm(request.POST))["name"], by=request.person)
            messages.success(request, "The name is saved.")
    return redirect("accounts:class", group.pk)


@role_required(Role.ADMINISTRATOR)
@require_POST
def leave_class(request: PersonRequest, class_id: int, person_id: int) -> HttpResponse:
    group = get_object_or_404(queries.classes(), pk=class_id)
    person = get_object_or_404(queries.people(), pk=person_id)
    actions.remove_from_class(group, person, by=request.person)
    messages.success(request, f"{person.name} has left {group.name}.")
    return redirect("accounts:class", group.pk)


@role_required(Role.ADMINISTRATOR)
def employers(request: PersonRequest) -> HttpResponse:
    page = page_of(queries.employers().annotate(size=Count("people")), request)
    return render(request, "accounts/employers.html", {"page": page})


@role_required(Role.ADMINISTRATOR)
@require_POST
def rename_employer(request: PersonRequest, employer_id: int) -> HttpResponse:
    employer = get_object_or_404(queries.employers(), pk=employer_id)
    with as_message(request):
        actions.rename(employer, cleaned(NameForm(request.POST))["name"], by=request.person)
        messages.success(request, "The name is saved.")
    return redirect("accounts:employers")
