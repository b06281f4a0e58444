"""What this system remembers beyond the tokens themselves."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from apps.engine.errors import SpecError
from apps.engine.systems.staff_ticket.base import system
from apps.engine.units import Ms
from apps.engine.world.world import World

TokenKind: TypeAlias = Literal["staff", "ticket"]
Trouble: TypeAlias = Literal["missing", "damaged"]


@dataclass(slots=True)
class StaffRecord:
    """What Train Control has been told, or has done, about one section's staff."""

    at: str | None = None
    with_train: str | None = None
    by_road_to: str | None = None
    held_by: str | None = None
    """The seat on foot that was told to take it, and has not reported it back."""
    trouble: Trouble | None = None
    """While this is set, the staff is out of use."""
    trouble_at: Ms = 0
    manager_told: bool = False
    covers_asked: list[str] = field(default_factory=list)
    covers_on: bool = False
    declared_lost: bool = False
    advertised: list[str] = field(default_factory=list)
    report_issued: bool = False
    found_at: Ms | None = None
    found_passed_on: bool = False


@dataclass(frozen=True, slots=True)
class Mishap:
    """Trouble with a token that a seat has found out about."""

    seat: str
    section: str
    token: TokenKind
    trouble: Trouble | Literal["found"]
    at: Ms


@system.state
@dataclass(slots=True)
class StaffWorking:
    records: dict[str, StaffRecord] = field(default_factory=dict)
    sighted: dict[str, list[str]] = field(default_factory=dict)
    """For each seat, the staffs that it has read where it now stands."""
    mishaps: list[Mishap] = field(default_factory=list)
    voided: list[str] = field(default_factory=list)
    """Trains that lost their token before leaving, and have had no new authority since."""
    lost_on_the_way: list[str] = field(default_factory=list)
    condemned: list[str] = field(default_factory=list)
    """Staffs found after a Train Control Report said that they were lost."""
    spent: list[str] = field(default_factory=list)
    """Tokens that have brought a train through, and are not yet put away or fulfilled."""
    stalemate: list[str] = field(default_factory=list)


@system.check
def every_section_has_a_staff(world: World) -> None:
    for section in world.line.sections.values():
        if section.colour is None:
            raise SpecError(f"Staff and Ticket needs a staff for {section.name}", "layout")
