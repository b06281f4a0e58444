"""The running information form, and the briefing of the group."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed
from apps.engine.kit.papers import Amended, Written
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.work_on_track import records
from apps.engine.systems.work_on_track import state as events
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.forms import RunningInformationForm
from apps.engine.systems.work_on_track.sitework import out_on_track
from apps.engine.systems.work_on_track.state import Access, TrackForce, party_of
from apps.engine.systems.work_on_track.traffic import held_by
from apps.engine.systems.worksites.state import CameOff, VehicleTakenOff
from apps.engine.world.world import World


def _ends(world: World, access: Access) -> list[str]:
    return [access.officer, *world.in_role("controller")]


def _is_written_up(world: World, access: Access, seat: str) -> bool:
    terms = access.held if seat == access.officer else access.terms
    wanted = records.entries(world, access, terms, party_of(world, access.officer), seat)
    papers = [paper for paper, _ in papers_of(world, RunningInformationForm, seat)]
    return not records.nearest_form(world, papers, wanted)[1]


def _written_up(world: World, access: Access, seat: str) -> Findings:
    if _is_written_up(world, access, seat):
        message = f"{world.person(seat)} recorded the running information in full."
        yield Done(f"form {seat} {access.officer}", message)


@system.rule("WT-07")
def owes_the_form(
    world: World, event: events.AccessBegan | events.AccessExtended | events.AccessEnded
) -> Findings:
    access, what = event.access, "the running information in full, as it was given"
    if not access.terms.is_information or (access.ended is not None and access.cleared_at is None):
        return
    if not isinstance(event, events.AccessBegan):
        what = "the new clearance time" if access.ended is None else "where and when it was cleared"
    stage = "first" if isinstance(event, events.AccessBegan) else "later"
    for seat in _ends(world, access):
        signs = access.ended is not None and seat != access.officer
        message = f"{world.person(seat)} did not record{' and initial' * signs} {what}."
        key = f"form {seat} {access.officer}:{stage}"
        yield Owed(seat, key, message, world.period("track_paperwork_s"))
        yield from _written_up(world, access, seat)


@system.rule("WT-07")
def starts_a_fresh_form(world: World, event: events.AccessBegan) -> Findings:
    for seat in _ends(world, event.access):
        yield Excused(f"form {seat} {event.officer}:later")
        if not event.access.terms.is_information:
            yield Excused(f"form {seat} {event.officer}")


@system.rule("WT-07")
def writes_it_up(
    world: World, event: Written[RunningInformationForm] | Amended[RunningInformationForm]
) -> Findings:
    for party in world.part(TrackForce).parties.values():
        for access in party.accesses[-1:]:
            if access.terms.is_information and event.seat in _ends(world, access):
                yield from _written_up(world, access, event.seat)


@system.rule("WT-07")
def repeats_and_records_before_starting(world: World, event: events.WorkBegun) -> Findings:
    held, key = held_by(world, event.seat), f"form {event.seat} {event.seat}:first"
    if event.unconfirmed and held and held.is_information:
        message = f"{world.person(event.seat)} started before the information had been repeated."
        yield Broken(event.seat, message)
        yield Excused(key)
    yield Missed(key)


@system.rule("WT-15")
def briefs_before_starting(world: World, event: events.WorkBegun) -> Findings:
    party, who = party_of(world, event.seat), world.person(event.seat)
    if (held := held_by(world, event.seat)) is None:
        return
    matter = f"{event.seat} {held}"
    if fault := records.briefing_fault(party.briefing, held):
        yield Broken(event.seat, f"{who} started work, and {fault}.", matter)
        yield Excused(f"brief {event.seat}")
    else:
        yield Kept(event.seat, f"{who} briefed the group before work started.", f"kept {matter}")


def _is_at_work(world: World, officer: str) -> bool:
    out = (thing for thing in out_on_track(world, officer) if thing.kind != "obstruction")
    return any(out) or bool(party_of(world, officer).beside)


@system.rule("WT-15")
def owes_another_briefing(
    world: World, event: events.AccessBegan | events.AccessExtended
) -> Findings:
    party = party_of(world, event.officer)
    is_stale = party.briefing and records.briefing_fault(party.briefing, event.access.held)
    if is_stale and _is_at_work(world, event.officer):
        message = f"{world.person(event.officer)} did not brief the group again after a change."
        yield Owed(event.officer, f"brief {event.officer}", message, world.period("promptly_s"))


@system.rule("WT-15")
def briefs_again(world: World, event: events.GroupBriefed) -> Findings:
    held = held_by(world, event.seat)
    if held and not records.briefing_fault(party_of(world, event.seat).briefing, held):
        yield Done(
            f"brief {event.seat}", f"{world.person(event.seat)} told the group of the change."
        )


@system.rule("WT-15")
def has_nobody_left_to_tell(world: World, event: CameOff | VehicleTakenOff) -> Findings:
    if not _is_at_work(world, event.seat):
        yield Excused(f"brief {event.seat}")
