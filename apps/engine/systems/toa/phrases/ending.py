"""More time, handing back, and a train on the protection."""

from typing import Any

from pydantic import Field

from apps.engine.kit.fields import Km, LocationId, Number, Text, TimeOfDay
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.fields import HolderId
from apps.engine.systems.toa.phrases.base import (
    CONTROLLER,
    MANAGER,
    OFFICER,
    ToaCall,
    misheard_time,
)
from apps.engine.units import Mm, from_km
from apps.engine.world.track import Line
from apps.engine.world.world import World


class EndingCall(ToaCall):
    group = "Time and hand-back"


@system.phrase
class AskExtension(EndingCall):
    title = "Ask for more time"
    senders, receivers = OFFICER, MANAGER
    says = "I need more time. May my TOA run until {until}"

    until: TimeOfDay


@system.phrase
class GrantExtension(EndingCall):
    title = "Give more time"
    senders, receivers = MANAGER, OFFICER
    needs_read_back = True
    says = "Your TOA is extended to {until}, on the authority of {manager}"

    until: TimeOfDay = Field(title="New expiry")
    manager: Text = Field(title="Manager's name")

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"until": misheard_time(self.until)}


@system.phrase
class NewExpiry(EndingCall):
    title = "Pass on a new expiry"
    senders, receivers = MANAGER, CONTROLLER
    needs_read_back = True
    says = "The TOA held by {holder} now expires at {until}"

    holder: HolderId = Field(title="Protection Officer")
    until: TimeOfDay = Field(title="New expiry")

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"until": misheard_time(self.until)}


@system.phrase
class HandBack(EndingCall):
    title = "Hand back the track"
    senders, receivers = OFFICER, MANAGER
    says = "I hand back my TOA. Everyone is clear, and the line is fit for service"


@system.phrase
class TrackRestriction(EndingCall):
    title = "Restriction on the track"
    senders, receivers = OFFICER, CONTROLLER
    needs_read_back = True
    says = "Speed is restricted to {kmh} km/h from {km} to {to_km}"

    kmh: Number = Field(title="Speed (km/h)")
    km: Km = Field(title="From (km)")
    to_km: Km = Field(title="To (km)")

    @property
    def restriction(self) -> tuple[int, Mm, Mm]:
        lo, hi = sorted((from_km(self.km), from_km(self.to_km)))
        return self.kmh, lo, hi

    def nonsense(self, world: World) -> str | None:
        return None if self.kmh else "A restriction needs a speed."

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"kmh": self.kmh + 10}


@system.phrase
class ReplaceTheStaff(EndingCall):
    title = "Say where the staff is to go"
    senders, receivers = MANAGER, OFFICER
    needs_read_back = True
    says = "Replace the staff at {location}, and report when it is there"

    location: LocationId = Field(title="At")


@system.phrase
class AskAfterTheStaff(EndingCall):
    title = "Ask after the staff"
    senders, receivers = (*MANAGER, *CONTROLLER), OFFICER
    says = "No train can run until you report the staff. Where is it"


@system.phrase
class StaffReplaced(EndingCall):
    title = "Staff is back"
    senders, receivers = OFFICER, (*MANAGER, *CONTROLLER)
    says = "The staff that I held is back at {location}"

    location: LocationId = Field(title="At")


@system.phrase
class OnProtection(ToaCall):
    title = "Stopped by detonators or a red flag"
    group = "Trouble"
    senders, receivers = ("driver",), CONTROLLER
    urgent = to_everyone = True
    says = "I have run on to worksite protection, and have stopped at {km}"

    km: Km = Field(title="Stopped at (km)")
