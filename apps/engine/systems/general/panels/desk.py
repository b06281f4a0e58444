"""What has been authorised, as a desk or a signaller knows it."""

from dataclasses import dataclass

from apps.engine.systems.general.actions.radio import phrase_of
from apps.engine.systems.general.base import system
from apps.engine.systems.general.recording import proposed
from apps.engine.world.authority import Authority
from apps.engine.world.board import Board
from apps.engine.world.radio import Call
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Control:
    board: Board
    blocked: list[str]


@system.panel("control")
def control(world: World, seat: str) -> Control | None:
    if world.role(seat) not in {"controller", "operations_manager"}:
        return None
    return Control(world.state.board, list(world.state.blocking))


@dataclass(frozen=True, slots=True)
class Offers:
    """Authorities that a controller has said and not yet confirmed, by train."""

    by_train: dict[str, tuple[Call, Authority]]


@system.panel(None)
def offers(world: World, seat: str) -> Offers:
    found = {}
    for call in world.state.radio.open_calls():
        if call.sender == seat and (train := world.seats[call.to or seat].train):
            phrase = phrase_of(world, call)
            if held := proposed(world, train, phrase):
                found[train] = (call, held)
    return Offers(found)


@dataclass(frozen=True, slots=True)
class Orders:
    """The authorities into and out of a signaller's location, as heard on the channel."""

    authorities: dict[str, Authority]
    blocked: list[str]


@system.panel("orders")
def orders(world: World, seat: str) -> Orders | None:
    post = world.seats[seat].location
    if post is None or world.role(seat) not in {"signaller", "handsignaller"}:
        return None
    records = world.state.board.trains.values()
    given = {r.number: r.authority for r in records if r.authority and r.was_heard_by(seat)}
    mine = {number: held for number, held in given.items() if post in {held.origin, held.to}}
    sections = [s.id for s in world.line.sections_of(post) if s.id in world.state.blocking]
    return Orders(mine, sections)
