"""Reporting by the agreed time, and escalating when a party does not."""

from typing import Final

from apps.engine.kit.findings import Done, Excused, Findings, Owed
from apps.engine.kit.phrases import Said
from apps.engine.systems.work_on_track import state as events
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import obstructions_near
from apps.engine.systems.work_on_track.phrases.access import ReportTrackClear, ReportWithoutClearing
from apps.engine.systems.work_on_track.state import Access, party_of
from apps.engine.systems.work_on_track.terms import end_of_minute
from apps.engine.units import MINUTE, Ms
from apps.engine.world.world import World

_LAST_REPORT_WITHIN: Final[Ms] = 10 * MINUTE
_NOT_DONE: Final = {
    "call": "did not call {}, who was overdue",
    "phone": "could not raise {}, and did not telephone their emergency contact",
    "respond": "could reach nobody about {}, and did not start the emergency response",
}


@system.rule("WT-13")
def owes_a_report(world: World, event: events.AccessBegan | events.AccessExtended) -> Findings:
    access, who = event.access, world.person(event.officer)
    yield Excused(f"report {access.officer}")
    # Those beside the line are not occupying the track.
    if access.held.protection == "adjacent":
        return
    times = {
        "clear": access.held.clear_by,
        "progress": None if access.reported else access.held.report_by,
    }
    for what, time in times.items():
        if time is not None and end_of_minute(time) > world.now:
            message = (
                f"{who} did not report{' clear' * (what == 'clear')} by {world.time_of_day(time)}."
            )
            within = end_of_minute(time) - world.now - 1
            yield Owed(access.officer, f"report {access.officer}:{what}", message, within)


def _cannot_clear_in_time(world: World, access: Access) -> bool:
    """Nobody is bound to report a line clear while an obstruction is still on it."""
    held = access.held
    if held.clear_by is None or held.clear_by - world.now > _LAST_REPORT_WITHIN:
        return False
    return bool(obstructions_near(world, held.limits, world.line.sighting))


@system.rule("WT-13")
def reports_in_time(
    world: World, said: Said[ReportTrackClear] | Said[ReportWithoutClearing]
) -> Findings:
    access, key = party_of(world, said.sender).access, f"report {said.sender}"
    is_last = access is not None and _cannot_clear_in_time(world, access)
    key += "" if isinstance(said.phrase, ReportTrackClear) or is_last else ":progress"
    if said.call.delivered:
        yield Done(key, f"{world.person(said.sender)} reported by the agreed time.")
    elif world.role(said.receiver) == "controller" and said.sender in world.state.radio.dead:
        yield Done(
            key, f"{world.person(said.sender)} tried to report in time, but was out of range."
        )


@system.rule("WT-13")
def escalates_in_order(world: World, event: events.Escalated) -> Findings:
    access, key = event.access, f"overdue {event.officer}"
    yield Done(key, f"Train Control {event.did}.") if event.did else Excused(key)
    if failure := _NOT_DONE.get(access.overdue or ""):
        message = f"Train Control {failure.format(world.call_sign(access.officer))}."
        for controller in world.in_role("controller"):
            yield Owed(controller, key, message, world.period("promptly_s"))


@system.rule("WT-13")
def has_nobody_overdue(world: World, event: events.AccessEnded) -> Findings:
    yield Excused(f"overdue {event.officer}")
