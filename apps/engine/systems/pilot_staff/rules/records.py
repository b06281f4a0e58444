"""The permanent record, and the introduction form."""

from typing import Final

from apps.engine.kit.findings import Done, Excused, Findings, Kept, Owed
from apps.engine.kit.papers import Amended, Endorsed, Written
from apps.engine.kit.phrases import Said
from apps.engine.systems.circuits.judging import view_of
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.pilot_staff import phrases
from apps.engine.systems.pilot_staff.base import system
from apps.engine.systems.pilot_staff.book import Book, book_of
from apps.engine.systems.pilot_staff.checks import people
from apps.engine.systems.pilot_staff.limits import Limits
from apps.engine.systems.pilot_staff.notes import (
    RecordFellDue,
    RecordMade,
    WorkingEnded,
    WorkingIntroduced,
)
from apps.engine.systems.pilot_staff.sheets import PilotIntroduction
from apps.engine.world.world import World

_RECORDS: Final = {
    "introduced": ("PS-10", "the introduction of pilot staff working"),
    "ended": ("PS-48", "the end of pilot staff working"),
    "placed": ("PS-21", "the posting of {}"),
    "removed": ("PS-21", "the standing down of {}"),
}


def _keeps_the_record(duty: str) -> None:
    def rule(world: World, event: RecordFellDue | RecordMade) -> Findings:
        entry, who = event.entry, world.person(event.seat)
        owed_under, words = _RECORDS[entry.what]
        if owed_under != duty:
            return
        what = words.format(entry.worker and world.call_sign(entry.worker))
        key = f"record {event.seat} {entry.what} {entry.worker}"
        if isinstance(event, RecordMade):
            yield Done(key, f"{who} recorded {what}.")
        else:
            yield Owed(
                event.seat, key, f"{who} did not record {what}.", world.period("paperwork_s")
            )

    system.rule(duty)(rule)


for _duty in ("PS-10", "PS-21", "PS-48"):
    _keeps_the_record(_duty)


@system.rule("PS-10")
def owes_the_form(world: World, event: WorkingIntroduced) -> Findings:
    view, who = view_of(world, event.seat), world.person(event.seat)
    forms, within = papers_of(world, PilotIntroduction, event.seat), world.period("paperwork_s")
    yield Excused("form")
    if any(sheet.plan == event.plan and not paper.endorsed for paper, sheet in forms):
        yield Kept(event.seat, f"{who} compiled the introduction form.")
    else:
        message = f"{who} compiled no introduction form for the section as it was introduced."
        yield Owed(event.seat, "form:compile", message, within)
    for seat in people.issuers(view, Limits(world.line, event.plan)):
        if not view[Book].was_told("introduced", seat, world.now):
            message = f"{who} did not issue the introduction form to {world.call_sign(seat)}."
            yield Owed(event.seat, f"form:issue:{seat}", message, within)


@system.rule("PS-10")
def compiles_the_form(
    world: World, event: Written[PilotIntroduction] | Amended[PilotIntroduction]
) -> Findings:
    is_current = event.sheet.plan == book_of(world, event.seat).working
    if is_current and world.role(event.seat) == "controller":
        yield Done("form:compile", f"{world.person(event.seat)} compiled the introduction form.")


@system.rule("PS-10")
def issues_the_form(world: World, said: Said[phrases.IntroduceWorking]) -> Findings:
    """Whether it is then heard and read back is out of the controller's hands."""
    if said.call.to and said.phrase.plan == book_of(world, said.sender).working:
        issued = f"{world.person(said.sender)} issued the introduction form"
        yield Done(f"form:issue:{said.receiver}", f"{issued} to {world.call_sign(said.receiver)}.")


@system.rule("PS-48")
def owes_a_fulfilment(world: World, event: WorkingEnded) -> Findings:
    plan, who = book_of(world, event.seat).plan, world.person(event.seat)
    for paper, sheet in papers_of(world, PilotIntroduction, event.seat):
        if sheet.plan == plan and not paper.endorsed:
            message = f"{who} did not fulfil the introduction form."
            yield Owed(event.seat, f"fulfil {paper.id}", message, world.period("paperwork_s"))


@system.rule("PS-48")
def fulfils_the_form(world: World, event: Endorsed[PilotIntroduction]) -> Findings:
    if event.paper.endorsed == "fulfilled":
        message = f"{world.person(event.seat)} fulfilled the introduction form."
        yield Done(f"fulfil {event.paper.id}", message)
