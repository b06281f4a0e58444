"""What each message from a socket does, and whether its sender may do it."""

from dataclasses import dataclass
from typing import Any, TypeAlias
from uuid import UUID

from apps.accounts.models import Person
from apps.drills import admission, protocol, seating, skipping
from apps.drills.models import TRUTH, Note, Seat
from apps.drills.roster import EVERY_RIGHT, Place, Rights
from apps.drills.turns import Cause, Turn
from apps.engine import console
from apps.engine.errors import Refusal
from apps.engine.kit.actions import DESK
from apps.engine.units import SECOND


@dataclass(frozen=True, slots=True)
class Sitting:
    """One socket: a person at a seat of a drill, or watching one."""

    drill_id: UUID
    seat: str
    person: Person
    channel: str
    place: Place = Place.SEAT

    @property
    def audience(self) -> str:
        return self.seat if self.place == Place.SEAT else TRUTH


@dataclass(frozen=True, slots=True)
class Unsure:
    """A typed call that was not plain: as much as was understood, and the questions left."""

    heard: dict[str, Any]


Hitch: TypeAlias = Refusal | Unsure | None


def apply(turn: Turn, sitting: Sitting, message: protocol.Request) -> Hitch:
    """With a hitch, nothing has changed."""
    if isinstance(message, protocol.Pin):
        return _pin(turn, sitting, message)
    if turn.run.over:
        return Refusal("The drill has ended.")
    match message:
        case protocol.Act(do=do, values=values):
            return _bar_to_work(turn, sitting, do) or _act(turn, sitting, do, values)
        case protocol.Typed():
            return _bar_to_work(turn, sitting, "say") or _hear(turn, sitting, message)
        case protocol.SetRate() | protocol.Skip():
            return _work_clock(turn, sitting, message)
        case protocol.Hand():
            return _hand(turn, sitting, message)
        case protocol.End():
            return _end(turn, sitting)
        case protocol.Inject():
            return _inject(turn, message)
        case protocol.Slip():
            return _give_slip(turn, message)


def _rights(turn: Turn, sitting: Sitting) -> Rights:
    if sitting.place == Place.DESK:
        return EVERY_RIGHT
    return turn.roster.rights(turn.seats[sitting.seat].holder or sitting.person)


def _in_charge(turn: Turn) -> str:
    return "the assessor" if turn.drill.is_assessment else "the host or an assessor"


def _no_seat(key: str) -> Refusal:
    return Refusal(f"There is no seat '{key:.40}' in this drill.")


def _bar_to_work(turn: Turn, sitting: Sitting, do: str) -> Refusal | None:
    drill = turn.drill
    if turn.seats[sitting.seat].worker is None:
        return Refusal("You have signed off.")
    if not drill.is_shared or do == "sign_off":
        return None
    if not drill.has_begun:
        return Refusal("The drill has not begun yet.")
    if drill.is_assessment and turn.progress.rate == 0:
        return Refusal("The assessor has paused the drill.")
    return None


def _act(turn: Turn, sitting: Sitting, do: str, values: dict[str, Any]) -> Refusal | None:
    if turn.drill.is_shared and do == "sign_off":
        seating.sign_off(turn, turn.seats[sitting.seat])
        return None
    if refusal := turn.submit(sitting.seat, do, values):
        return refusal
    if turn.progress.rate == 0 and not turn.drill.is_shared and not turn.run.over:
        turn.set_rate(1, Cause.COMMAND, sitting.person)
    return None


def _hear(turn: Turn, sitting: Sitting, message: protocol.Typed) -> Hitch:
    heard = console.hear(turn.run, sitting.seat, message.text, message.call)
    if heard["do"] == "say":
        heard["values"]["channel"] = message.channel
    if heard["questions"]:
        return Unsure(heard)
    return _act(turn, sitting, heard["do"], heard["values"])


