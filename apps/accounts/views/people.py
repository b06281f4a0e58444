"""The list of people, and what is done to many of them at once."""

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from apps.accounts import actions, audit, mail, queries, roster, tables
from apps.accounts.access import PersonRequest, role_required
from apps.accounts.forms import NewPersonForm, PeopleFilter
from apps.accounts.models import Person, Role
from apps.accounts.paging import page_of
from apps.accounts.views.refusals import as_message, on_form


@never_cache  # the reply to a post shows a password
@role_required(Role.ADMINISTRATOR)
def people(request: PersonRequest) -> HttpResponse:
    if request.method == "POST":
        return _add(request)
    filters, today = PeopleFilter(request.GET), request.organisation.today()
    context = {
        "filters": filters,
        "page": page_of(filters.people(today).prefetch_related("credentials"), request),
        "classes": queries.classes(),
    }
    return render(request, "accounts/people.html", context)


@never_cache
@role_required(Role.ADMINISTRATOR)
def add(request: PersonRequest) -> HttpResponse:
    return _add(request)


def _add(request: PersonRequest) -> HttpResponse:
    form = NewPersonForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        given = dict(form.cleaned_data)
        sign_in = given.pop("sign_in") or "password"
        with on_form(form):
            if sign_in == "password":
                added = actions.add_person(request.organisation, by=request.person, **given)
                return render(request, "accounts/password_given.html", {"added": added})
            person = actions.enrol(request.organisation, by=request.person, **given)
            messages.success(request, f"{person.name} has been added.")
            if sign_in == "invitation":
                send_links(request, [person])
            return redirect("accounts:person", person.pk)
    return render(request, "accounts/add.html", {"form": form, "employers": queries.employers()})


@role_required(Role.ADMINISTRATOR)
@require_POST
def selected(request: PersonRequest) -> HttpResponse:
    chosen = list(queries.people().filter(pk__in=_numbers(request.POST.getlist("person"))))
    with as_message(request):
        if not chosen:
            raise ValidationError("Tick at least one person first.")
        if "invite" in request.POST:
            invite_those_without_passwords(request, chosen)
        elif keys := _numbers(request.POST.getlist("group")):
            group = get_object_or_404(queries.classes(), pk=keys[0])
            joined = actions.add_to_class(group, chosen, by=request.person)
            messages.success(request, f"{_people(joined)} joined {group.name}.")
        else:
            raise ValidationError("Choose the class to add them to.")
    return redirect(f"{reverse('accounts:people')}?{request.GET.urlencode()}".rstrip("?"))


def invite_those_without_passwords(request: PersonRequest, chosen: list[Person]) -> None:
    waiting = [person for person in chosen if person.is_active and not person.has_password]
    if reachable := [person for person in waiting if person.email]:
        send_links(request, reachable)
    if unreachable := len(waiting) - len(reachable):
        messages.warning(
            request, f"No email address for {_people(unreachable)}. Give each a password instead."
        )
    if not waiting:
        messages.info(request, "No one here needs an invitation.")


def send_links(request: PersonRequest, chosen: list[Person]) -> None:
    with audit.writing(request.organisation):
        for person in chosen:
            actions.invite(person, request.build_absolute_uri("/"), by=request.person)
    whom = chosen[0].name if len(chosen) == 1 else _people(len(chosen))
    if mail.goes_out(request.organisation):
        messages.success(request, f"A link to choose a password is on its way to {whom}.")
    else:
        messages.warning(
            request, f"No mail is sent from here, so the link for {whom} is under Mail to pass on."
        )


@role_required(Role.ADMINISTRATOR)
def import_people(request: PersonRequest) -> HttpResponse:
    return tables.import_page(request, roster.IMPORTER)


@role_required(Role.ADMINISTRATOR)
def export(request: PersonRequest, kind: str) -> HttpResponse:
    today = request.organisation.today()
    rows = roster.export_rows(PeopleFilter(request.GET).people(today))
    return tables.download(f"people-{today}", kind, roster.HEADINGS, rows)


def _numbers(texts: list[str]) -> list[int]:
    return [int(text) for text in texts if text.isdecimal() and len(text) < 18]


def _people(count: int) -> str:
    return f"{count} {pluralize(count, 'person,people')}"
