"""Every form of a drill can be opened from its debrief, and printed."""

from io import BytesIO

import pytest
from django.urls import reverse
from django_scopes import scope
from pypdf import PdfReader

from apps.drills.papers import forms_of
from tests.drills.recorded import recorded


def forms_in(person, slug, seed=1):
    drill = recorded(person, slug, "controller", seed=seed)
    with scope(organisation=person.organisation):
        return drill, forms_of(drill)


def printed(client, drill, form):
    response = client.get(reverse("drills:form_pdf", args=[drill.pk, form.number]))
    assert response["Content-Type"] == "application/pdf"
    return " ".join(PdfReader(BytesIO(response.content)).pages[0].extract_text().split())


def test_a_ticket_and_each_register_are_listed_and_print(trainee, client_for):
    drill, forms = forms_in(trainee, "ticket-then-staff")
    client = client_for(trainee)
    debrief = client.get(reverse("drills:debrief", args=[drill.pk])).text
    [ticket] = [form for form in forms if form.title == "Staff ticket"]

    for form in forms:
        assert reverse("drills:form", args=[drill.pk, form.number]) in debrief
    assert any(form.title.startswith("Train Register Book") and form.lines for form in forms)
    assert dict(ticket.lines)["Train"] == drill.setting["trains"][0]["number"]
    assert ticket.endorsed == "fulfilled"
    text = printed(client, drill, ticket)
    assert dict(ticket.lines)["Section"] in text
    assert "Training only" in text


def test_a_special_proceed_authority_is_kept_with_its_answer(trainee):
    _, forms = forms_in(trainee, "staff-lost")

    special = [form for form in forms if form.title == "Special Proceed Authority"]

    assert special
    assert {form.history[-1].kind for form in special} == {"confirm"}


@pytest.mark.parametrize("route", ["drills:form", "drills:form_pdf"])
def test_an_event_that_began_no_form_is_not_found(trainee, client_for, route):
    drill, _ = forms_in(trainee, "first-trip")

    assert client_for(trainee).get(reverse(route, args=[drill.pk, 1])).status_code == 404
