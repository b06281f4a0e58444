"""Times a whole issue against the bare page, on a new database. It prints both medians."""

import json
import re
import sys
from statistics import median
from time import perf_counter

from django_scopes import scope

from apps.accounts import actions as accounts
from apps.accounts.models import Person
from apps.accounts.printing import render_pdf
from apps.certificates import actions, demo, document, queries
from apps.competency.actions.records import grant
from apps.competency.queries.competencies import catalogue_of

_ADDRESS = "https://bench.example"
_WARM_UPS = 2


def main() -> None:
    organisation = accounts.create_organisation(slug="bench", name="Bench Rail", timezone="UTC")
    with scope(organisation=organisation):
        people = Person.objects
        by = people.create(organisation=organisation, given_name="Bench", is_administrator=True)
        actions.change_settings({"public_address": _ADDRESS, "logo": demo.logo()}, by=by)
        driver, issuer = catalogue_of(organisation)["OTHR-DRIVER"], queries.issuer(organisation)
        ours, bare = [], []
        for n in range(_WARM_UPS + int(sys.argv[1])):
            worker = people.create(organisation=organisation, given_name=f"Worker {n}")
            record = grant(
                worker, driver, by=by, assessed_on=organisation.today(), assessor_name="A"
            )
            began = perf_counter()
            certificate = actions.issue_certificate(record, issued_by=by)
            ours.append(perf_counter() - began)

            page = next(document.layouts(certificate, [record], issuer, _ADDRESS))
            words = re.sub(r"<img[^>]*>", "", page)
            began = perf_counter()
            render_pdf(words)
            bare.append(perf_counter() - began)
    json.dump([1000 * median(times[_WARM_UPS:]) for times in (ours, bare)], sys.stdout)
