"""The controller's duties in giving out track, to work parties and to trains."""

from collections.abc import Iterator
from typing import Final

from apps.engine.kit.findings import Broken, Findings, Kept
from apps.engine.kit.phrases import Given
from apps.engine.systems.general import phrases
from apps.engine.systems.train_orders.calls import TrainAuthority
from apps.engine.systems.train_orders.proposal import Proposal
from apps.engine.systems.train_orders.rules.issuing import proposed
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import open_emergencies
from apps.engine.systems.work_on_track.panels import desk_of
from apps.engine.systems.work_on_track.phrases.access import AccessGrant
from apps.engine.systems.work_on_track.spec import is_in_use
from apps.engine.systems.work_on_track.state import Access, AccessEnded, TrackForce
from apps.engine.systems.work_on_track.terms import Stretch
from apps.engine.systems.work_on_track.traffic import traffic
from apps.engine.systems.work_on_track.vetting import Verdict, vet
from apps.engine.world.track import Berth
from apps.engine.world.world import World

_OF_A_GRANT: Final = ("GN-03", "TA-07", "WT-04", "WT-05", "WT-08", "WT-09", "WT-10", "WT-12")
_OF_A_TRAIN_AUTHORITY: Final = ("GN-03", "TA-07", "WT-09", "WT-10", "WT-12")


def _findings(duty: str, seat: str, did: str, verdicts: list[Verdict]) -> Findings:
    """A fault under a duty leaves no credit under it."""
    own = sorted((is_kept, how) for under, is_kept, how in verdicts if under == duty)
    for is_kept, how in own[:1]:
        yield (Kept if is_kept else Broken)(seat, f"{did} {how}.")


def _judge_grants(duty: str) -> None:
    @system.rule(duty)
    def gives_only_what_is_safe(world: World, given: Given[AccessGrant]) -> Findings:
        desk, terms = desk_of(world), given.phrase.terms(world)
        if entry := desk.entry(given.receiver):
            what = terms.title if terms.is_information else f"a {terms.title}"
            did = f"Train Control gave {world.call_sign(given.receiver)} {what},"
            yield from _findings(duty, given.sender, did, vet(world.line, desk, entry, terms))


def _judge_train_authorities(duty: str) -> None:
    @system.rule(duty)
    def keeps_trains_from_work(world: World, given: Given[TrainAuthority]) -> Findings:
        if is_in_use(world) and (proposal := proposed(world, given)):
            # What came up while an authority was being refused is not held against it.
            known_by = world.now if given.call.status == "confirmed" else given.call.at
            verdicts = list(_vet_authority(world, proposal, known_by))
            yield from _findings(duty, given.sender, proposal.name, verdicts)


for _duty in _OF_A_GRANT:
    _judge_grants(_duty)
for _duty in _OF_A_TRAIN_AUTHORITY:
    _judge_train_authorities(_duty)


def _vet_authority(world: World, proposal: Proposal, known_by: int) -> Iterator[Verdict]:
    line, movement = world.line, proposal.movement
    for emergency in open_emergencies(world):
        if emergency.since <= known_by and any(
            b.place == emergency.section for b in proposal.blocks
        ):
            yield "GN-03", False, f"ran into {line.name_of(emergency.section)} in an emergency"
    if movement.machines:
        left_off = sorted({*movement.machines} - {*proposal.authority.machines})
        how = f"left off {', '.join(left_off)}" if left_off else "listed every machine"
        yield "WT-12", not left_off, how
    in_the_way = {area.id for area in proposal.areas()}
    for access in world.part(TrackForce).live:
        if access.officer == movement.seat or access.since > known_by:
            continue
        whose, berth = world.call_sign(access.officer), access.terms.berth(line)
        if berth:
            yield from _past_adjacent_work(proposal, berth, is_over=access.id in in_the_way)
        elif access.id in in_the_way:
            yield "WT-09", False, f"ran into track that {whose} held"
        elif access.terms.protection == "twa":
            yield from _through_a_worksite(proposal, access)


def _past_adjacent_work(proposal: Proposal, berth: Berth, *, is_over: bool) -> Iterator[Verdict]:
    place, course = berth.location, proposal.course
    is_inside = course.start == place and proposal.movement.road_at(place) is not None
    if not is_inside and not any(block.place == place for block in proposal.blocks):
        return
    name, clauses = proposal.line.name_of(place), proposal.authority.clauses
    if is_over:
        yield "TA-07", False, f"sent it onto the line at {name} where track force was working"
    elif not is_inside and place not in course.roads:
        yield "TA-07", False, f"did not hold it to one line at {name}, beside track force"
    elif not any(
        (c.kind, c.location, c.road) == ("track_force", place, berth.kind) for c in clauses
    ):
        yield "TA-07", False, f"did not note the work on the adjacent line at {name}"
    else:
        yield "TA-07", True, f"held it to one line at {name}, and noted the work on the other"


def _through_a_worksite(proposal: Proposal, access: Access) -> Iterator[Verdict]:
    if not any(access.terms.limits.meets(Stretch(*b.span(proposal.line))) for b in proposal.blocks):
        return
    number = access.advices.get(proposal.movement.id)
    noted = [c.number for c in proposal.authority.supporting if c.kind == "work_advice"]
    if proposal.movement.machines:
        return
    if number is None:
        yield "WT-10", False, "ran through a Track Work Authority with no Track Work Advice issued"
    elif number not in noted:
        yield "WT-10", False, f"did not note Track Work Advice {number}"
    else:
        yield "WT-10", True, f"noted Track Work Advice {number}, which the crew had been issued"


@system.rule("WT-09")
def releases_no_train_into_work(world: World, given: Given[phrases.Resume]) -> Findings:
    trains = (t for t in traffic(world) if t.seat == given.receiver) if is_in_use(world) else ()
    for train in (train for train in trains if train.held):
        for access in world.part(TrackForce).live:
            terms = access.terms
            is_ahead = train.claims(world.line, terms.limits) and not train.is_past(terms.start)
            if terms.shuts_out_trains and is_ahead and not terms.berth(world.line):
                whose = world.call_sign(access.officer)
                message = f"Train Control let {train.train} go on into track that {whose} held."
                yield Broken(given.sender, message)


@system.rule("WT-09")
def kept_trains_out(world: World, event: AccessEnded) -> Findings:
    access, line = event.access, world.line
    if access.cleared_at is None or not access.terms.shuts_out_trains or access.terms.berth(line):
        return
    ahead = (train for train in traffic(world) if train.seat != access.officer)
    if not any(
        t.claims(line, access.terms.limits) and t.train != access.terms.behind for t in ahead
    ):
        for controller in world.in_role("controller"):
            tally = world.state.ledger.tallies.get(controller)
            if not (tally and "WT-09" in tally.broken):
                whose = world.call_sign(access.officer)
                yield Kept(controller, f"Train Control kept trains out until {whose} was clear.")
