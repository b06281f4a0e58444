"""A rulebook as the engine needs it: systems, figures, and the duties in force."""

from typing import Literal

from pydantic import NonNegativeFloat

from apps.engine.spec.base import Name, Slug, Spec


class RulebookSpec(Spec):
    format: Literal[1]
    slug: Slug
    name: Name
    version: Name
    systems: tuple[Slug, ...]
    figures: dict[str, NonNegativeFloat]
    duties: dict[str, Literal["critical", "minor"]]
    """A duty that is not listed is switched off: its rules never run."""
