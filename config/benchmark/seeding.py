"""Fills a new database with drills that have begun and are paused, a person in each seat."""

import json
import sys
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.test import Client
from django_scopes import scope

from apps.accounts import actions as accounts
from apps.accounts.models import Person, Role
from apps.drills import rooms, seating, turns
from apps.drills.models import Drill, Receipt
from apps.drills.turns import Cause
from apps.scenarios import library
from config.benchmark import calls


def main() -> None:
    """Each argument is one drill's age, in calls already made. Prints how to reach them."""
    call_command("migrate", interactive=False, verbosity=0)
    organisation = accounts.create_organisation(slug="bench", name="Bench Rail", timezone="UTC")
    with scope(organisation=organisation):
        people = {
            seat: accounts.add_person(
                organisation, given_name="Bench", family_name=seat, roles=[Role.TRAINEE]
            ).person
            for seat in calls.SEATS
        }
        cookies = {seat: _sign_in(person) for seat, person in people.items()}
        drills = [_drill(people, int(age)) | {"cookies": cookies} for age in sys.argv[1:]]
    json.dump(drills, sys.stdout)


def _sign_in(person: Person) -> str:
    assert person.user
    client, name = Client(), settings.SESSION_COOKIE_NAME
    client.force_login(person.user)
    return f"{name}={client.cookies[name].value}"


def _drill(people: dict[str, Person], age: int) -> dict[str, Any]:
    host = people[calls.SEATS[0]]
    drill = rooms.open_room(
        host, library.shipped(calls.SCENARIO), mode=Drill.Mode.PRACTICE, seed=calls.SEED
    )
    # All in one turn, for speed. It leaves the rows that as many turns would have left.
    with turns.take(drill.pk) as turn:
        for seat, person in people.items():
            seating.hand(turn, turn.seats[seat], person)
        turn.set_rate(1, Cause.ASKED, host)
        receipts = []
        for seat, message in map(calls.nth, range(age)):
            if refusal := turn.submit(seat, message["do"], message["values"]):
                raise RuntimeError(refusal.reason)
            receipts.append(Receipt(drill=drill, person=people[seat], client_id=message["id"]))
        Receipt.objects.bulk_create(receipts)
        turn.set_rate(0, Cause.ASKED, host)
    return {"id": str(drill.pk), "age": age}
