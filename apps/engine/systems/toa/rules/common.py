"""What the officer's rules share."""

from collections.abc import Sequence
from typing import TypeAlias

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.kit.papers import Paper
from apps.engine.systems.general.actions.levers import PointsClipped
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.paperwork.papers import Papers
from apps.engine.systems.toa.sheets import ToaForm, ToaNote, officers_record
from apps.engine.systems.toa.spec import Jobs
from apps.engine.systems.toa.state import ProtectionPlaced, Toa, ToaBook
from apps.engine.systems.worksites.state import SentOn, VehiclePutOn
from apps.engine.world.world import World

GoingOn: TypeAlias = ProtectionPlaced | PointsClipped | SentOn | VehiclePutOn
"""Each way in which an officer first puts something on the track."""


def going_on(world: World, event: GoingOn) -> Toa | None:
    """The TOA under way, in force or not, if it is this officer's job to have one."""
    is_lifting = isinstance(event, PointsClipped) and not event.on
    if is_lifting or world.setup(Jobs).job(event.seat) is None:
        return None
    return world.part(ToaBook).current(event.seat)


def record_of(world: World, toa: Toa) -> tuple[Paper, ToaForm | ToaNote] | None:
    held = (paper for paper in world.part(Papers).by_id.values() if paper.holder == toa.holder)
    return officers_record(held, toa.officer.issued_at)


def once(world: World, duty: str, toa: Toa, fault: str | None, kept: str, of: str = "") -> Findings:
    """The officer did `fault`, or else `kept`. Each is said once a TOA, or once a part `of` it."""
    who, matter = world.person(toa.holder), f"{toa.id} {of}"
    if fault:
        yield Broken(toa.holder, f"{who} {fault}.", matter)
    else:
        yield from kept_unless_broken(world, duty, Kept(toa.holder, f"{who} {kept}.", matter))


def listed(things: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(things[:-1]), things[-1])))
