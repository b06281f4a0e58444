"""What holds for every page of the record-keeping side."""

import re

import pytest
from channels.layers import get_channel_layer
from django.template.loader import render_to_string

from apps.accounts.models import Role
from tests.certifying import certified
from tests.evidence import competent

EVERYONE = set(Role)
# Method, address, and the roles admitted.
ROUTES = [
    ("get", "/", EVERYONE),
    ("get", "/password/", EVERYONE),
    ("get", "/records/", EVERYONE),
    ("get", "/people/", {Role.ADMINISTRATOR}),
    ("post", "/people/", {Role.ADMINISTRATOR}),
    ("get", "/assessments/", {Role.ASSESSOR}),
    ("get", "/assessments/decided/", {Role.ASSESSOR}),
    ("get", "/assessments/{drill}/driver-1/", {Role.ASSESSOR}),
    ("post", "/assessments/{drill}/driver-1/", {Role.ASSESSOR}),
    ("get", "/certificates/", {Role.ADMINISTRATOR}),
    ("post", "/certificates/issue/{record}/", {Role.ADMINISTRATOR}),
    ("get", "/certificates/{certificate}.pdf", {Role.ADMINISTRATOR}),
]


@pytest.fixture
def visit(make_person, assessor, administrator):
    """Make every request, about one certified worker, and return each reply by its route."""
    record = competent(make_person("<i>Wes</i> Worker", Role.TRAINEE), assessor)
    ids = {
        "drill": record.decision.seat.drill_id,
        "record": record.pk,
        "certificate": certified(record, administrator).pk,
    }
    return lambda client: {
        (method, address): getattr(client, method)(address.format(**ids))
        for method, address, _ in ROUTES
    }


def pages_in(replies):
    return [reply.text for reply in replies.values() if "html" in reply["Content-Type"]]


@pytest.mark.parametrize("role", Role)
def test_each_role_is_refused_what_is_not_theirs(visit, client_for, make_person, role):
    replies = visit(client_for(make_person("Vic Visitor", role)))
    refusals = {route: r.status_code for route, r in replies.items() if r.status_code >= 400}
    assert refusals == {(m, address): 403 for m, address, roles in ROUTES if role not in roles}


def test_strangers_are_sent_to_sign_in(visit, client):
    assert {reply["Location"].split("?")[0] for reply in visit(client).values()} == {"/sign-in/"}


def test_another_organisation_finds_nothing(visit, client_for, outsider):
    replies = visit(client_for(outsider))
    assert {route: reply.status_code for route, reply in replies.items()} == {
        (method, address): 404 if "{" in address else 200 for method, address, _ in ROUTES
    }
    assert not any("Wes" in page for page in pages_in(replies))


def test_pages_keep_names_as_text_and_have_no_inline_code(visit, client_for, make_person):
    html = "".join(pages_in(visit(client_for(make_person("Vic Visitor", *Role)))))
    assert "&lt;i&gt;Wes" in html
    assert re.findall(r"<i>|<style|\sstyle=|\son\w+=|<script(?![^>]* src=)|https?://", html) == []


def test_the_error_page_needs_no_request():
    assert "Something failed at our end" in render_to_string("500.html")


def test_health_names_the_part_that_does_not_answer(db, client, monkeypatch):
    async def refuse(*_):
        raise ConnectionError

    monkeypatch.setattr(type(get_channel_layer()), "group_send", refuse, raising=False)
    reply = client.get("/healthz")
    assert (reply.status_code, reply.json()) == (503, {"database": True, "channel_layer": False})
