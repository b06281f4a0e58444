"""Turns a typed call into the command that a composer would have made. It never guesses."""

import re
from dataclasses import dataclass, field, replace
from typing import Any, Final

from apps.engine.kit.fields import LONGEST_CALL
from apps.engine.kit.phrases import Phrase
from apps.engine.kit.system import Kit
from apps.engine.speech import patter
from apps.engine.speech.blanks import Question, fill, pattern
from apps.engine.speech.names import mark_names
from apps.engine.world.radio import Call
from apps.engine.world.world import World

_PARTY: Final = r"(?:the )?(?:driver (?:of )?)?«(?:seat|train):([^»]+)»(?: driver)?"
_VERDICTS: Final = {
    "confirm": "(?<!not )(?<!not quite )correct|affirm(?:ative)?|confirmed",
    "correct": "negative|incorrect|wrong|not (?:quite )?correct|say again",
    "withdraw": "disregard|withdrawn?",
}


@dataclass(slots=True)
class Understood:
    """With no questions, `do` and `values` are a whole command. Otherwise, as much as was plain."""

    do: str | None
    values: dict[str, Any] = field(default_factory=dict)
    questions: list[Question] = field(default_factory=list)


def understand(world: World, seat: str, text: str, call: int | None = None) -> Understood:
    """A new call; or, with `call`, the read-back of that call or the answer to its read-back."""
    text = " ".join(text.split())
    if not 0 < len(text) <= LONGEST_CALL or not text.isprintable():
        return Understood(
            None, questions=[Question(f"A call is 1 to {LONGEST_CALL} characters of text.")]
        )
    to, caller, marked = _parties(world, seat, _name_signallers(world, mark_names(world, text)))
    if call is None:
        return _new_call(world, seat, text, marked, {"to": to, "caller": caller})
    open_call = next((c for c in world.state.radio.open_calls() if c.id == call), None)
    if open_call is None or seat not in {open_call.sender, open_call.to}:
        return Understood(None, questions=[Question("You have no such call open.")])
    if open_call.to == seat:
        return _read_back(world, open_call, text, marked)
    verdicts = [verdict for verdict, cue in _VERDICTS.items() if pattern(cue).search(marked)]
    if len(verdicts) != 1:
        return Understood(None, questions=[Question("Was the read-back correct, or not?")])
    return Understood(verdicts[0], {"call": call, "typed": text})


def _name_signallers(world: World, marked: str) -> str:
    """Either side of "this is", a station's name means its signaller."""

    def signaller(found: re.Match[str]) -> str:
        seat = world.signaller(found[1] or found[2])
        return f"«seat:{seat}»" if seat else found[0]

    return re.sub(
        r"^«location:([^»]+)»(?= (?:, )?this is)|(?<=this is )«location:([^»]+)»", signaller, marked
    )


def _parties(world: World, seat: str, marked: str) -> tuple[str | None, str | None, str]:
    """Who is called, who the caller says they are, and the rest of the call."""

    def party(name: str | None) -> str | None:
        return world.driver(name) if name in world.state.trains else name

    body = re.sub(r"^(?:emergency (?:, )?)+", "", marked)
    prefix = "emergency" if body != marked else ""
    if found := pattern(rf"{_PARTY} (?:to|calling) {_PARTY}").match(body):
        caller, to = found.groups()
    elif found := pattern(rf"(?:{_PARTY} (?:, )?)?(?:this is|from) {_PARTY}").match(body):
        to, caller = found.groups()
    elif found := pattern(rf"{_PARTY} (?:, )?{_PARTY}").match(body):
        to, caller = found.groups()
        # "Tarana signaller, 5M21 has departed" names a subject, and says nothing of the caller.
        if (
            party(caller) != seat
            and caller in world.state.trains
            and not body[found.end() :].startswith(" ,")
        ):
            return party(to), None, f"{prefix} {body[body.index(f'«train:{caller}»', 1) :]}"
    elif found := pattern(_PARTY).match(body):
        to, caller = (None, found[1]) if party(found[1]) == seat else (found[1], None)
    else:
        return None, None, marked
    return party(to), party(caller), f"{prefix} {body[found.end() :]}"


def _new_call(
    world: World, seat: str, text: str, marked: str, parties: dict[str, Any]
) -> Understood:
    kit, role = world.part(Kit), world.role(seat)
    offered = [k for k in kit.phrases.values() if role in k.senders and k.is_offered(world)]
    cued = {
        name: wording.rank
        for name, wording in kit.wordings.items()
        if kit.phrases[name] in offered and pattern(wording.cue).search(marked)
    }
    best = [name for name, rank in cued.items() if rank == max(cued.values())]
    values = parties | {"typed": text}
    if recited := _recited(world, offered, marked, text, surely=bool(best)):
        return replace(recited, values=values | recited.values)
    if not best:
        question = Question("That is not a call that the railway acts on. Send it as plain talk?")
        talk = {"phrase": "talk", "values": {"text": _without_address(world, seat, text)}}
        return Understood("say", values | talk, [question])
    if len(best) > 1:
        titles = ", or ".join(kit.phrases[name].title for name in best)
        return Understood("say", values, [Question(f"Which call is that: {titles}?")])
    own_train = world.seats[parties["caller"]].train if parties["caller"] else None
    filled = fill(world, kit.phrases[best[0]], kit.wordings[best[0]], marked, own_train)
    return Understood(
        "say", values | {"phrase": best[0], "values": filled.values}, filled.questions
    )


def _recited(
    world: World, offered: list[type[Phrase]], marked: str, text: str, *, surely: bool
) -> Understood | None:
    """A call in its phrase's own words. One that is only like a phrase opens that phrase's form."""
    heard = [(kind, patter.recite(world, kind, marked, text)) for kind in offered]
    whole = [(kind, values) for kind, values in heard if values is not None]
    if len(whole) == 1:
        return Understood("say", {"phrase": whole[0][0].name, "values": whole[0][1]})
    nearest = max(offered, key=lambda kind: patter.likeness(kind, text))
    if surely or patter.likeness(nearest, text) <= 0.6:
        return None
    question = Question(f"That sounds like: {nearest.title}. Finish it on its form.")
    return Understood("say", {"phrase": nearest.name, "values": {}}, [question])


def _without_address(world: World, seat: str, text: str) -> str:
    """Plain talk goes out after the usual opening, so the sender's own would be said twice."""
    words = text.split()
    for size in range(min(len(words) - 1, 16), 0, -1):
        opening = _name_signallers(world, mark_names(world, " ".join(words[:size])))
        if not _parties(world, seat, opening)[2].strip(" ,"):
            return " ".join(words[size:])
    return text


def _read_back(world: World, call: Call, text: str, marked: str) -> Understood:
    """The original is never looked at, so a wrong read-back goes out as wrong as it was said."""
    kit = world.part(Kit)
    kind, wording = kit.phrases[call.phrase], kit.wordings.get(call.phrase)
    if wording is None:
        recited = patter.recite(world, kind, marked, text)
        doubt = [] if recited is not None else [Question("Read this call back on its form.")]
        return Understood(
            "read_back", {"call": call.id, "values": recited or {}, "typed": text}, doubt
        )
    filled = fill(world, kind, wording, marked, None)
    if not filled.values and not filled.questions and not pattern(wording.cue).search(marked):
        filled.questions.append(Question("That did not repeat the call. Say it back in full."))
    values = {"call": call.id, "values": filled.values, "typed": text}
    return Understood("read_back", values, filled.questions)