def _work_clock(
    turn: Turn, sitting: Sitting, message: protocol.SetRate | protocol.Skip
) -> Refusal | None:
    if not _rights(turn, sitting).clock:
        return Refusal(f"Only {_in_charge(turn)} can set the clock.")
    # An alert raised while this message was on its way has not been seen, so is not hurried past.
    if isinstance(message, protocol.SetRate):
        rate = min(message.rate, 1) if turn.alerted else message.rate
        turn.set_rate(rate, Cause.ASKED, sitting.person)
    elif not turn.drill.has_begun:
        return Refusal("The drill has not begun yet.")
    elif not turn.alerted:
        turn.run_to(skipping.destination(turn.crew, turn.people), stop_at_alert=True)
        turn.set_rate(turn.progress.rate, Cause.SKIP, sitting.person)
    return None


def _end(turn: Turn, sitting: Sitting) -> Refusal | None:
    if not turn.drill.is_shared:
        return Refusal("Sign off to end a drill that you are playing alone.")
    if not _rights(turn, sitting).end:
        return Refusal(f"Only {_in_charge(turn)} can end the drill.")
    seating.close(turn)
    return None


def _hand(turn: Turn, sitting: Sitting, message: protocol.Hand) -> Refusal | None:
    seat = turn.seats.get(message.seat)
    if seat is None:
        return _no_seat(message.seat)
    if sitting.place != Place.DESK:
        if message.to != "bot" or not _rights(turn, sitting).hand_over:
            return Refusal("That is for the assessor to do.")
        if not turn.roster.is_offered(seat):
            return Refusal("Only a seat that has been empty for a minute can go to a bot.")
    if seat.signed_off_ms is not None:
        return Refusal("That seat has signed off.")
    if message.to == "back":
        return _hand_back(turn, seat)
    if message.to == "me":
        return _take_over(turn, seat, sitting.person)
    if seat.holder is None:
        return Refusal("A bot already holds that seat.")
    seating.hand(turn, seat, None)
    return None


def _take_over(turn: Turn, seat: Seat, assessor: Person) -> Refusal | None:
    if any(other.holder_id == assessor.pk for other in turn.seats.values()):
        return Refusal("You already hold a seat. Hand it on first.")
    seating.hand(turn, seat, assessor, from_desk=True)
    return None


def _hand_back(turn: Turn, seat: Seat) -> Refusal | None:
    if seat.person is None or seat.person_id == seat.holder_id:
        return Refusal("Nobody is waiting to have that seat back.")
    admission.lock_class(turn.drill)
    if admission.bar_to_seat(turn.drill, seat.person, seat.key):
        return Refusal(f"{seat.person.name} has since taken another seat.")
    seating.hand(turn, seat, seat.person)
    return None


def _inject(turn: Turn, message: protocol.Inject) -> Refusal | None:
    kind = turn.run.kit.happenings.get(message.fault)
    if kind is None or not kind.title:
        return Refusal(f"There is no fault '{message.fault:.40}'.")
    delay = 0 if message.at is None else message.at - turn.run.now
    if delay < 0:
        return Refusal("That time has passed. Choose a later one, or now.")
    fault = {"fault": message.fault, "values": message.values, "delay_s": delay / SECOND}
    return turn.submit(DESK, "inject", fault)


def _give_slip(turn: Turn, message: protocol.Slip) -> Refusal | None:
    if message.seat not in turn.seats:
        return _no_seat(message.seat)
    if message.seat in turn.people:
        return Refusal("Only a bot can be given a slip, and a person holds that seat.")
    if message.kind in turn.run.state.seats[message.seat].slips_due:
        return Refusal("That bot has yet to make the same slip.")
    return turn.submit(DESK, "give_slip", {"place": message.seat, "kind": message.kind})


def _pin(turn: Turn, sitting: Sitting, message: protocol.Pin) -> Refusal | None:
    at = turn.run.now if message.at is None else message.at
    if not message.text.strip():
        return Refusal("Write the note first.")
    if at > turn.run.now:
        return Refusal("That moment has not come yet.")
    if message.seat is not None and message.seat not in turn.seats:
        return _no_seat(message.seat)
    Note.objects.create(
        drill=turn.drill,
        seat=turn.seats.get(message.seat or TRUTH),
        author=sitting.person,
        at_ms=at,
        text=message.text.strip(),
    )
    turn.has_news = True
    return None
