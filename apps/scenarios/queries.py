"""Reads of an organisation's own drills."""

import json
from functools import lru_cache
from typing import Final

from django.db.models import Max, OuterRef, QuerySet, Subquery

from apps.accounts.models import Organisation
from apps.engine.pack import Pack
from apps.rules import versions
from apps.rules.models import Version
from apps.scenarios import library
from apps.scenarios.authoring.drafts import Data, as_text
from apps.scenarios.models import Check, Draft, Publication

OWN_TOPIC: Final = "Our own drills"


def drafts() -> QuerySet[Draft]:
    rows = Draft.objects.select_related("saved_by").defer("text").order_by("-saved_at")
    return rows.annotate(version=Max("publications__number"))


def offered(organisation: Organisation) -> QuerySet[Publication]:
    """The latest version of each drill that has not been withdrawn."""
    own = Publication.objects.filter(draft__organisation=organisation, draft__withdrawn=False)
    latest = own.filter(draft=OuterRef("draft")).order_by("-number").values("number")[:1]
    rows = own.filter(number=Subquery(latest)).select_related("draft").defer("draft__text")
    return rows.order_by("published_at")


def pack_of(publication: Publication) -> Pack:
    """Its title says whose it is, and goes with each run into debriefs and assessments."""
    data = publication.data
    marks = {
        "slug": publication.draft.slug,
        "title": f"{data['title']:.95} (own drill, v{publication.number})",
        "topic": data.get("topic", OWN_TOPIC),
        "exercises": publication.exercises,
    }
    return _unpack(as_text(data | marks))


def rulebook_version(organisation: Organisation, data: Data) -> Version | None:
    return versions.in_force(organisation).get(str(data.get("rulebook")))


def is_current(check: Check) -> bool:
    """Whether it tried the draft as it is now, under the rulebook version now in force."""
    version = rulebook_version(check.draft.organisation, check.data)
    number = version.number if version else 0
    return check.text == check.draft.text and check.rulebook_version == number


@lru_cache(maxsize=256)
def _unpack(text: str) -> Pack:
    return library.pack(json.loads(text), every_alternative=False)
