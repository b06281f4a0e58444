"""Which of a layout's points are motorised."""

from typing import Annotated, Final, Literal, TypeAlias

from pydantic import Field, StringConstraints

from apps.engine.errors import SpecError
from apps.engine.kit.fields import among
from apps.engine.spec.base import Name, Spec, require_known, require_unique
from apps.engine.spec.extension import Features
from apps.engine.systems.lineside.spec import Fixtures
from apps.engine.systems.self_restoring.base import system
from apps.engine.units import METRE, Mm, sign
from apps.engine.world.track import MAIN, Line, Points
from apps.engine.world.world import World

Side: TypeAlias = Literal["north", "south"]
RadioCode: TypeAlias = Annotated[str, StringConstraints(pattern=r"^[0-9]{4}$")]

INDICATOR_OUT: Final[Mm] = 15 * METRE
"""From the toe of the points to their indicator, where the track circuit begins."""


class Motor(Spec):
    points: Name
    code: RadioCode | None = Field(None, description="Where there is radio remote control.")


@system.extension
class Motors(Features):
    key = "self_restoring"

    of_alice_springs: Side = "north"
    motors: tuple[Motor, ...] = Field((), max_length=200)


def indicator_at(points: Points) -> Mm:
    return points.at - sign(points.facing) * INDICATOR_OUT


def far_end(line: Line, points: Points) -> Points | None:
    """The points at the other end of the same loop."""
    others = (p for p in line.points_at(points.location) if p is not points)
    return next((other for other in others if other.branch == points.branch), None)


def has_motors(world: World) -> bool:
    return bool(world.features(Motors).motors)


MotorId = Annotated[str, among(lambda w: {m.points: m.points for m in w.features(Motors).motors})]


@system.check
def motors_work_loop_points(world: World) -> None:
    motors, line = world.features(Motors).motors, world.line
    loops = [p.id for p in line.points.values() if line.roads[p.branch].kind == "loop"]
    loops = [name for name in loops if line.points[name].through == MAIN]
    try:
        names = [motor.points for motor in motors]
        require_unique(names, within="motors", key="points")
        require_unique((m.code for m in motors if m.code), within="motors", key="code")
        for motor in motors:
            require_known(motor.points, loops, "set of main line to loop points called")
            points = line.points[motor.points]
            if (other := far_end(line, points)) and other.id not in names:
                raise SpecError(f"{other.id}, at the other end of that loop, needs a motor too")
            if motor.code and points.location not in world.features(Fixtures).signed:
                raise SpecError(f"{points.id} has a code, so it needs location ahead signs")
    except SpecError as error:
        raise SpecError(f"in its self-restoring points, {error.cause}", "layout") from None
