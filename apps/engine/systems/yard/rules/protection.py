"""Three-step protection, tags, and work on a train."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Missed, Owed, judged
from apps.engine.kit.phrases import Said, Told
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard.base import system
from apps.engine.systems.yard.phrases.access import FulfilYardAccess
from apps.engine.systems.yard.phrases.shunting import ClearAndSafe, RequestThreeStep, ThreeStepGiven
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.state import Locomotive, Shunting, locomotive_of
from apps.engine.world import events
from apps.engine.world.world import World


@system.rule("TP-01")
def goes_between_only_when_protected(world: World, event: yard_events.WentBetween) -> Findings:
    plan, who = Plan.of(world), world.person(event.seat)
    if (one := plan.endangering(plan.yard.between[event.seat])) is None:
        return
    yield Excused(f"clear:{event.seat}")
    held, went = one.protecting.get(event.seat), f"{who} went between the vehicles of {one.train}"
    fault = None if held and held.given else "before the driver had confirmed three-step protection"
    fault = fault if held else "without asking for three-step protection"
    yield judged(event.seat, fault and f"{went} {fault}.", f"{went} with three-step protection.")


@system.rule("TP-01")
def owes_the_all_clear(world: World, event: yard_events.SteppedClear) -> Findings:
    if any(event.seat in one.protecting for one in world.part(Shunting).locomotives.values()):
        text = f"{world.person(event.seat)} did not tell the driver that all were clear and safe."
        yield Owed(event.seat, f"clear:{event.seat}", text, world.period("yard_promptly_s"))


@system.rule("TP-01")
def says_clear_only_when_clear(world: World, said: Said[ClearAndSafe]) -> Findings:
    if not said.receiver or (one := locomotive_of(world, said.receiver)) is None:
        return
    plan, who = Plan.of(world), world.person(said.sender)
    if (place := plan.yard.between.get(said.sender)) and plan.endangering(place) is one:
        yield Broken(said.sender, f"{who} gave the all clear from between the vehicles.")
    else:
        yield Done(f"clear:{said.sender}", f"{who} told the driver that all were clear and safe.")


@system.rule("TP-01")
def says_clear_before_going_on(
    world: World, event: yard_events.MoveCalled | Told[FulfilYardAccess]
) -> Findings:
    yield Missed(f"clear:{event.sender if isinstance(event, Told) else event.seat}")


@system.rule("TP-02")
def owes_protection(world: World, told: Told[RequestThreeStep]) -> Findings:
    one = locomotive_of(world, told.receiver)
    held = one.protecting.get(told.sender) if one else None
    if one and not (held and held.given and told.phrase.work in {None, held.work}):
        text = f"{world.person(told.receiver)} never gave the three-step protection asked for."
        within = world.period("yard_promptly_s")
        yield Owed(told.receiver, f"{one.train}:{told.sender}", text, within, renew=False)


@system.rule("TP-02")
def confirms_only_what_is_done(world: World, said: Said[ThreeStepGiven]) -> Findings:
    if (one := locomotive_of(world, said.sender)) is None:
        return
    yield Excused(f"{one.train}:{said.receiver}")
    did = f"{world.person(said.sender)} confirmed three-step protection"
    missing = ["the train still moving"] * world.state.trains[
        one.train
    ].moving + one.steps_missing()
    fault = f"{did} with {' and '.join(missing)}." if missing else None
    yield judged(said.sender, fault, f"{did} with all three steps taken.")


@system.rule("TP-02")
def is_released(world: World, told: Told[ClearAndSafe]) -> Findings:
    yield Excused(f"{world.seats[told.receiver].train}:{told.sender}")


def _protected(one: Locomotive, *, at_work: bool = False) -> list[str]:
    given = ((seat, held) for seat, held in one.protecting.items() if held.given)
    return [seat for seat, held in given if held.work or not at_work]


@system.rule("TP-02")
def holds_protection(world: World, event: yard_events.ControlSet) -> Findings:
    one = world.part(Shunting).locomotives[event.train]
    if (seats := _protected(one)) and event.undoes and one.steps_missing():
        whom = world.call_sign(seats[0])
        text = f"{world.person(event.seat)} lifted three-step protection before {whom} was clear."
        yield Broken(event.seat, text, f"{one.train} {one.protecting[seats[0]].since}")


def _is_locked_out(world: World, one: Locomotive) -> str | None:
    if world.driver(one.train) not in one.tags:
        return "with no tag of their own on the throttle"
    return None if one.reverser == "out" else "with the reverser handle still in"


@system.rule("TP-04")
def locks_out_for_work(world: World, said: Said[ThreeStepGiven]) -> Findings:
    one = locomotive_of(world, said.sender)
    if one and (held := one.protecting.get(said.receiver)) and held.work:
        did = f"{world.person(said.sender)} let work on the train begin"
        fault = _is_locked_out(world, one)
        kept = f"{did} with the throttle tagged and the reverser out."
        yield judged(said.sender, fault and f"{did} {fault}.", kept)


@system.rule("TP-04")
def keeps_the_reverser_out(world: World, event: yard_events.ControlSet) -> Findings:
    one = world.part(Shunting).locomotives[event.train]
    if (seats := _protected(one, at_work=True)) and event.undoes and one.reverser != "out":
        text = f"{world.person(event.seat)} put the reverser back with work still in progress."
        yield Broken(event.seat, text, f"{one.train} {one.protecting[seats[0]].since}")


def _work_fault(world: World, one: Locomotive, event: yard_events.RepairBegun) -> str | None:
    held, defect = one.protecting.get(event.seat), world.part(Shunting).wagons[event.vehicle].defect
    if held is None or held.work not in {defect, "air_brake"}:
        return "without telling the driver what the work was"
    if not held.given:
        return "before the driver had confirmed the protection"
    groups = {seat for seat, other in one.protecting.items() if other.work} | set(one.tags)
    if groups - {event.seat, world.driver(one.train)} and event.seat not in one.tags:
        return "alongside another group, with no tag of their own on the throttle"
    return None


@system.rule("TP-04")
def works_on_a_train_protected(world: World, event: yard_events.RepairBegun) -> Findings:
    if one := world.part(Shunting).hauler_of(event.vehicle):
        did = f"{world.person(event.seat)} started work on {one.train}"
        fault = _work_fault(world, one, event)
        yield judged(event.seat, fault and f"{did} {fault}.", f"{did} under its protection.")


@system.rule("TP-04")
def owes_a_tag_once_joined(world: World, told: Told[RequestThreeStep]) -> Findings:
    """A group that began alone needs its own tag once it hears that it has company."""
    if (one := locomotive_of(world, told.receiver)) is None or told.phrase.work is None:
        return
    for seat in _protected(one, at_work=True):
        is_in = seat in world.part(Shunting).between and seat in told.call.heard_by
        if is_in and seat not in {told.sender, *one.tags}:
            text = f"{world.person(seat)} worked on with no tag, after another group had joined."
            within = world.period("yard_answer_s")
            yield Owed(seat, f"tag:{one.train}:{seat}", text, within, renew=False)


@system.rule("TP-04")
def adds_a_tag(world: World, event: yard_events.TagPlaced) -> Findings:
    text = f"{world.person(event.seat)} added their own tag when another group joined."
    yield Done(f"tag:{event.train}:{event.seat}", text)


@system.rule("TP-04")
def stops_work_instead(world: World, event: yard_events.SteppedClear) -> Findings:
    for train in world.part(Shunting).locomotives:
        yield Excused(f"tag:{train}:{event.seat}")


@system.rule("TP-04")
def is_alone_again(world: World, told: Told[ClearAndSafe]) -> Findings:
    if one := locomotive_of(world, told.receiver):
        groups = {seat for seat, held in one.protecting.items() if held.work} - {told.sender}
        if len(groups) < 2:
            yield Excused(f"tag:{one.train}")


def _lifting_fault(world: World, one: Locomotive, event: yard_events.TagLifted) -> str | None:
    if event.whose != event.seat:
        return f"took off {world.call_sign(event.whose)}’s tag"
    if event.seat != world.driver(one.train):
        place = world.part(Shunting).between.get(event.seat)
        is_in = place is not None and Plan.of(world).endangering(place) is one
        return "took their tag off while still between the vehicles" if is_in else None
    if one.tags:
        return "took their own tag off while another was still on"
    is_early = _protected(one, at_work=True)
    return "took their tag off before hearing that all were clear" if is_early else None


@system.rule("TP-04")
def lifts_tags_in_order(world: World, event: yard_events.TagLifted) -> Findings:
    who = world.person(event.seat)
    fault = _lifting_fault(world, world.part(Shunting).locomotives[event.train], event)
    yield judged(event.seat, fault and f"{who} {fault}.", f"{who} took off only their own tag.")


@system.rule("TP-04")
def never_moves_tagged(world: World, event: events.Started) -> Findings:
    if (one := world.part(Shunting).locomotives.get(event.train)) and one.tags:
        yield Broken(world.driver(event.train), f"{event.train} moved with a tag on its throttle.")


def _needs_handbrakes(one: Locomotive | None, seat: str | None = None) -> bool:
    if one is None or not one.in_service:
        return False
    seats = [seat] if seat else _protected(one)
    return any(held.work == "air_brake" for other, held in one.protecting.items() if other in seats)


@system.rule("TP-06")
def secures_for_brake_work(world: World, said: Said[ThreeStepGiven]) -> Findings:
    one = locomotive_of(world, said.sender)
    if one and _needs_handbrakes(one, said.receiver):
        plan, did = Plan.of(world), f"{world.person(said.sender)} let work on the air brake begin"
        fault = plan.insecurity(one.train, plan.yard.of(one.wagons))
        kept = f"{did} with the train held by tested handbrakes."
        yield judged(said.sender, fault and f"{did} {fault}.", kept)


@system.rule("TP-06")
def keeps_the_handbrakes_on(world: World, event: yard_events.WagonTended) -> Findings:
    one = world.part(Shunting).hauler_of(event.vehicle)
    if one and event.eased and _needs_handbrakes(one):
        plan = Plan.of(world)
        if plan.insecurity(one.train, plan.yard.of(one.wagons)):
            text = f"{world.person(event.seat)} unsecured {one.train} during work on its air brake."
            yield Broken(event.seat, text)
