"""How points must lie to get from one road of a yard to another."""

from typing import Final

from apps.engine.units import METRE, Direction, Mm, sign
from apps.engine.world.sight import Path, follow
from apps.engine.world.track import Lie, Line

WHOLE_YARD: Final[Mm] = 6000 * METRE


def lies_to(
    line: Line, road: str, at: Mm, direction: Direction, target: str | None
) -> dict[str, Lie] | None:
    """To reach a road and then keep to it. None if it cannot be reached going that way."""
    way, target = sign(direction), None if target == road else target
    ahead = (p for p in line.points.values() if 0 <= (p.at - at) * way <= WHOLE_YARD)
    met = [points for points in ahead if road in {points.through, points.branch}]
    if not met:
        return None if target else {}
    points = min(met, key=lambda one: one.at * way)
    onward: dict[Lie, str] = {"normal": points.through, "reverse": points.branch}
    if points.facing != direction:
        onward = {"normal" if road == points.through else "reverse": points.through}
    for lie, next_road in onward.items():
        if (rest := lies_to(line, next_road, points.at + way, direction, target)) is not None:
            return {points.id: lie} | rest
    return None


def way_out(line: Line, road: str, at: Mm, direction: Direction) -> Path:
    """Where a vehicle goes if trailing points are set for it, and it turns off nowhere."""
    return follow(line, lambda _: "normal", road, at, direction, WHOLE_YARD)


def turnouts_into(line: Line, road: str) -> list[str]:
    """The points that, lying normal, keep movements off a road."""
    return [points.id for points in line.points.values() if points.branch == road]
