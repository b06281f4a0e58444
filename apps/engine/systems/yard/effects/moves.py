"""A shunt movement, from the call that starts it to the stand that ends it.

Unseen markers along its way say when the next call is due, and where it should have stopped.
"""

from typing import Final

from apps.engine.kit.phrases import Agreed, Given, Said, Told
from apps.engine.systems.general.actions.levers import SignalWorked
from apps.engine.systems.general.actions.radio import close
from apps.engine.systems.yard import events as yard_events
from apps.engine.systems.yard.base import length, system
from apps.engine.systems.yard.phrases import shunting
from apps.engine.systems.yard.plan import Plan
from apps.engine.systems.yard.state import Locomotive, Move, Protection, Shunting, locomotive_of
from apps.engine.units import METRE, Direction, Mm, sign
from apps.engine.world import events
from apps.engine.world.lineside import Marker
from apps.engine.world.radio import Call
from apps.engine.world.world import World

SHUNT_MARK: Final = "shunt_mark"
NEARLY_HALF: Final = 0.4
_MARKS: Final = ("due", "half", "lapse", "end")


def leading_end(world: World, train: str, direction: Direction) -> Mm:
    return world.state.trains[train].extent(world.now)[direction == "down"]


def _mark(world: World, locomotive: Locomotive, what: str, at: Mm) -> None:
    facing = locomotive.move.direction if locomotive.move else None
    name = f"shunt:{locomotive.train}:{what}"
    world.place(Marker(name, SHUNT_MARK, "", at, facing=facing, visible=False))


def _unmark(world: World, locomotive: Locomotive) -> None:
    for what in _MARKS:
        world.lift(f"shunt:{locomotive.train}:{what}")


