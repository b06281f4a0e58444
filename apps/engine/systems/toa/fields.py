"""The blanks that a TOA's calls and forms share."""

from typing import Annotated, Final, Literal, TypeAlias

from pydantic import Field

from apps.engine.kit.fields import AnyRoad, Form, TimeOfDay, TrainId, among, one_of
from apps.engine.systems.toa.limits import Limits, landmarks
from apps.engine.systems.toa.spec import WORK_WORDS, Jobs, WorkKind
from apps.engine.systems.toa.state import Terms
from apps.engine.units import Direction

Protection: TypeAlias = Literal["staff", "staff_and_detonators", "detonators", "clips", "blocking"]
PROTECTION_WORDS: Final = {
    "staff": "the staff",
    "staff_and_detonators": "the staff with detonators and flags",
    "detonators": "detonators and flags",
    "clips": "clipped points with detonators and flags",
    "blocking": "blocking alone",
}

LimitId: TypeAlias = Annotated[
    str, among(lambda world: {mark.id: mark.words for mark in landmarks(world.line).values()})
]
HolderId: TypeAlias = Annotated[
    str, among(lambda w: {job.officer: w.call_sign(job.officer) for job in w.setup(Jobs).jobs})
]
TwaHolderId: TypeAlias = Annotated[
    str, among(lambda w: {twa.holder: w.call_sign(twa.holder) for twa in w.setup(Jobs).twas})
]
WorkChoice: TypeAlias = Annotated[WorkKind, one_of(**WORK_WORDS)]
ProtectionChoice: TypeAlias = Annotated[Protection, one_of(**PROTECTION_WORDS)]
DirectionChoice: TypeAlias = Annotated[Direction, one_of(down="Down", up="Up")]


class Details(Form):
    """Limits and times, any of which may have been left out."""

    start: LimitId | None = Field(None, title="From")
    end: LimitId | None = Field(None, title="To")
    track: AnyRoad | None = None
    starts: TimeOfDay | None = Field(None, title="Start time")
    until: TimeOfDay | None = Field(None, title="Finish time")

    @property
    def limits(self) -> Limits | None:
        return Limits(self.start, self.end, self.track) if self.start and self.end else None


class Granting(Form):
    start: LimitId = Field(title="From")
    end: LimitId = Field(title="To")
    track: AnyRoad | None = None
    starts: TimeOfDay = Field(title="Start time")
    until: TimeOfDay = Field(title="Finish time")
    behind: TrainId | None = Field(None, title="To start behind")

    @property
    def terms(self) -> Terms:
        return Terms(Limits(self.start, self.end, self.track), self.starts, self.until, self.behind)


def values_of(terms: Terms) -> dict[str, str | None]:
    return terms.limits.values() | {"starts": terms.starts, "until": terms.until}
