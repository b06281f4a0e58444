"""Agreed times running out, and Train Control's steps when a party is not heard from."""

from typing import Final

from pydantic import Field

from apps.engine.kit.actions import Action, Happening
from apps.engine.kit.phrases import Phrase, Said, Told
from apps.engine.systems.general.faults import lose_radio, regain_radio
from apps.engine.systems.work_on_track import blanks
from apps.engine.systems.work_on_track import state as events
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.spec import OnTrackOnly, job_of, officers
from apps.engine.systems.work_on_track.state import Access, Escalation, party_of
from apps.engine.systems.work_on_track.terms import end_of_minute
from apps.engine.units import MINUTE, Ms, from_seconds
from apps.engine.world.events import Noted
from apps.engine.world.world import World

WATCH_CHECKED: Final[Ms] = 7 * MINUTE
"""How long before an agreed time an officer's attention is drawn to it."""
RELAYED_IN: Final[Ms] = 4 * MINUTE
FOUND_IN: Final[Ms] = 12 * MINUTE


@system.reaction
def watch_the_clock(world: World, event: events.AccessBegan | events.AccessExtended) -> None:
    access = event.access
    if access.overdue:
        escalate(world, access, None)
    times = {t for one in (access.terms, access.held) for t in (one.report_by, one.clear_by) if t}
    for time in sorted(times):
        for at in (time - WATCH_CHECKED, max(world.now, end_of_minute(time))):
            if at >= world.now:
                values = {"officer": access.officer, "time": time}
                world.schedule(at - world.now, AgreedTime.name, values)


@system.happening
class AgreedTime(Happening):
    officer: blanks.Officer
    time: int

    def occur(self, world: World) -> None:
        if (access := party_of(world, self.officer).access) is None:
            return
        words = world.time_of_day(self.time)
        if world.now < end_of_minute(self.time):
            if self.time in {access.due(access.held), access.held.clear_by}:
                text = f"Train Control expects to hear from you by {words}."
                world.emit(Noted(), text, alert=[self.officer])
            return
        if self.time == access.held.clear_by:
            world.listener(events.TimeRanOut(access))
        is_owed = self.time in {access.due(access.terms), access.terms.clear_by}
        if is_owed and access.overdue in {None, "done"} and access.terms.protection != "adjacent":
            text = f"It is past {words}, when {world.call_sign(self.officer)} was to report."
            world.emit(Noted(), text, alert=world.in_role("controller"))
            escalate(world, access, "call")


def escalate(world: World, access: Access, to: Escalation | None, did: str | None = None) -> None:
    if to == "phone" and party_of(world, access.officer).emergency_contact is None:
        to = "respond"
    access.overdue, access.overdue_since = to, world.now
    world.listener(events.Escalated(access, did))


@system.reaction
def call_the_worker(world: World, said: Said[Phrase]) -> None:
    """Any call will do."""
    access = party_of(world, said.receiver).access if said.receiver in officers(world) else None
    if access and access.overdue == "call" and world.role(said.sender) == "controller":
        _tried(world, access, is_reached=said.receiver in said.call.heard_by)


def _tried(world: World, access: Access, *, is_reached: bool) -> None:
    did = f"called {world.call_sign(access.officer)}, who was overdue"
    escalate(world, access, "calling" if is_reached else "phone", did)
    if is_reached:
        values = {"officer": access.officer, "since": world.now}
        world.schedule(world.period("overdue_answer_s"), NoAnswer.name, values)


@system.happening
class NoAnswer(Happening):
    officer: blanks.Officer
    since: int

    def occur(self, world: World) -> None:
        access = party_of(world, self.officer).access
        if access and (access.overdue, access.overdue_since) == ("calling", self.since):
            text = f"{world.call_sign(self.officer)} has not answered."
            world.emit(Noted(), text, alert=world.in_role("controller"))
            escalate(world, access, "phone")


@system.reaction
def hear_from_the_worker(world: World, told: Told[Phrase]) -> None:
    if told.sender in officers(world) and world.role(told.receiver) == "controller":
        accesses = party_of(world, told.sender).accesses
        if accesses and accesses[-1].overdue:
            escalate(world, accesses[-1], None)


@system.action
class Telephone(OnTrackOnly, Action):
    roles = ("controller",)
    is_talk = True

    number: blanks.PhoneChoice

    def apply(self, world: World, seat: str) -> None:
        jobs = [job_of(world, officer) for officer in officers(world)]
        in_range = [j for j in jobs if j.mobile == self.number]
        in_range = [job for job in in_range if job.officer not in world.state.radio.dead]
        on_call = [job for job in jobs if job.all_hours == self.number and job.contact_answers]
        outcome = "There is no answer."
        if on_call:
            outcome = f"The duty officer of {on_call[0].company} will have the party call in."
        elif in_range:
            outcome = f"{world.call_sign(in_range[0].officer)} is asked to report by radio."
        text = f"{world.person(seat)} telephones {self.number}. {outcome}"
        world.emit(Noted(), text, [seat], [job.officer for job in in_range])
        for job in jobs:
            party = party_of(world, job.officer)
            if job in on_call:
                world.schedule(RELAYED_IN, BackInContact.name, {"officer": job.officer})
            if (access := party.access) is None:
                continue
            if access.overdue == "call" and self.number in {party.mobile, job.mobile}:
                _tried(world, access, is_reached=job in in_range)
            elif access.overdue in {"calling", "phone"} and (
                job in on_call or self.number == party.emergency_contact
            ):
                did = f"telephoned the emergency contact of {job.company}"
                escalate(world, access, "done" if job in on_call else "respond", did)


@system.action
class StartEmergencyResponse(OnTrackOnly, Action):
    roles = ("controller",)
    is_talk = True

    party: blanks.Officer = Field(title="To find")

    def apply(self, world: World, seat: str) -> None:
        whom = world.call_sign(self.party)
        world.emit(
            Noted(), f"{world.person(seat)} starts the emergency response for {whom}.", [seat]
        )
        world.schedule(FOUND_IN, BackInContact.name, {"officer": self.party})
        access = party_of(world, self.party).access
        if access and access.overdue == "respond":
            escalate(world, access, "done", f"started the emergency response for {whom}")


@system.happening
class OutOfContact(OnTrackOnly, Happening):
    title = "Work party out of radio and phone range"

    officer: blanks.Officer
    for_s: float | None = Field(None, gt=0, le=172_800)

    def occur(self, world: World) -> None:
        lose_radio(world, self.officer, f"The radio of {world.call_sign(self.officer)}")
        if self.for_s:
            world.schedule(from_seconds(self.for_s), BackInContact.name, {"officer": self.officer})


@system.happening
class BackInContact(OnTrackOnly, Happening):
    title = "Work party back in range"

    officer: blanks.Officer

    def occur(self, world: World) -> None:
        regain_radio(world, self.officer, f"The radio of {world.call_sign(self.officer)}")
