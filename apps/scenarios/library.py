"""Finds scenarios, shipped or in a user's file, and packs each with its layout and rulebook."""

from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings

from apps.engine.errors import SpecError
from apps.engine.pack import Pack
from apps.engine.spec.base import require_known
from apps.engine.spec.layout import LayoutSpec
from apps.rules import catalogue
from apps.scenarios import documents
from apps.scenarios.documents import FileError


def _files(folder: str) -> dict[str, Path]:
    return {
        path.stem: path for path in sorted((Path(settings.FIXTURES_DIR) / folder).glob("*.yaml"))
    }


@cache
def layouts() -> dict[str, dict[str, Any]]:
    found = {}
    for slug, path in _files("layouts").items():
        document = documents.read(path)
        try:
            LayoutSpec.read(document.data)
        except SpecError as error:
            raise document.error(error) from None
        found[slug] = document.data
    return found


@cache
def shipped(slug: str) -> Pack:
    """Raises KeyError if no such scenario is shipped. The tests try its every alternative."""
    return pack(documents.read(_files("scenarios")[slug]).data, every_alternative=False)


def slugs() -> list[str]:
    return list(_files("scenarios"))


def all_shipped() -> list[Pack]:
    return sorted((shipped(slug) for slug in slugs()), key=lambda pack: pack.outline.order)


def find(slug_or_file: str) -> Pack:
    if slug_or_file in slugs():
        return shipped(slug_or_file)
    if not Path(slug_or_file).suffix and not Path(slug_or_file).exists():
        raise FileError(
            slug_or_file, None, "is neither a shipped scenario nor a file. `scenarios` lists them"
        )
    return from_file(Path(slug_or_file))


def from_file(path: Path) -> Pack:
    document = documents.read(path)
    try:
        return pack(document.data)
    except SpecError as error:
        raise document.error(error) from None


def pack(scenario: dict[str, Any], *, every_alternative: bool = True) -> Pack:
    """Checks a scenario whose `layout` and `rulebook` are each a shipped slug, or written out."""
    parts = {}
    for part, known in (("layout", layouts()), ("rulebook", catalogue.rulebooks())):
        given = scenario.get(part)
        if isinstance(given, str):
            require_known(given, known, part, part)
        elif not isinstance(given, dict):
            raise SpecError(f"'{part}' should name a shipped {part}, or write one out", part)
        parts[part] = known[given] if isinstance(given, str) else given
    try:
        packed = Pack(scenario | {part: parts[part].get("slug") for part in parts}, **parts)
        if every_alternative:
            packed.check()
    except SpecError as error:
        raise within_scenario(error) from None
    return packed


def within_scenario(error: SpecError) -> SpecError:
    """A pack's error, with its path as it is in the scenario's own file."""
    return SpecError(error.cause, *error.path[error.path[0] == "scenario" :])


def written_out(packed: Pack) -> dict[str, Any]:
    """A scenario that depends on nothing shipped, and so stays the same in later releases."""
    parts = packed.documents
    return parts["scenario"] | {"layout": parts["layout"], "rulebook": parts["rulebook"]}
