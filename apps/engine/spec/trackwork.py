"""Roads and signals that a layout sets out one by one, beyond what its table of places gives."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, StringConstraints, model_validator

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, RoadId, Slug, Spec
from apps.engine.units import Direction

Designation: TypeAlias = Literal["distant", "home", "starting", "indicator", "automatic"]
Plate: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[A-Z0-9][A-Z0-9.]{1,9}$")]


class RoadEndSpec(Spec):
    """Points off another road, or else a buffer stop."""

    km: float = Field(ge=0, le=5000)
    points: Plate | None = None
    joins: RoadId = "main"


class RoadSpec(Spec):
    id: RoadId
    name: Name
    kind: Literal["running_line", "crossover", "loop", "siding"]
    lane: int = Field(0, ge=-4, le=4, description="Where it is drawn, either side of the main.")
    location: Slug | None = Field(None, description="Whose levers work its points.")
    runs: Direction | None = Field(None, description="Its right running direction.")
    ends: tuple[RoadEndSpec, RoadEndSpec] | None = Field(None, description="Lower km first.")

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.kind == "running_line":
            if self.ends or self.location:
                raise SpecError("a running line goes the whole way: it has no ends or location")
            return self
        if self.ends is None or self.location is None:
            raise SpecError(f"{self.name} needs 'ends' and a 'location'")
        if self.ends[0].km >= self.ends[1].km:
            raise SpecError("give the end with the lower kilometre first", "ends")
        needed = 1 if self.kind == "siding" else 2
        if sum(end.points is not None for end in self.ends) < needed:
            raise SpecError(f"a {self.kind} needs points at {needed} of its ends", "ends")
        return self


class SignalSpec(Spec):
    id: Plate
    name: Name
    location: Slug
    km: float = Field(ge=0, le=5000)
    road: RoadId = "main"
    direction: Direction
    designation: Literal["home", "starting", "automatic"]
