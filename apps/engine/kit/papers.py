"""Printed forms, and the events by which systems learn what is done with them."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Generic, Literal, TypeAlias, TypeVar

from apps.engine.kit.fields import Form
from apps.engine.spec.base import Role
from apps.engine.units import Ms
from apps.engine.world.events import Event
from apps.engine.world.world import World

Endorsement: TypeAlias = Literal["fulfilled", "cancelled"]


class Sheet(Form):
    """A kind of form. What is written on one may be wrong or left out: rules judge that."""

    title: ClassVar[str]
    code: ClassVar[str] = ""
    """The railway's own number for it, where its documents give one."""
    writers: ClassVar[tuple[Role, ...]]

    def lines(self, world: World) -> list[tuple[str, str]]:
        """Each label, and what is written against it."""
        written = self.in_words(world)
        return [(blank.label, written[blank.name]) for blank in self.blanks()]


@dataclass(slots=True)
class Paper:
    id: str
    sheet: str
    values: dict[str, Any]
    written_by: str
    written_at: Ms
    holder: str
    amended_at: Ms | None = None
    endorsed: Endorsement | None = None
    endorsed_at: Ms | None = None
    seen_by: list[str] = field(default_factory=list)
    """Who has been shown it, or has held it, since it was last altered."""


S_co = TypeVar("S_co", bound=Sheet, covariant=True)


@dataclass(frozen=True)
class PaperEvent(Event, Generic[S_co], happens=False):
    seat: str
    paper: Paper
    sheet: S_co

    def topics(self) -> tuple[object, ...]:
        return tuple((type(self), kind) for kind in type(self.sheet).__mro__)


@dataclass(frozen=True)
class Written(PaperEvent[S_co]):
    pass


@dataclass(frozen=True)
class Amended(PaperEvent[S_co]):
    before: S_co


@dataclass(frozen=True)
class Endorsed(PaperEvent[S_co]):
    """Marked fulfilled or cancelled."""


@dataclass(frozen=True)
class Delivered(PaperEvent[S_co]):
    """Handed to someone, who is now its holder."""


@dataclass(frozen=True)
class Exhibited(PaperEvent[S_co]):
    """Shown to someone, and kept."""

    to: str
