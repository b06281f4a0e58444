"""Read-backs, identification and emergency calls."""

from apps.engine.kit.findings import Broken, Excused, Findings, Kept, Owed, judged
from apps.engine.kit.phrases import Closed, Corrected, Phrase, ReadBackHeard, Said, Told
from apps.engine.systems.general.base import system
from apps.engine.systems.general.effects import emergency_heard
from apps.engine.world.radio import Call
from apps.engine.world.world import World


def _differences(call: Call, phrase: Phrase) -> str:
    heard = call.read_back or {}
    wrong = (b for b in phrase.blanks() if call.values.get(b.name) != heard.get(b.name))
    return ", ".join(
        f"\N{LEFT SINGLE QUOTATION MARK}{blank.label}\N{RIGHT SINGLE QUOTATION MARK}"
        for blank in wrong
    )


@system.rule("AS-01")
def owes_a_read_back(world: World, event: Told[Phrase] | Corrected[Phrase]) -> Findings:
    if event.phrase.needs_read_back:
        message = f"{world.person(event.receiver)} never read back a call: {event.phrase.title}."
        yield Owed(event.receiver, str(event.call.id), message)


@system.rule("AS-01")
def has_read_back(world: World, event: ReadBackHeard[Phrase]) -> Findings:
    yield Excused(str(event.call.id))


@system.rule("AS-01")
def acts_only_once_confirmed(world: World, event: Closed[Phrase]) -> Findings:
    call, who = event.call, world.person(event.receiver)
    yield Excused(str(call.id))
    if call.status == "confirmed":
        yield Kept(
            event.receiver, f"{who} read back and waited for confirmation: {event.phrase.title}."
        )
    elif call.status == "acted_on":
        stage = (
            "before the read-back was confirmed" if call.read_back else "without reading it back"
        )
        yield Broken(event.receiver, f"{who} moved on an authority {stage}.")


@system.rule("AS-02")
def owes_a_correction(world: World, event: ReadBackHeard[Phrase]) -> Findings:
    yield Excused(str(event.call.id))
    if wrong := _differences(event.call, event.phrase):
        message = (
            f"{world.person(event.sender)} never corrected a read-back that differed at {wrong}."
        )
        yield Owed(event.sender, str(event.call.id), message)


@system.rule("AS-02")
def corrects_a_difference(world: World, event: Corrected[Phrase]) -> Findings:
    yield Excused(str(event.call.id))
    if wrong := _differences(event.call, event.phrase):
        yield Kept(
            event.sender, f"{world.person(event.sender)} caught a wrong read-back at {wrong}."
        )


@system.rule("AS-02")
def confirms_only_what_was_said(world: World, event: Closed[Phrase]) -> Findings:
    yield Excused(str(event.call.id))
    if event.call.status == "confirmed":
        who, wrong = world.person(event.sender), _differences(event.call, event.phrase)
        fault = f"{who} confirmed a read-back that differed at {wrong}." if wrong else None
        yield judged(event.sender, fault, f"{who} confirmed a correct read-back.")


def _misnames(world: World, said: Said[Phrase]) -> str | None:
    call = said.call
    if call.to is None:
        return "made a call without saying who it was for"
    if call.caller is None:
        return "made a call without saying who was calling"
    return None if call.caller == said.sender else f"called as {world.call_sign(call.caller)}"


def _intrudes(world: World, said: Said[Phrase]) -> str | None:
    emergency = emergency_heard(world, said.sender)
    if emergency is None or said.phrase.urgent or said.sender == emergency.caller:
        return None
    if said.call.channel != "open":
        return None
    is_answering = said.receiver == emergency.caller and world.role(said.sender) == "controller"
    if is_answering or world.now - emergency.at <= world.period("call_reaction_s"):
        return None
    return f"made a routine call while {world.call_sign(emergency.caller)} had an emergency"


@system.rule("AS-03")
def keeps_radio_discipline(world: World, said: Said[Phrase]) -> Findings:
    who = world.person(said.sender)
    faults = [fault for fault in (_misnames(world, said), _intrudes(world, said)) if fault]
    for fault in faults:
        yield Broken(said.sender, f"{who} {fault}.")
    if not faults:
        yield Kept(said.sender, f"{who} named both parties to a call.", f"named {said.sender}")
