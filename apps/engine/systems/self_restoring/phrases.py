"""Calls about self-restoring points."""

from typing import Annotated, Any, Final, Literal

from pydantic import Field

from apps.engine.kit.fields import one_of
from apps.engine.kit.phrases import Agreed, Phrase, Said
from apps.engine.systems.general.phrases import Instruction
from apps.engine.systems.lineside.reports import (
    ON_THE_GROUND,
    Matter,
    Notices,
    Trouble,
    is_an_attempt,
)
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.spec import MotorId, has_motors
from apps.engine.systems.self_restoring.state import machine_of
from apps.engine.units import Mm
from apps.engine.world.track import Lie, Line
from apps.engine.world.world import World

STATES: Final = {
    "failed": "have an indicator that stays red or dark",
    "restored": "were worked by hand and are now locked in motor mode and rightly lit",
    "wrongly_lit": "were worked by hand and are now locked in motor mode but wrongly lit",
    "will_not_lock": "were worked by hand and will not lock in motor mode",
}
Setting = Annotated[Lie, one_of(normal="main line", reverse="crossing loop")]


class AboutPoints(Phrase):
    points: MotorId

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return has_motors(world)


@system.phrase
class WarnOfPoints(AboutPoints):
    title = "Points about to be worked"
    group = "General"
    senders = receivers = ON_THE_GROUND
    says = "I am about to work {points} points by radio"


@system.phrase
class ReportPoints(AboutPoints, Trouble):
    title = "Self-restoring points"
    says = "{points} points {state}[. I need them set for the {lie}]"

    state: Annotated[
        Literal["failed", "restored", "wrongly_lit", "will_not_lock"], one_of(**STATES)
    ] = Field(title="The points")
    lie: Setting | None = Field(None, title="Needed for the")

    def concerns(self, line: Line) -> tuple[Matter, Mm]:
        return "points", line.points[self.points].at


@system.phrase
class ClampPoints(AboutPoints, Instruction):
    title = "Set and clamp points"
    says = "Set {points} points by hand for the {lie} and clamp them, then go on as authorised"

    lie: Setting = Field(title="Set for the")

    def misheard(self, line: Line) -> dict[str, Any]:
        return {"lie": "normal" if self.lie == "reverse" else "reverse"}


@system.reaction
def report_progress(world: World, said: Said[ReportPoints]) -> None:
    failure = machine_of(world, said.phrase.points).failures.get(said.sender)
    if failure and is_an_attempt(world, said.call):
        failure.told = True
        if failure.back_in_motor and said.phrase.state != "failed":
            failure.reported = said.phrase.state


def has_told_control(world: World, seat: str, points: str) -> bool:
    """In either form of words, and perhaps before trying the buttons."""
    failure = machine_of(world, points).failures.get(seat)
    return bool(failure and failure.told) or any(
        (one.seat, one.what, one.at, one.spoken)
        == (seat, "points", world.line.points[points].at, True)
        for one in world.part(Notices).all
    )


@system.reaction
def take_the_direction(world: World, agreed: Agreed[ClampPoints]) -> None:
    if failure := machine_of(world, agreed.held.points).failures.get(agreed.receiver):
        failure.directed = agreed.held.lie
