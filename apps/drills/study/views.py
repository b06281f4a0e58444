from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.gzip import gzip_page

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.models import Role
from apps.accounts.paging import PAGE_SIZE
from apps.drills.study import examples, outdated, trial
from apps.rules import actions, catalogue, queries
from apps.rules.forms import VersionForm


def _rulebook(request: PersonRequest, slug: str) -> queries.Rulebook:
    if book := queries.rulebooks(request.organisation).get(slug):
        return book
    raise Http404("There is no such rulebook.")


@gzip_page
@role_required(*Role)
def example(request: PersonRequest, duty_id: str, case: str) -> HttpResponse:
    duty = catalogue.duties().get(duty_id)
    if duty is None or case not in examples.cases(duty_id):
        raise Http404("There is no such worked example.")
    standings = queries.standings(request.organisation, duty)
    context = {
        "duty": duty,
        "case": examples.cases(duty_id)[case],
        "cases": examples.cases(duty_id).values(),
        "showing": examples.showing(duty_id, case),
        "differs": any(s.is_off or any(x.is_local for x in s.settings) for s in standings),
    }
    return render(request, "rules/example.html", context)


@role_required(Role.ADMINISTRATOR)
def issue(request: PersonRequest, rulebook: str) -> HttpResponse:
    """A version cannot be edited, so it is shown, and tried by the bots, before it is issued."""
    book = _rulebook(request, rulebook)
    form = VersionForm(request.POST or None, request.person, rulebook)
    context: dict[str, object] = {"rulebook": book, "form": form}
    if form.is_valid() and "amend" not in request.POST:
        try:
            draft = form.draft()
            if request.POST.get("issue") == str(draft.number):
                actions.issue_version(draft)
                messages.success(request, f"{book.name}: {draft.label} is issued.")
                return redirect("rules:rulebooks")
        except ValidationError as error:
            form.add_error(None, error)
        else:
            context |= {
                "draft": draft,
                "changes": queries.changes_made_by(draft),
                "trial": trial.try_out(draft),
            }
            return render(request, "rules/confirm_version.html", context)
    return render(request, "rules/issue.html", context)


@role_required(Role.ADMINISTRATOR, Role.ASSESSOR)
def changed(request: PersonRequest, rulebook: str) -> HttpResponse:
    book = _rulebook(request, rulebook)
    people = outdated.people(request.organisation, rulebook)
    page = Paginator(people, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "rulebook": book,
        "page": page,
        "rows": [(row, _refresher(book, [row])) for row in page],
        "refresher": _refresher(book, list(page)),
    }
    return render(request, "rules/changed.html", context)


def _refresher(book: queries.Rulebook, rows: list[outdated.Outdated]) -> str | None:
    """The address of an assignment, filled in. A duty that is now off needs no refreshing."""
    owed = {row.person.pk: set(row.duties) - set(book.switched_off) for row in rows}
    query = {
        "rulebook": book.slug,
        "duty": sorted({duty for duties in owed.values() for duty in duties}),
        "person": [person for person, duties in owed.items() if duties],
        "reason": "The rulebook has changed since you were assessed.",
    }
    return reverse("learning:assign", query=query) if query["duty"] else None
