"""A line, written as a table of locations and the sections between them."""

from itertools import pairwise
from typing import Annotated, Final, Literal, Self, TypeAlias

from pydantic import Field, JsonValue, StringConstraints, model_validator

from apps.engine.errors import SpecError
from apps.engine.spec.base import Name, Prose, Slug, Spec, require_unique
from apps.engine.spec.trackwork import RoadSpec, SignalSpec
from apps.engine.units import Direction

Colour: TypeAlias = Literal["red", "green", "white", "yellow"]
Aperture: TypeAlias = Literal["round", "triangle", "square", "diamond"]

FOULING_M: Final = 40
"""From the toe of a set of points to their clearance point."""
SIDING_LEAD_M: Final = 50
"""From a station's siding points to its loop points."""
APPROACH_M: Final = 60
"""The least room between a yard limit and the first points."""
DISTANT_M: Final = 600
"""From a distant signal to its home."""
SHORTEST_SECTION_M: Final = 1500


class SignSpec(Spec):
    """An instruction sign: what a driver who finds the signal at STOP is to do."""

    wait_s: int = Field(0, ge=0, le=1800)
    max_kmh: int | None = Field(None, ge=5, le=160)
    call: bool = False


class SidingSpec(Spec):
    length_m: int = Field(ge=20, le=3000)
    entered: Direction = Field(description="The direction of a train that can run straight in.")
    name: Name = "siding"


class LocationSpec(Spec):
    id: Slug
    name: Name
    code: Annotated[str, StringConstraints(pattern=r"^[A-Z]{2,4}$")]
    km: float = Field(ge=0, le=5000)
    yard_m: int | None = Field(None, ge=250, le=6000, description="Absent at a lone siding.")
    loop_m: int | None = Field(None, ge=20, le=4000, description="Between clearance points.")
    loop_name: Name = "loop"
    siding: SidingSpec | None = None
    signals: Literal["semaphores", "indicators", "none"] = "none"
    distant_sign: SignSpec | None = Field(None, description="Gives the place distant signals.")
    track_indicator: bool = False

    @property
    def throat_m(self) -> int:
        return APPROACH_M + FOULING_M + (SIDING_LEAD_M if self.siding else 0)

    @property
    def standing_m(self) -> int:
        return self.loop_m or (self.yard_m or 0) - 2 * self.throat_m

    @property
    def reach_m(self) -> float:
        """How far the place extends either side of its kilometre post."""
        if self.yard_m:
            return self.yard_m / 2
        return FOULING_M + (self.siding.length_m if self.siding else 0) + APPROACH_M

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if self.yard_m is None:
            if self.siding is None or self.loop_m or self.signals != "none":
                raise SpecError(f"{self.name} needs 'yard_m', unless it is a siding and no more")
            return self
        least = max(self.standing_m, 20) + 2 * self.throat_m
        if self.yard_m < least:
            raise SpecError(f"the yard at {self.name} must be at least {least} m long", "yard_m")
        if self.siding and self.siding.length_m > self.standing_m:
            raise SpecError(f"the siding at {self.name} is longer than its yard allows", "siding")
        if self.distant_sign and self.signals != "semaphores":
            raise SpecError("a distant signal needs 'signals: semaphores'", "distant_sign")
        return self


class SectionSpec(Spec):
    between: tuple[Slug, Slug]
    colour: Colour | None = Field(None, description="Of its staff, if it has one.")
    aperture: Aperture | None = None
    tickets: bool = True

    @model_validator(mode="after")
    def _whole_staff(self) -> Self:
        if (self.colour is None) != (self.aperture is None):
            raise SpecError("a staff needs both a 'colour' and an 'aperture'")
        return self


class LayoutSpec(Spec):
    format: Literal[1]
    slug: Slug
    name: Name
    note: Prose = ""
    line_kmh: int = Field(ge=10, le=160)
    turnout_kmh: int = Field(ge=5, le=80)
    sighting_m: int = Field(ge=20, le=2000, description="How far off a train can be seen.")
    signal_sighting_m: int = Field(ge=50, le=2000, description="For signals, signs and points.")
    locations: tuple[LocationSpec, ...] = Field(min_length=2, max_length=200)
    sections: tuple[SectionSpec, ...]
    main_name: Name = "main line"
    roads: tuple[RoadSpec, ...] = Field((), max_length=400, description="Beyond the table's own.")
    signals: tuple[SignalSpec, ...] = Field((), max_length=1000)
    features: dict[Slug, JsonValue] = Field({}, description="What each system adds to the line.")

    @property
    def stations(self) -> list[LocationSpec]:
        return [place for place in self.locations if place.yard_m]

    @model_validator(mode="after")
    def _locations_in_order(self) -> Self:
        require_unique((place.id for place in self.locations), within="locations", key="id")
        require_unique((place.code for place in self.locations), within="locations", key="code")
        for index, inward in ((0, "up"), (len(self.locations) - 1, "down")):
            end = self.locations[index]
            if end.yard_m is None:
                raise SpecError("the line must end at a station, with a yard", "locations", index)
            if end.siding and end.siding.entered != inward:
                cause = f"only {inward} trains arrive at {end.name} to enter its siding"
                raise SpecError(cause, "locations", index, "siding", "entered")
        for index, (near, far) in enumerate(pairwise(self.locations), start=1):
            room = (far.km - near.km) * 1000 - near.reach_m - far.reach_m
            least = SHORTEST_SECTION_M if near.yard_m and far.yard_m else SHORTEST_SECTION_M / 2
            if room < least:
                cause = f"{far.name} must begin at least {least:.0f} m beyond {near.name}"
                raise SpecError(cause, "locations", index, "km")
        return self

    @model_validator(mode="after")
    def _a_section_between_each_pair(self) -> Self:
        pairs = [(near.id, far.id) for near, far in pairwise(self.stations)]
        if len(self.sections) != len(pairs):
            cause = f"the stations make {len(pairs)} sections, but {len(self.sections)} are listed"
            raise SpecError(cause, "sections")
        for index, (section, pair) in enumerate(zip(self.sections, pairs, strict=True)):
            if section.between != pair:
                cause = f"this section should be between {pair[0]} and {pair[1]}"
                raise SpecError(cause, "sections", index, "between")
        for index, (near, far) in enumerate(pairwise(self.sections), start=1):
            if near.colour and (near.colour == far.colour or near.aperture == far.aperture):
                cause = "neighbouring staffs must differ in colour and in aperture"
                raise SpecError(cause, "sections", index)
        return self
