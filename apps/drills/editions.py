"""Pins what a drill is made from, so that no later edit or release changes it."""

import hashlib
import json
from functools import lru_cache

from apps.accounts.models import Organisation
from apps.drills.models import Edition
from apps.engine.pack import Pack
from apps.rules import versions


def pin(organisation: Organisation, pack: Pack) -> Edition:
    """Under the version of its rulebook that the organisation has in force."""
    pack = versions.applied(pack, versions.in_force(organisation).get(pack.rulebook.slug))
    documents = json.dumps(pack.documents, separators=(",", ":"))
    return Edition.objects.get_or_create(
        organisation=organisation,
        digest=hashlib.sha256(documents.encode()).hexdigest(),
        defaults={"documents": documents},
    )[0]


def pack_of(edition: Edition) -> Pack:
    return _unpack(edition.documents)


@lru_cache(maxsize=64)
def _unpack(documents: str) -> Pack:
    return Pack(**json.loads(documents))
