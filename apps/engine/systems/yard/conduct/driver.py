"""The driver of a shunting locomotive, or of a train that is being brought in."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.conduct import Priority, Restraint, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.radio import Say
from apps.engine.systems.general.conduct.calling import ask, tell
from apps.engine.systems.general.panels import Cab, Heard, RadioPanel
from apps.engine.systems.general.phrases import Roger
from apps.engine.systems.yard.actions import cab as controls
from apps.engine.systems.yard.base import WORKING, length, system
from apps.engine.systems.yard.conduct.hand import Advice, securing
from apps.engine.systems.yard.panels import ShuntCab
from apps.engine.systems.yard.phrases import attending, shunting
from apps.engine.systems.yard.routes import lies_to
from apps.engine.systems.yard.state import Locomotive, Move, Reverser
from apps.engine.units import METRE, MINUTE, Mm

SHUNTING_KMH: Final = 10
CLOSING_KMH: Final = 5
COUPLING_KMH: Final = 2
MARGIN: Final[Mm] = 3 * METRE
IN_THE_WAY: Final = {"on", "shut", "open", "STOP"}
DAWDLES = system.slip(
    "only_acknowledges_three_step",
    ("driver",),
    "Answers a request for three-step protection with a bare “received”, and gives it late.",
)


def _standing_reason(view: View, plate: ShuntCab) -> str | None:
    one = plate.locomotive
    if one.protecting:
        return "Someone has three-step protection, and has not said that they are clear."
    if set(one.tags) - {view.seat}:
        return "Someone else’s tag is on the throttle."
    if one.shunter and not plate.has_access:
        return "Your crew holds no Yard Access Authority."
    if one.shunter and not one.on_running_lines and view[Cab].on not in plate.facility_roads:
        return "You have no authority to shunt on a running line."
    return None


@system.objection
def unfit_to_shunt(view: View, move: shunting.ShuntMove) -> str | None:
    plate = view.get(ShuntCab)
    if plate is None or plate.locomotive.shunter is None:
        return "You are not shunting."
    if not move.metres or move.road is None:
        return "It does not say how far, and for which road."
    if move.road not in plate.facility_roads and not plate.locomotive.on_running_lines:
        return "There is no authority to shunt on a running line."
    return _standing_reason(view, plate)


@system.objection
def signal_at_stop(view: View, phrase: shunting.ShuntSignalClear) -> str | None:
    is_red = any((t.id, t.aspect) == (phrase.signal, "stop") for t in view[Cab].ahead)
    return "You can see that signal at STOP." if is_red else None


@system.objection
def unfit_to_enter(view: View, admit: attending.AdmitTrain) -> str | None:
    plate = view.get(ShuntCab)
    if plate is None or plate.locomotive.shunter or plate.locomotive.admission:
        return "You are not waiting to be admitted."
    return None if admit.road and admit.kmh else "It does not give you both a road and a speed."


def _reverser_for(one: Locomotive) -> Reverser:
    return "reverse" if one.move and one.move.direction == one.side else "forward"


def _is_set_to_go(one: Locomotive) -> bool:
    return (one.reverser, one.field_closed, one.brake) == (_reverser_for(one), True, False)


def _called(view: View, move: Move) -> Iterator[Restraint]:
    cab, is_last = view[Cab], move.half is None
    if move.half is not None:
        # Braking starts at half way, and takes the train a little beyond it.
        beyond = min(length(view, "half_way_stop_m") - 2 * METRE, move.called // 4)
        why = "Stop at half the distance, unless you get a new call."
        stopped = move.lapsed and not cab.moving
        yield Restraint(
            "shunt", why, cab.head if stopped else move.half + cab.way * beyond, exact=True
        )
    else:
        touch = cab.way * METRE // 2 if move.aim == "couple" else 0
        yield Restraint("shunt", "That is the distance called.", move.end + touch, exact=True)
    if is_last and move.aim == "couple":
        yield Restraint("speed", "Couple at a crawl.", max_kmh=COUPLING_KMH)
    yield Restraint(
        "speed", "Shunt at low speed.", max_kmh=CLOSING_KMH if is_last else SHUNTING_KMH
    )


def _in_sight(view: View, plate: ShuntCab) -> Iterator[Restraint]:
    cab, one = view[Cab], plate.locomotive
    given = one.move or one.admission
    road = given.road if given else None
    lies = lies_to(view.line, cab.on, cab.head, cab.direction, road) or {}
    is_coupling = one.move is not None and one.move.aim == "couple"
    for thing in cab.ahead:
        is_wrong = thing.leads_to and lies.get(thing.id) == (
            "normal" if thing.diverges else "reverse"
        )
        is_unconfirmed = thing.aspect == "stop" or one.signal_confirmed != thing.id
        short = thing.at - cab.way * MARGIN
        if thing.kind == "marker" and thing.shows in IN_THE_WAY:
            yield Restraint("danger", f"Do not pass {thing.what}.", short, exact=True)
        elif thing.kind == "points" and is_wrong:
            yield Restraint("points", f"{thing.what} are not set for your road.", short, exact=True)
        elif thing.kind == "signal" and one.shunter and is_unconfirmed:
            why = f"The shunter has not confirmed {thing.id} as cleared."
            yield Restraint("signal", why, thing.at - cab.way * METRE, exact=True)
        elif thing.sort == "vehicles" and not is_coupling:
            yield Restraint("danger", f"Stop short of {thing.what}.", short, exact=True)
        elif thing.sort == "vehicles" and cab.distance_to(thing.at) <= length(view, "stop_short_m"):
            yield Restraint("speed", "Couple at a crawl.", max_kmh=COUPLING_KMH)
    track = view.line.roads[cab.on]
    if (
        not cab.propelling
        and track.kind == "siding"
        and not any(t.kind == "points" for t in cab.ahead)
    ):
        end = (track.hi if cab.direction == "down" else track.lo) - cab.way * METRE
        yield Restraint("danger", "The road ends at a buffer stop.", end, exact=True)


def _inside(view: View, plate: ShuntCab) -> Iterator[Restraint]:
    cab, inside = view[Cab], plate.facility_roads
    for points in view.line.points.values():
        leads_out = points.branch in inside and points.through not in inside
        if leads_out and points.facing != cab.direction and cab.distance_to(points.at) > 0:
            why = "You have no authority to foul the running line."
            yield Restraint("shunt", why, points.clearance - cab.way * METRE, exact=True)


@system.restraint
def yard_restraints(view: View) -> Iterator[Restraint]:
    if (plate := view.get(ShuntCab)) is None:
        return
    one, here = plate.locomotive, view[Cab].head
    move, admission = one.move, one.admission
    if reason := _standing_reason(view, plate):
        yield Restraint("shunt", reason, here)
    elif one.tags or not _is_set_to_go(one):
        yield Restraint("shunt", "Stand until you are called on.", here)
    elif one.shunter and (move is None or move.stopped):
        yield Restraint("shunt", "Move only when the shunter calls you.", here)
    elif move:
        yield from _called(view, move)
    elif admission and admission.arrived_at:
        yield Restraint("shunt", "You are in. Remain at a stand.", here)
    elif admission:
        yield Restraint("shunt", "Stand at the far end of your road.", plate.stops_at, exact=True)
        kmh = min(admission.kmh or SHUNTING_KMH, view.figure("facility_kmh"))
        yield Restraint("speed", f"You are admitted at {kmh:g} km/h.", max_kmh=kmh)
    if one.shunter and not one.on_running_lines:
        yield from _inside(view, plate)
    if move or admission:
        yield from _in_sight(view, plate)


def _three_steps(one: Locomotive) -> Step | None:
    if not one.brake:
        return Step(controls.IndependentBrake(), "Step one: apply the independent brake fully.")
    if one.field_closed:
        return Step(controls.GeneratorField(closed=False), "Step two: open the generator field.")
    if one.reverser not in {"centre", "out"}:
        return Step(controls.SetReverser(to="centre"), "Step three: centre the reverser.")
    return None


def _lock_out(view: View, plate: ShuntCab) -> Step | None:
    one = plate.locomotive
    if plate.handbrakes_needed and (found := securing(plate.wagons, plate.handbrakes_needed)):
        return Step(found[1], f"The air brake is to be worked on. {found[2]}")
    if view.seat not in one.tags:
        why = "There is to be work on the train. Hang your tag on the throttle."
        return Step(controls.PlaceTag(train=one.train), why)
    if one.reverser != "out":
        return Step(controls.SetReverser(to="out"), "Take the reverser out, and stow it.")
    return None


@system.conduct(Priority.REPORT, "driver", under=WORKING)
def give_protection(view: View) -> Advice:
    plate = view[ShuntCab]
    one = plate.locomotive
    waiting = {seat: held for seat, held in one.protecting.items() if not held.given}
    if not waiting or view[Cab].moving:
        return None
    seat, held = next(iter(waiting.items()))
    if view.slip_due(DAWDLES):
        return Step(Say.of(seat, Roger()), "Acknowledge.", DAWDLES)
    rogers = view[Heard].of(Roger, max(held.since, view.now - MINUTE))
    if view.slip_made(DAWDLES) and (said := [c.at for c, _ in rogers if c.sender == view.seat]):
        return Wait("There is no hurry.", said[0] + MINUTE + 1)
    is_work = any(other.work for other in one.protecting.values())
    if step := _three_steps(one) or (_lock_out(view, plate) if is_work else None):
        return step
    why = f"All is done. Only now, tell {view.call_sign(seat)} that they have protection."
    return tell(view, seat, shunting.ThreeStepGiven(), why, held.since + 1)


@system.conduct(Priority.PREPARE, "driver", under=WORKING)
def make_ready(view: View) -> Advice:
    plate, cab = view[ShuntCab], view[Cab]
    one = plate.locomotive
    if cab.moving or one.protecting or set(one.tags) - {view.seat}:
        return None
    if one.tags:
        why = "Everyone is clear, and yours is the last tag. Take it off."
        return Step(controls.LiftTag(train=one.train, whose=view.seat), why)
    has_arrived = one.admission is not None and one.admission.arrived_at is not None
    if (one.shunter and one.move is None) or has_arrived:
        return None
    if (wanted := _reverser_for(one)) != one.reverser:
        if one.reverser == "out":
            return Step(controls.SetReverser(to="centre"), "Put the reverser handle back in.")
        way = "draw ahead" if wanted == "forward" else "set back"
        return Step(controls.SetReverser(to=wanted), f"Put the reverser to {wanted}, to {way}.")
    if not one.field_closed:
        return Step(controls.GeneratorField(closed=True), "Close the generator field switch.")
    release = Step(controls.IndependentBrake(on=False), "Release the independent brake.")
    return release if one.brake else None


@system.conduct(Priority.ANSWER, "driver", under=WORKING)
def ask_for_a_call(view: View) -> Advice:
    plate, cab = view[ShuntCab], view[Cab]
    one, move = plate.locomotive, plate.locomotive.move
    if cab.moving:
        return None
    if move and move.lapsed:
        why = "You have stopped for want of a call. Ask the shunter for instructions."
        return tell(view, move.by, shunting.AskShunter(), why, cab.since)
    is_waiting = one.shunter is None and one.admission is None and cab.outside is not None
    if is_waiting and plate.attendant and not view[RadioPanel].open_calls:
        why = "Tell the person in charge that you are at the yard limit, and wait to be admitted."
        return ask(
            view, plate.attendant, attending.RequestAdmission(train=one.train), why, cab.since
        )
    return None
