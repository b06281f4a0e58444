"""Every route in the URL configuration: as each role, signed out, and from another organisation."""

import re

from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, reverse
from django_scopes import scope

from apps.accounts.models import Role
from tests.routes import world
from tests.routes.table import ANYONE, ROUTES, WORKER

# A code is typed by a person, so its page explains a wrong one. A certificate's is public.
TYPED = {"room_code", "certificate_code"}
INLINE_CODE = re.compile(
    r'<i>|<style|\s(?:style|on\w+)="|(?:src|href)="http'
    r'|<script(?![^>]* (?:src=|type="application/json"))'
)


def configured(patterns=None, prefix="", outer=()):
    """Each route's name, with the names of its arguments."""
    for entry in get_resolver().url_patterns if patterns is None else patterns:
        arguments = (*outer, *entry.pattern.regex.groupindex)
        if isinstance(entry, URLResolver):
            inner = f"{prefix}{entry.namespace}:" if entry.namespace else prefix
            yield from configured(entry.url_patterns, inner, arguments)
        else:
            yield f"{prefix}{entry.name or entry.pattern}", arguments


def test_every_route_is_in_the_table():
    assert {name for name, _ in configured()} == set(ROUTES)


def ask(client, method, address):
    """The reply, after which everything is as it was, the session included."""
    cookies = {name: cookie.value for name, cookie in client.cookies.items()}
    with transaction.atomic(), scope(organisation=None):
        reply = getattr(client, method)(address, world.POSTED if method == "post" else {})
        transaction.set_rollback(True)
    client.cookies.clear()
    client.cookies.load(cookies)
    return reply


def enter(client, address):
    reply = ask(client, "get", address)
    return ask(client, "post", address) if reply.status_code == 405 else reply


def refusals(client, address):
    return {ask(client, method, address).status_code for method in ("get", "post")} - {405}


def text_of(reply):
    return "" if reply.streaming else reply.content.decode(errors="replace")


def faults_for_insider(who, client, route, address):
    if who not in route.admits:
        expected = 404 if route.hidden and who == Role.TRAINEE else 403
        if (got := refusals(client, address)) != {expected}:
            yield f"{who} should get {expected}, not {got}"
        return
    reply = enter(client, address)
    if reply.status_code >= 400 or reply.get("Location", "").startswith("/sign-in/?"):
        yield f"{who} should be admitted, but got {reply.status_code}"
    elif "html" in reply["Content-Type"] and (found := INLINE_CODE.search(text_of(reply))):
        yield f"{who} is sent unescaped text or inline code: {found[0]}"


def faults_for_stranger(route, address):
    reply = enter(Client(), address)
    if reply.get("Location", "").startswith("/sign-in/") == (ANYONE in route.admits):
        yield f"someone signed out got {reply.status_code}"


def faults_for_outsider(client, route, address, owned):
    if owned - TYPED:
        if (got := refusals(client, address)) != {404}:
            yield f"another organisation should get 404, not {got}"
    elif not (owned and ANYONE in route.admits):
        reply = enter(client, address)
        if reply.status_code >= 500 or "Wes" in text_of(reply) + reply.get("Location", ""):
            yield "another organisation is shown this one's worker"
        if owned and reply.status_code == 302:
            yield "another organisation's code is followed"


def test_each_route_admits_exactly_whom_it_should(
    make_person, client_for, trainee, assessor, administrator, outsider
):
    worker = make_person(f"{world.MARKUP} Worker", Role.TRAINEE)
    own = world.build(worker, assessor, administrator)
    people = {WORKER: worker, **dict(zip(Role, [trainee, assessor, administrator], strict=True))}
    clients = {who: client_for(person) for who, person in people.items()}
    foreigner, faults = client_for(outsider), []

    for name, arguments in configured():
        route = ROUTES[name]
        sources = {argument: route.swaps.get(argument, argument) for argument in arguments}
        values = world.COMMON | own
        address = reverse(name, kwargs={key: values[source] for key, source in sources.items()})
        found = [
            *(f for who in clients for f in faults_for_insider(who, clients[who], route, address)),
            *faults_for_stranger(route, address),
            *faults_for_outsider(foreigner, route, address, own.keys() & sources.values()),
        ]
        faults += [f"{name}: {fault}" for fault in found]
    assert not faults, "\n".join(faults)
