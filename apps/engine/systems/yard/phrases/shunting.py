"""Between a shunter and a driver, and the authority to shunt on a running line."""

from typing import Annotated, Any, ClassVar, Final

from pydantic import Field

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import LocationId, Number, SignalId, one_of
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.phrases.access import FromControl, ToControl
from apps.engine.systems.yard.phrases.base import APPLICANTS, WORKERS, YardCall, YardRoad
from apps.engine.systems.yard.spec import Defect
from apps.engine.systems.yard.state import Aim, Signalling, Way
from apps.engine.world.track import Line

WAYS: Final = {"push": "set back", "pull": "draw ahead"}
AIMS: Final = {
    "stop_short": "stop short",
    "couple": "couple up",
    "place": "place the vehicles",
    "dead_end": "close up on the dead end",
    "clear": "stand in clear",
}
WORKS: Final = {"repair": "a repair", "air_brake": "work on the air brake"}


class ToDriver(YardCall):
    group = "Shunting"
    senders: ClassVar[Roles] = ("shunter",)
    receivers: ClassVar[Roles] = ("driver",)


@system.phrase
class ShuntMove(ToDriver):
    title = "Shunt movement"
    needs_read_back = True
    says = "When ready, {way}[ {metres} metres][ for {road}][, to {aim}]"

    way: Annotated[Way, one_of(**WAYS)] = Field(title="Which way")
    metres: Number | None = Field(None, title="How far (m)")
    road: YardRoad | None = Field(None, title="For which road")
    aim: Annotated[Aim, one_of(**AIMS)] | None = Field(None, title="In order to")

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"metres": (self.metres or 0) % 1000 + 50}


@system.phrase
class DistanceToGo(ToDriver):
    title = "Distance to go"
    says = "Keep coming, {metres} metres to go"

    metres: Number = Field(title="To go (m)")


@system.phrase
class StopShunt(ToDriver):
    title = "Stop the movement"
    senders = WORKERS
    urgent = True
    says = "Stop the movement"


@system.phrase
class ChangeSignalling(ToDriver):
    title = "Change between radio and hand signals"
    says = "From now on I will call distances by {by}"

    by: Annotated[Signalling, one_of(radio="radio", hand="hand signal")]


@system.phrase
class ShuntSignalClear(ToDriver):
    title = "Confirm a signal"
    needs_read_back = True
    says = "I read {signal} as cleared for our shunt"

    signal: SignalId


@system.phrase
class ShuntingBothEnds(YardCall):
    title = "Shunting from both ends"
    group = "Shunting"
    senders = ("shunter",)
    receivers = APPLICANTS
    says = "These vehicles are being shunted from both ends"


@system.phrase
class AskShunter(YardCall):
    title = "Ask the shunter for instructions"
    group = "Shunting"
    senders = ("driver",)
    receivers = ("shunter",)
    says = "I have had no call, and have stopped. What are your instructions"


@system.phrase
class RequestShuntAuthority(ToControl):
    title = "Ask to shunt on running lines"
    group = "Shunting"
    says = "Request to occupy the running lines at {location} for a shunt"

    location: LocationId


@system.phrase
class ShuntAuthority(FromControl):
    title = "Authority to shunt on running lines"
    group = "Shunting"
    needs_read_back = True
    says = "You may occupy the running lines inside the yard limits at {location} for your shunt"

    location: LocationId


class ForProtection(YardCall):
    group = "Protection"
    senders: ClassVar[Roles] = WORKERS
    receivers: ClassVar[Roles] = ("driver",)


@system.phrase
class RequestThreeStep(ForProtection):
    title = "Request three-step protection"
    says = "Request three-step protection[, for {work}]"

    work: Annotated[Defect, one_of(**WORKS)] | None = Field(None, title="Work on the train")


@system.phrase
class ThreeStepGiven(ForProtection):
    title = "Three-step protection is on"
    senders = ("driver",)
    receivers = WORKERS
    says = "You have three-step protection"


@system.phrase
class ClearAndSafe(ForProtection):
    title = "All clear and safe"
    says = "We are all clear and safe. You may lift the protection"