def _set_distance(world: World, locomotive: Locomotive, move: Move, distance: Mm) -> None:
    train, way = world.state.trains[locomotive.train], sign(move.direction)
    head, tolerance = leading_end(world, train.number, move.direction), _tolerance(world)
    # A distance that is cut short at the last moment binds only as far as the brakes allow.
    needed = world.room_to_stop(train) if train.moving else 0
    allowed = min(needed, (move.overrun - head) * way - tolerance) if move.called else needed
    move.end, move.overrun = (
        head + way * distance,
        head + way * (max(distance, allowed) + tolerance),
    )
    move.called, move.called_at, move.due, move.lapsed = distance, world.now, False, False
    move.half = head + way * (distance // 2) if distance > length(world, "last_call_m") else None
    _unmark(world, locomotive)
    _mark(world, locomotive, "end", move.overrun)
    if move.half is not None:
        _mark(world, locomotive, "due", head + way * round(distance * NEARLY_HALF))
        _mark(world, locomotive, "half", move.half)


def _tolerance(world: World) -> Mm:
    return length(world, "call_tolerance_m")


def _end(world: World, locomotive: Locomotive) -> None:
    if locomotive.move:
        world.stirred.add(locomotive.move.by)
    locomotive.last_move, locomotive.move, locomotive.idle_since = locomotive.move, None, world.now
    _unmark(world, locomotive)


def take_distance(world: World, locomotive: Locomotive, seat: str, distance: Mm) -> None:
    if (move := locomotive.move) is None or move.stopped:
        return
    left = (move.end - leading_end(world, locomotive.train, move.direction)) * sign(move.direction)
    if distance > left + _tolerance(world):
        call = yard_events.MoveCalled
        world.listener(call(seat, locomotive.train, move.direction, distance, move.aim, move.road))
        move.by = seat
    _set_distance(world, locomotive, move, distance)
    if distance == 0 and not world.state.trains[locomotive.train].moving:
        _end(world, locomotive)


def call_stop(world: World, locomotive: Locomotive) -> None:
    train, move = world.state.trains[locomotive.train], locomotive.move
    world.listener(yard_events.StopCalled(train.number))
    if not train.moving:
        _end(world, locomotive)
    elif move and not move.stopped:
        move.stopped = True
        room = world.room_to_stop(train, world.period("reaction_s")) + _tolerance(world)
        _mark(world, locomotive, "lapse", train.head(world.now) + train.way * room)


@system.reaction
def stand_by_a_move(world: World, given: Given[shunting.ShuntMove]) -> None:
    if locomotive := locomotive_of(world, given.receiver):
        said, train = given.phrase, locomotive.train
        direction = locomotive.direction(said.way)
        distance = None if said.metres is None else said.metres * METRE
        event = yard_events.MoveCalled(
            given.sender, train, direction, distance, said.aim, said.road
        )
        world.listener(event)


@system.reaction
def take_up_roads(world: World, event: yard_events.MoveCalled) -> None:
    path = Plan.of(world).path(event.train, event.direction, event.distance or 0)
    entered = tuple(road for road, _, _ in path.pieces[1:])
    world.listener(yard_events.WorkBegun(event.seat, "shunting", entered))


@system.reaction
def take_a_move(world: World, agreed: Agreed[shunting.ShuntMove]) -> None:
    if locomotive := locomotive_of(world, agreed.receiver):
        held = agreed.held
        locomotive.move = Move(agreed.sender, locomotive.direction(held.way), held.aim, held.road)
        if held.metres:
            _set_distance(world, locomotive, locomotive.move, held.metres * METRE)
        else:
            _end(world, locomotive)


@system.reaction
def call_a_distance(world: World, said: Said[shunting.DistanceToGo]) -> None:
    if said.receiver and (locomotive := locomotive_of(world, said.receiver)):
        distance = said.phrase.metres * METRE
        world.listener(yard_events.DistanceCalled(said.sender, locomotive.train, distance, "radio"))


@system.reaction
def hear_a_distance(world: World, told: Told[shunting.DistanceToGo]) -> None:
    if locomotive := locomotive_of(world, told.receiver):
        take_distance(world, locomotive, told.sender, told.phrase.metres * METRE)


@system.reaction
def hear_stop(world: World, told: Told[shunting.StopShunt]) -> None:
    if locomotive := locomotive_of(world, told.receiver):
        call_stop(world, locomotive)


@system.reaction
def pass_a_mark(world: World, event: events.MarkerReached) -> None:
    if event.kind != SHUNT_MARK or event.marker.split(":")[1] != event.train:
        return
    locomotive, what = world.part(Shunting).locomotives[event.train], event.marker.split(":")[2]
    if (move := locomotive.move) is None:
        return
    train = world.state.trains[event.train]
    if what == "due" and not move.stopped:
        move.due = True
        text = f"{event.train} has run nearly half the distance called."
        world.emit(yard_events.CallFellDue(event.train), text, alert=[move.by])
    elif what == "half" and not move.stopped:
        move.lapsed = True
        room = max(world.room_to_stop(train), length(world, "half_way_stop_m"))
        _mark(world, locomotive, "lapse", train.head(world.now) + train.way * room)
        text = f"{event.train} has run half the distance, with no new call."
        world.emit(events.Noted(), text, alert=[world.driver(event.train)])
        world.listener(yard_events.HalfWayPassed(event.train))
    elif what in {"lapse", "end"}:
        past = "end" if what == "end" else "stop" if move.stopped else "half"
        world.listener(yard_events.RanOn(event.train, past))


@system.reaction
def start(world: World, event: events.Started) -> None:
    if (locomotive := world.part(Shunting).locomotives.get(event.train)) is None:
        return
    train, driver = world.state.trains[event.train], world.driver(event.train)
    locomotive.started_from = train.head(world.now)
    if locomotive.move is None and (call := awaited_move(world, driver)):
        close(world, call, "act")
    if locomotive.move and locomotive.move.direction != train.direction:
        _end(world, locomotive)


def awaited_move(world: World, driver: str) -> Call | None:
    calls = world.state.radio.open_calls()
    return next((c for c in calls if (c.to, c.phrase) == (driver, shunting.ShuntMove.name)), None)


@system.reaction
def stop(world: World, event: events.Stopped) -> None:
    if (locomotive := world.part(Shunting).locomotives.get(event.train)) is None:
        return
    move, train = locomotive.move, world.state.trains[event.train]
    if move is None or move.stopped or train.distance_to(move.end, world.now) <= _slack(move):
        _end(world, locomotive)


def _slack(move: Move) -> Mm:
    """A movement to couple is not over until it touches."""
    return 0 if move.aim == "couple" else METRE


@system.reaction
def buffer_up(world: World, event: events.Buffered) -> None:
    if locomotive := world.part(Shunting).locomotives.get(event.train):
        _end(world, locomotive)


@system.reaction
def change_the_consist(
    world: World, event: yard_events.VehiclesCoupled | yard_events.VehiclesUncoupled
) -> None:
    locomotive = world.part(Shunting).locomotives[event.train]
    locomotive.both_ends_told = []
    _end(world, locomotive)


@system.reaction
def change_signalling(world: World, told: Told[shunting.ChangeSignalling]) -> None:
    if locomotive := locomotive_of(world, told.receiver):
        locomotive.signalling, locomotive.signalling_since = told.phrase.by, world.now


@system.reaction
def confirm_a_signal(world: World, agreed: Agreed[shunting.ShuntSignalClear]) -> None:
    if locomotive := locomotive_of(world, agreed.receiver):
        locomotive.signal_confirmed = agreed.held.signal


@system.reaction
def spend_a_signal(world: World, event: events.SignalPassed | SignalWorked) -> None:
    for locomotive in world.part(Shunting).locomotives.values():
        if locomotive.signal_confirmed == event.signal:
            locomotive.signal_confirmed = None


@system.reaction
def hear_of_both_ends(world: World, told: Told[shunting.ShuntingBothEnds]) -> None:
    for locomotive in world.part(Shunting).locomotives.values():
        if locomotive.shunter == told.sender:
            locomotive.both_ends_told = sorted({*locomotive.both_ends_told, *told.call.heard_by})


@system.reaction
def take_the_running_lines(world: World, agreed: Agreed[shunting.ShuntAuthority]) -> None:
    for one in world.part(Shunting).locomotives.values():
        if agreed.receiver in {one.shunter, world.driver(one.train)}:
            one.on_running_lines = True


@system.reaction
def ask_for_protection(world: World, told: Told[shunting.RequestThreeStep]) -> None:
    if (locomotive := locomotive_of(world, told.receiver)) is None:
        return
    held, work = locomotive.protecting.get(told.sender), told.phrase.work
    if held is None or work not in {None, held.work}:
        locomotive.protecting[told.sender] = Protection(world.now, work)
    call_stop(world, locomotive)


@system.reaction
def give_protection(world: World, told: Told[shunting.ThreeStepGiven]) -> None:
    if locomotive := locomotive_of(world, told.sender):
        locomotive.protecting.setdefault(told.receiver, Protection(world.now)).given = True
        call_stop(world, locomotive)


@system.reaction
def lift_protection(world: World, told: Told[shunting.ClearAndSafe]) -> None:
    if locomotive := locomotive_of(world, told.receiver):
        locomotive.protecting.pop(told.sender, None)
        locomotive.idle_since = world.now
        world.stirred.update(world.in_role("shunter"))
