"""Someone on foot in a yard, and the small errands that every job is made of."""

from collections.abc import Iterable
from typing import TypeAlias

from apps.engine.kit.actions import Action
from apps.engine.kit.conduct import Step, Wait
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.view import View
from apps.engine.systems.general.conduct.calling import TRY_AGAIN, tell
from apps.engine.systems.general.conduct.routes import set_route
from apps.engine.systems.general.panels import RadioPanel, Yard
from apps.engine.systems.ground.panels import go_to
from apps.engine.systems.yard.actions import cab, lineside, vehicles
from apps.engine.systems.yard.effects.jobs import next_job
from apps.engine.systems.yard.panels import OnTheGround
from apps.engine.systems.yard.phrases.shunting import ClearAndSafe, RequestThreeStep
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.spec import Defect
from apps.engine.systems.yard.state import Between, Gear, Locomotive, Wagon
from apps.engine.units import Direction, Mm, Ms
from apps.engine.world.sight import Path
from apps.engine.world.track import Lie

Advice: TypeAlias = Step | Wait | None


class Awaiting(Wait):
    """The very call that this worker would make is already open."""


def securing(wagons: list[Wagon], needed: int) -> tuple[str, Action, str] | None:
    """The next thing to do to make vehicles safe: on which wagon, what, and why."""
    if sum(bool(wagon.handbrake and wagon.holds) for wagon in wagons) >= needed:
        return None
    for wagon in wagons:
        if wagon.handbrake and wagon.holds is None:
            why = f"Test the handbrake of {wagon.id}. One that is wound on may still not hold."
            return wagon.id, vehicles.ProveHandbrake(vehicle=wagon.id), why
    for wagon in wagons:
        if not wagon.handbrake:
            why = f"Apply the handbrake of {wagon.id}. Here, {needed} must be on and holding."
            return wagon.id, vehicles.Handbrake(vehicle=wagon.id), why
    if any(wagon.chocked for wagon in wagons):
        return None
    why = f"The handbrakes are not enough. Put chocks under {wagons[0].id}."
    return wagons[0].id, vehicles.Chock(vehicle=wagons[0].id), why


