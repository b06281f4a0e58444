from django.http import HttpResponse
from django.shortcuts import render

from apps.accounts.access import PersonRequest, role_required
from apps.accounts.paging import page_of
from apps.competency.actions.records import KEEPERS
from apps.competency.eligibility import Roster
from apps.competency.forms.competencies import MatrixForm
from apps.competency.queries import matrix as queries
from apps.competency.queries.competencies import catalogue_of


@role_required(*KEEPERS)
def matrix(request: PersonRequest) -> HttpResponse:
    organisation, today = request.organisation, request.organisation.today()
    catalogue = catalogue_of(organisation)
    form = MatrixForm(request.GET, catalogue)
    form.full_clean()  # A filter that is not valid is shown with its error, and left out.
    filters = queries.Filters(**form.cleaned_data)
    page = page_of(queries.people(organisation, catalogue, filters), request)
    people, columns = list(page), queries.columns(catalogue, filters.show)
    roster = Roster(organisation, people, today)
    codes = queries.codes_behind(catalogue, filters.show)
    context = {
        "form": form,
        "filters": filters,
        "page": page,
        "columns": columns,
        "rows": [(person, [roster.answer(person, c.code) for c in columns]) for person in people],
        "months": queries.coming_expiries(today, codes, filters),
        "legend": queries.FILTERS,
    }
    return render(request, "records/matrix.html", context)
