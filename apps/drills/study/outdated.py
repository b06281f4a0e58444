"""Who was assessed on a duty that has since changed."""

import json
from dataclasses import dataclass, field
from typing import Any

from apps.accounts.models import Organisation, Person
from apps.drills.models import Drill, Edition, Finding, Seat
from apps.rules import catalogue, versions
from apps.rules.versions import Change, Terms


@dataclass(slots=True)
class Outdated:
    """Each dict is a set that keeps its order."""

    person: Person
    drills: dict[Drill, None] = field(default_factory=dict)
    changes: dict[str, None] = field(default_factory=dict)
    duties: dict[str, None] = field(default_factory=dict)


def rulebook_of(edition: Edition) -> dict[str, Any]:
    pinned: dict[str, Any] = json.loads(edition.documents)["rulebook"]
    return pinned


def people(organisation: Organisation, rulebook: str) -> list[Outdated]:
    """Each is judged on their latest assessment of each duty, so a newer one takes them off."""
    finished = {"mode": Drill.Mode.ASSESSMENT, "status": Drill.Status.FINISHED}
    drills = Drill.objects.filter(rulebook=rulebook, **finished)
    now = versions.terms_of(versions.in_force(organisation).get(rulebook))
    issued = versions.issued(organisation).filter(rulebook=rulebook)
    ever_off = {duty for version in issued for duty in version.switched_off}
    then = {
        edition.pk: _terms(rulebook_of(edition), ever_off)
        for edition in Edition.objects.filter(pk__in=drills.values("edition"))
    }
    since = {pk: _by_duty(versions.changes(rulebook, terms, now)) for pk, terms in then.items()}
    changed = {duty for changes in since.values() for duty in changes}
    if not changed:
        return []

    seats = Seat.objects.filter(drill__in=drills, person__is_active=True)
    judged = Finding.objects.filter(seat__in=seats, duty__in=changed, person__isnull=False)
    seen = set(judged.values_list("seat", "person", "duty").order_by().distinct())
    latest: dict[tuple[Person, str], Drill] = {}
    oldest_first = seats.select_related("drill", "person").order_by("drill__started_at")
    for seat in oldest_first.defer("drill__setting"):
        was_off = then[seat.drill.edition_id].switched_off
        for duty in changed:
            # Nobody was seen keeping a duty that was off, so all who owe it count.
            was_spared = duty in was_off and catalogue.duties()[duty].falls_to(seat.role)
            if seat.person and (was_spared or (seat.pk, seat.person_id, duty) in seen):
                latest[seat.person, duty] = seat.drill

    found: dict[Person, Outdated] = {}
    for (person, duty), drill in sorted(latest.items(), key=lambda entry: entry[0][1]):
        for change in since[drill.edition_id].get(duty, ()):
            row = found.setdefault(person, Outdated(person))
            row.drills[drill] = row.changes[change.text] = row.duties[duty] = None
    return sorted(found.values(), key=lambda row: row.person.name.casefold())


def _terms(pinned: dict[str, Any], ever_off: set[str]) -> Terms:
    """A duty may also be absent because an older release lacked it, which is no change of rule."""
    known = catalogue.duties()
    in_drills = {duty for duty in ever_off if duty in known and known[duty].check == "engine"}
    return Terms(pinned["figures"], in_drills - set(pinned["duties"]))


def _by_duty(changes: list[Change]) -> dict[str, list[Change]]:
    found: dict[str, list[Change]] = {}
    for change in changes:
        for duty in change.duties:
            found.setdefault(duty, []).append(change)
    return found