class Hand:
    def __init__(self, view: View, me: OnTheGround) -> None:
        self.view, self.me, self.seat = view, me, view.seat
        self.plan = Plan(view, me.scene)
        self.yard, self.at = me.scene.yard, me.scene.people[view.seat]
        self.place = self.yard.between.get(self.seat)
        self.job = next_job(me.jobs, self.yard.jobs_done, self.seat)
        ours = (one for one in self.yard.locomotives.values() if one.shunter == self.seat)
        self.locomotive = next(ours, None)

    @classmethod
    def of(cls, view: View) -> "Hand | None":
        me = view.get(OnTheGround)
        return cls(view, me) if me else None

    def say(self, to: str | None, phrase: Phrase, why: str, since: Ms = 0) -> Step | Wait:
        """Said again every so often, for as long as nothing comes of it."""
        for call in self.view[RadioPanel].open_calls:
            if (call.to, call.phrase, call.values) == (to, phrase.name, phrase.filled()):
                return Awaiting("Wait for the read-back.")
        step = tell(self.view, to, phrase, why, max(since, self.view.now - TRY_AGAIN))
        return step or Wait(f"Wait for {self.view.call_sign(to) if to else 'an answer'}.")

    def walk(self, spot: Mm, why: str, within: Mm | None = None) -> Advice:
        within = self.me.reach if within is None else within
        if self.place and abs(self.at - spot) > within:
            return Step(vehicles.StepClear(), "Step clear of the vehicles.")
        return go_to(self.view, spot, why, within)

    def at_wagon(self, wagon: str, action: Action, why: str) -> Step | Wait:
        if self.plan.bodies[self.plan.body_of(wagon)].moving:
            return Wait("Keep clear until the vehicles are at a stand.")
        lo, hi = self.me.scene.extents[wagon]
        return self.walk(min(max(self.at, lo), hi), f"beside {wagon}") or Step(action, why)

    def secure(self, body: str, wagons: list[str]) -> Advice:
        nearest = sorted(wagons, key=lambda wagon: abs(self.me.scene.extents[wagon][0] - self.at))
        found = securing(self.yard.of(nearest), self.plan.handbrakes_needed(body, len(wagons)))
        return self.at_wagon(*found) if found else None

    def protection(self, one: Locomotive, work: Defect | None = None) -> Advice:
        held = one.protecting.get(self.seat)
        if held and work in {None, held.work}:
            why = "Stay out until the driver says that you have three-step protection."
            return None if held.given else Wait(why)
        why = "Ask for three-step protection before you go between the vehicles."
        if work:
            why = "Tell the driver of the work, and ask for three-step protection."
        driver = self.view.driver(one.train)
        return self.say(driver, RequestThreeStep(work=work), why, one.idle_since + 1)

    def go_in(self, vehicle: str, end: Direction, why: str) -> Advice:
        """None once between the vehicles, at that end."""
        plan, at = self.plan, self.plan.end_of(vehicle, end)
        if self.place and plan.end_of(self.place.vehicle, self.place.end) == at:
            return None
        if self.place:
            return Step(vehicles.StepClear(), "Step clear of the vehicles.")
        if step := self.walk(at, f"at the {end.title()} end of {vehicle}"):
            return step
        one = plan.endangering(Between(vehicle, end))
        if one and (step := self.protection(one)):
            return step
        is_stirring = any(
            plan.bodies[b].moving for b in (plan.body_of(vehicle), one and one.train) if b
        )
        if is_stirring:
            return Wait("Keep clear until the vehicles are at a stand.")
        return Step(vehicles.GoBetween(vehicle=vehicle, end=end), f"Go in at {vehicle}, {why}.")

    def stand_clear(self) -> Advice:
        """Out from the vehicles, with one's tag lifted and the driver told."""
        if self.place:
            return Step(vehicles.StepClear(), "Step clear of the vehicles.")
        for one in self.yard.locomotives.values():
            if self.seat in one.tags and not self.plan.bodies[one.train].moving:
                lift = cab.LiftTag(train=one.train, whose=self.seat)
                why = "Your work is done. Take your own tag off the throttle."
                return self.walk(self.plan.cab(one.train), "to the cab") or Step(lift, why)
            if held := one.protecting.get(self.seat):
                why = "Tell the driver that you are all clear and safe."
                return self.say(self.view.driver(one.train), ClearAndSafe(), why, held.since)
        return None

    def set_points(self, points: str, lie: Lie, why: str) -> Advice:
        if step := self.walk(self.plan.line.points[points].at, f"to {points} points"):
            return step
        return set_route(self.view[Yard], {points: lie}, why)

    def clear_gear(self, gear: Gear) -> Advice:
        if step := self.walk(gear.at, f"to {gear.what}"):
            return step
        if gear.kind == "gate":
            why = f"Open {gear.what} and latch it back, so that it cannot swing foul."
            return Step(lineside.SetGate(gate=gear.id, to="latched"), why)
        if gear.locked:
            return Step(lineside.LockDerail(derail=gear.id, on=False), f"Unlock {gear.what}.")
        return Step(
            lineside.SetDerail(derail=gear.id, on=False), f"Throw {gear.what} off the rail."
        )

    def nearest(self, spots: Iterable[tuple[str, Mm]]) -> str | None:
        found = min(spots, key=lambda spot: abs(spot[1] - self.at), default=None)
        return found[0] if found else None

    def set_the_road(self, train: str, path: Path, lies: dict[str, Lie], road: str) -> Advice:
        """Whatever is nearest to hand comes first."""
        known, gear = self.me.scene.lies, self.yard.gear
        spots = [
            (p.id, p.at)
            for p, _ in path.points
            if lies.get(p.id) != known.get(p.id, lies.get(p.id))
        ]
        things = (thing for thing in self.plan.along(train, path) if thing.kind == "gear")
        spots += [(thing.id, thing.at) for thing in things if not gear[thing.id].is_clear]
        if (lever := self.nearest(spots)) is None:
            return None
        if lever in gear:
            return self.clear_gear(gear[lever])
        return self.set_points(lever, lies[lever], f"for {self.plan.name(road)}")

    def is_taken(self, road: str) -> str | None:
        """Why this worker must keep off a road."""
        me, yard, name = self.me, self.yard, self.plan.name(road)
        if me.access and me.access.keep_off == road:
            return f"Your authority keeps you off {name}."
        for seat in () if me.card and me.card.network else me.representatives:
            if seat in me.intentions and road in me.intentions[seat].roads:
                who = self.view.call_sign(seat)
                return f"{who} needs {name}, and the network’s own work comes first. Wait for it."
        is_signed = any(stop.road == road and stop.by != self.seat for stop in yard.signs.values())
        is_worked = any(w.road == road and seat != self.seat for seat, w in yard.track_work.items())
        return f"Others are at work on {name}. Wait for them." if is_signed or is_worked else None
