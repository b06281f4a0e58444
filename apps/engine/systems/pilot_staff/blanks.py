"""The blanks that the method's calls, forms and actions have in common."""

from typing import Annotated, TypeAlias

from apps.engine.kit.fields import Asks, among, one_of
from apps.engine.systems.circuits.routes import fixed
from apps.engine.systems.pilot_staff import terms
from apps.engine.systems.pilot_staff.limits import A_SIGN, Limits, Plan
from apps.engine.systems.pilot_staff.spec import Equipment, issued
from apps.engine.units import Direction
from apps.engine.world.world import World


def _lines(world: World) -> dict[str, str]:
    return {road.id: road.name for road in world.line.roads.values() if road.is_running_line}


def _stations(world: World) -> dict[str, str]:
    return {place.id: place.name for place in world.line.locations.values() if place.is_station}


def _signals(world: World) -> dict[str, str]:
    return {stop.id: stop.what for stop in fixed(world).stops.values()}


def _limits(world: World) -> dict[str, str]:
    return _signals(world) | {A_SIGN: "a STOP sign"}


def _staffs(world: World) -> dict[str, str]:
    return {staff.id: staff.name for staff in issued(world).values()}


def _authorities(world: World) -> dict[str, str]:
    large = {s.id: s.name for s in issued(world).values() if s.section is None}
    halves = {terms.JOINED: "the joined half-staffs", terms.ENTRY_HALF: "the entry-end half-staff"}
    return large | (halves if world.features(Equipment).half_staffs else {})


def _workers(world: World) -> dict[str, str]:
    return {seat: world.call_sign(seat) for seat in world.in_role("handsignaller")}


LineChoice: TypeAlias = Annotated[str, among(_lines)]
Station: TypeAlias = Annotated[str, among(_stations)]
LimitChoice: TypeAlias = Annotated[str, among(_limits)]
Signals: TypeAlias = Annotated[tuple[str, ...], among(_signals, several=True)]
StaffId: TypeAlias = Annotated[str, among(_staffs)]
StaffChoice: TypeAlias = Annotated[str, among(_authorities)]
Workers: TypeAlias = Annotated[tuple[str, ...], among(_workers, several=True)]
Matters: TypeAlias = Annotated[tuple[str, ...], Asks("several", among=lambda _: terms.MATTERS)]
Facing: TypeAlias = Annotated[Direction, one_of(down="Down", up="Up")]
SideChoice: TypeAlias = Annotated[terms.Side, one_of(left="left", right="right")]
SignChoice: TypeAlias = Annotated[terms.SignKind, one_of(**terms.SIGNS)]


def no_such_section(world: World, plan: Plan) -> str | None:
    """Why a plan describes nothing. One that is merely wrong can be said."""
    if plan.start == plan.end:
        return "A pilot staff section runs between two different stations."
    if plan.is_on_halves and not Limits(world.line, plan).halves(world.features(Equipment)):
        return "There are no half-staffs between those stations."
    return None
