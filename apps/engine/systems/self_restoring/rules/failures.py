"""An indicator that stays red or dark."""

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.systems.general.rules.stretches import kept_unless_broken
from apps.engine.systems.self_restoring import state as events
from apps.engine.systems.self_restoring.base import system
from apps.engine.systems.self_restoring.phrases import has_told_control
from apps.engine.systems.self_restoring.rules.buttons import is_standing_on
from apps.engine.systems.self_restoring.state import Failure, machine_of
from apps.engine.world.world import World


def _matter(seat: str, points: str, failure: Failure) -> str:
    return f"{seat} {points} {failure.since}"


@system.rule("PT-06")
def tells_control_first(world: World, event: events.ModeSelected) -> Findings:
    failure = machine_of(world, event.points).failures.get(event.seat)
    if failure is None or not event.hand:
        return
    took = f"{world.person(event.seat)} took the failed {event.points} points in hand"
    matter = _matter(event.seat, event.points, failure)
    if is_standing_on(world, event.seat, event.points):
        yield Broken(event.seat, f"{took} with the train on their track circuit.", matter)
    elif not has_told_control(world, event.seat, event.points):
        yield Broken(event.seat, f"{took} before telling Train Control.", matter)


@system.rule("PT-06")
def removes_debris_safely(world: World, event: events.DebrisRemoved) -> Findings:
    machine = machine_of(world, event.points)
    if not machine.in_hand_for:
        reached = f"{world.person(event.seat)} reached into {event.points} points"
        yield Broken(event.seat, f"{reached} while the motor could still move them.")


def _left_undone(world: World, seat: str, points: str, failure: Failure) -> str | None:
    machine, state = machine_of(world, points), world.state.points[points]
    steps = {
        "telling Train Control": has_told_control(world, seat, points),
        "working them in hand mode": failure.in_hand,
        "looking for debris": failure.inspected,
        "removing the debris": not machine.debris,
        "trying them again in motor mode": failure.back_in_motor,
    }
    if machine.will_not_lock or state.failed:
        steps |= {
            "reporting that they would not lock": failure.reported == "will_not_lock",
            "Train Control's direction": failure.directed is not None,
            "setting them as directed": failure.directed == state.lie,
            "putting them in hand mode": bool(machine.in_hand_for),
            "clamping them": state.clipped,
        }
    else:
        outcome = "restored" if machine.lamp == "working" else "wrongly_lit"
        steps |= {
            "returning them to motor mode": not machine.in_hand_for,
            "checking their target": outcome == "restored" or failure.checked_again,
            "telling Train Control how they now stood": failure.reported == outcome,
        }
    return next((step for step, is_done in steps.items() if not is_done), None)


@system.rule("PT-06")
def goes_on_only_when_it_is_done(world: World, event: events.CircuitEntered) -> Findings:
    driver = world.driver(event.train)
    if (failure := machine_of(world, event.points).failures.get(driver)) is None:
        return
    went = f"{event.train} went over the failed {event.points} points"
    matter = _matter(driver, event.points, failure)
    if undone := _left_undone(world, driver, event.points, failure):
        yield Broken(driver, f"{went} without {undone}.", matter)
    else:
        kept = Kept(driver, f"{went} only once they were secure and reported.", matter)
        yield from kept_unless_broken(world, "PT-06", kept)
