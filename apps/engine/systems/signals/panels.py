"""What a seat has looked up, and what a driver remembers of the signals."""

from dataclasses import dataclass

from apps.engine.systems.signals import block
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.effects import answers_for
from apps.engine.systems.signals.state import (
    Approach,
    Enquiry,
    Inspection,
    Restriction,
    Signalling,
    fresh_enquiries,
)
from apps.engine.units import Mm, Ms
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Enquiries:
    """Records that this seat has looked up lately, with what each said."""

    made: list[Enquiry]


@system.panel("enquiries")
def enquiries(world: World, seat: str) -> Enquiries | None:
    if world.role(seat) not in {"signaller", "controller"}:
        return None
    return Enquiries(fresh_enquiries(world, seat))


@dataclass(frozen=True, slots=True)
class SignalMemory:
    approaches: dict[str, Approach]
    restriction: Restriction | None
    inspection: Inspection | None
    warning: tuple[str, Mm] | None


@system.panel(None)
def signal_memory(world: World, seat: str) -> SignalMemory | None:
    train, signalling = world.seats[seat].train, world.part(Signalling)
    if train is None:
        return None
    return SignalMemory(
        signalling.approaches.get(train, {}),
        signalling.restrictions.get(train),
        signalling.inspections.get(train),
        signalling.warnings.get(train),
    )


@dataclass(frozen=True, slots=True)
class Caller:
    """A driver whose call about a signal this seat has yet to settle."""

    train: str
    signal: str
    at: Ms
    to_consult: list[block.Source]
    far_end: str | None
    news: block.BlockNews | None
    """None until every source has been consulted."""


@dataclass(frozen=True, slots=True)
class Callers:
    waiting: list[Caller]
    sections: dict[str, block.BlockNews]
    """What a signaller has heard of the sections either side."""
    instructions: dict[str, str]
    """For a handsignaller: each signal, and the train to be waved past it."""


@system.panel(None)
def callers(world: World, seat: str) -> Callers:
    signalling, post = world.part(Signalling), world.seats[seat].location
    made = {(enquiry.block, enquiry.source) for enquiry in fresh_enquiries(world, seat)}
    waiting = []
    for call in world.state.radio.calls:
        if (call.phrase, call.to, call.status) != ("at_signal", seat, "heard"):
            continue
        train = world.train_of(call.sender).number
        for name, approach in signalling.approaches.get(train, {}).items():
            signal = world.line.signals[name]
            settled = approach.authorised or (
                approach.answered and block.is_permissive(world, signal)
            )
            if approach.called_at == call.at and not settled and answers_for(world, seat, signal):
                ahead = block.block_of(world.line, signal)
                left = [s for s in block.sources(world, seat, signal) if (ahead, s) not in made]
                news = None if left else block.known(world, seat, signal, train)
                waiting.append(
                    Caller(train, name, call.at, left, block.far_end_signaller(world, signal), news)
                )
    sections = world.line.sections_of(post) if post else []
    return Callers(
        waiting,
        {section.id: block.known_of_section(world, section.id, "") for section in sections},
        {s: t for s, t in signalling.instructed.items() if world.line.signals[s].location == post},
    )
