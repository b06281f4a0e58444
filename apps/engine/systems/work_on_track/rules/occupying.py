"""The officer's duties on starting work, on the track, and on giving it back."""

from apps.engine.goals import NEAR_ENOUGH
from apps.engine.kit.findings import Broken, Findings, Kept, judged
from apps.engine.kit.phrases import Told
from apps.engine.systems.ground.watching import Sightings
from apps.engine.systems.work_on_track.base import system
from apps.engine.systems.work_on_track.closure import (
    emergencies_over,
    obstructions_near,
    open_emergencies,
)
from apps.engine.systems.work_on_track.phrases.access import ReportTrackClear, TrainHasPassed
from apps.engine.systems.work_on_track.records import passed_on_number
from apps.engine.systems.work_on_track.sitework import out_on_track
from apps.engine.systems.work_on_track.spec import is_in_use, job_of
from apps.engine.systems.work_on_track.state import (
    AccessBegan,
    AccessEnded,
    TimeRanOut,
    WorkBegun,
    party_of,
)
from apps.engine.systems.work_on_track.terms import LEEWAY, Stretch, Terms
from apps.engine.systems.work_on_track.traffic import held_by
from apps.engine.systems.worksites.spec import Worksites
from apps.engine.systems.worksites.state import Work
from apps.engine.units import from_km, km_words
from apps.engine.world.events import OccupantPassed, OccupantStopped
from apps.engine.world.trains import Train
from apps.engine.world.world import World


def _did(world: World, event: WorkBegun) -> str:
    who = world.person(event.seat)
    if event.road is None:
        return f"{who} set {event.what} to work"
    return (
        f"{who} moved {event.what}" if event.bound_for else f"{who} put {event.what} on the track"
    )


@system.rule("WT-01")
def exchanges_contacts_first(world: World, event: WorkBegun) -> Findings:
    party, job, fault = party_of(world, event.seat), job_of(world, event.seat), None
    if party.mobile is None:
        fault = "without giving Train Control any contact details"
    elif party.mobile != job.mobile:
        fault = "having given Train Control a number that was not their own"
    elif party.emergency_contact != job.all_hours:
        fault = "having given an emergency contact that is not answered at all hours"
    elif party.emergency_number is None:
        fault = "without getting Train Control's emergency number"
    elif not passed_on_number(party):
        fault = "without passing Train Control's emergency number on to the group"
    if fault:
        yield Broken(event.seat, f"{_did(world, event)} {fault}.", event.seat)
    else:
        kept = f"{world.person(event.seat)} exchanged emergency contacts, and told the group."
        yield Kept(event.seat, kept, event.seat)


@system.rule("WT-03")
def keeps_off_the_track(world: World, event: WorkBegun) -> Findings:
    held = held_by(world, event.seat)
    if held and held.protection == "adjacent" and event.road:
        message = f"{_did(world, event)} on running information for adjacent work only."
        yield Broken(
            event.seat, message, f"{event.charge} {party_of(world, event.seat).accesses[-1].id}"
        )


@system.rule("WT-03")
def kept_off_the_track(world: World, event: AccessEnded) -> Findings:
    work, tally = world.part(Work), world.state.ledger.tallies.get(event.officer)
    has_worked = any(work.gangs[site].finished for site in job_of(world, event.officer).beside)
    is_clean = not (tally and "WT-03" in tally.broken)
    if event.access.held.protection == "adjacent" and has_worked and is_clean:
        message = f"{world.person(event.officer)} kept adjacent work clear of the track."
        yield Kept(event.officer, message)


def _is_still_to_pass(world: World, train: Train, held: Terms) -> bool:
    return train.distance_to(held.start, world.now) > -train.length


@system.rule("WT-04")
def is_never_ahead_of_a_train(world: World, event: WorkBegun) -> Findings:
    """An officer knows of the train that the information named, and can see whether it has gone."""
    held = held_by(world, event.seat)
    if not (held and held.protection in {"travel", "work"} and event.road) or event.bound_for:
        return
    train = world.state.trains.get(held.behind or "")
    if train and _is_still_to_pass(world, train, held):
        yield Broken(event.seat, f"{_did(world, event)} before {train.number} had gone by.")
    elif train:
        yield Kept(event.seat, f"{_did(world, event)} only after {train.number} had gone by.")


@system.rule("WT-06")
def reports_only_what_was_seen(world: World, told: Told[TrainHasPassed]) -> Findings:
    report, who = told.phrase, world.person(told.sender)
    sightings = world.part(Sightings).by_seat.get(told.sender, {}).values()
    seen = next((one for one in sightings if one.locomotive == report.locomotive), None)
    said, fault = f"{who} reported locomotive {report.locomotive} as having passed", None
    if seen is None:
        fault = f"{said}, and had not seen it."
    elif abs(seen.at - from_km(report.km)) > NEAR_ENOUGH:
        fault = f"{said} at {report.km:g} km, having seen it at {km_words(seen.at)}."
    elif report.end_marker == "seen" and not seen.end_marker:
        fault = f"{said} with an end marker that had not been seen."
    yield judged(told.sender, fault, f"{said}, and told truly of its end marker.")


@system.rule("WT-06")
def proves_the_train_has_gone(world: World, event: WorkBegun) -> Findings:
    held = held_by(world, event.seat)
    if not (held and held.behind and held.is_information and event.road) or event.bound_for:
        return
    train, passing = (
        world.state.trains[held.behind],
        party_of(world, event.seat).passings.get(held.behind),
    )
    if _is_still_to_pass(world, train, held):
        return  # To be ahead of it is another duty's breach.
    if passing is None:
        yield Broken(event.seat, f"{_did(world, event)} with no report of {train.number} passing.")
    elif not passing.end_marker:
        yield Broken(event.seat, f"{_did(world, event)} behind a train with no end marker seen.")


@system.rule("WT-08")
def has_an_occupancy_for_heavy_work(world: World, event: WorkBegun) -> Findings:
    job, held = job_of(world, event.seat), held_by(world, event.seat)
    if event.road and event.charge in {*job.breaks_track, *job.machines}:
        is_machine = event.charge in job.machines
        is_enough = held and not held.is_information and (is_machine or held.clear_by is not None)
        under = held.title if held else "no authority"
        what = "is not light equipment" if is_machine else "had to break the track"
        message = f"{_did(world, event)}, which {what}, holding {'a ' * bool(is_enough)}{under}."
        matter = f"{event.seat} {is_machine} {held and held.protection}"
        yield (Kept if is_enough else Broken)(event.seat, message, matter)


@system.rule("GN-03")
def works_an_emergency_under_an_occupancy(world: World, event: WorkBegun) -> Findings:
    emergencies = emergencies_over(world.line, open_emergencies(world), _widened(event.where))
    if event.road and any(one.at is not None for one in emergencies):
        held = held_by(world, event.seat)
        did = f"{_did(world, event)} at an emergency"
        is_enough = held is not None and held.protection in {"toa", "possession"}
        fault = None if is_enough else f"{did} with neither a TOA nor a possession."
        yield judged(event.seat, fault, f"{did} under a {held and held.title}.")


def _widened(track: Stretch) -> Stretch:
    return Stretch(track.lo - 1, track.hi + 1)


def _outside(world: World, held: Terms | None, where: Stretch, road: str | None) -> str | None:
    if held is None:
        return "with nothing that allowed it"
    if not held.limits.holds(where):
        return f"outside the limits of {held.limits}"
    berth = held.berth(world.line)
    if road and berth and berth.road != road:
        return "on a line that had not been given"
    return "after the clearance time" if held.has_lapsed(world.now) else None


@system.rule("AS-10")
def starts_inside_its_limits(world: World, event: WorkBegun) -> Findings:
    held, party = held_by(world, event.seat), party_of(world, event.seat)
    # Control should be told of work beside the line, but nothing has to be held for it.
    if event.road is None or (held and held.protection == "adjacent"):
        return
    fault = _outside(world, held, event.where, event.road)
    if held and held.protection == "twa" and (party.handsignal != "stop" or party.let_in):
        fault = fault or "with no stop handsignal between it and a train"
    if held and held.protection == "travel" and event.charge in world.part(Work).gangs:
        fault = fault or "on information that allowed only travel"
    matter = f"{event.seat} {len(party.accesses)} {event.charge}"
    if fault:
        yield Broken(event.seat, f"{_did(world, event)} {fault}.", matter)


@system.rule("AS-10")
def runs_inside_its_limits(world: World, event: OccupantPassed | OccupantStopped) -> Findings:
    if not is_in_use(world) or event.occupant not in world.part(Work).vehicles:
        return
    officer, on = (
        world.setup(Worksites).vehicle(event.occupant).officer,
        world.state.occupants[event.occupant],
    )
    held, head = held_by(world, officer), on.head(world.now)
    leeway = LEEWAY if isinstance(event, OccupantStopped) else 0
    if (
        held
        and held.protection != "adjacent"
        and not held.limits.holds(Stretch(head, head), leeway)
    ):
        matter = f"{officer} {len(party_of(world, officer).accesses)} {on.id}"
        yield Broken(officer, f"{world.person(officer)} ran {on.what} beyond its limits.", matter)


def _at_work(world: World, officer: str) -> list[str]:
    """Machines that stand in a yard are Train Control's to protect."""
    machines, line = job_of(world, officer).machines, world.line
    return [
        thing.what
        for thing in out_on_track(world, officer)
        if thing.id not in machines or thing.moving or line.section_at(thing.origin)
    ]


@system.rule("AS-10")
def accepts_nothing_that_strands_people(world: World, event: AccessBegan) -> Findings:
    held, officer = event.access.held, event.officer
    if len(party_of(world, officer).accesses) == 1:
        return
    for thing in out_on_track(world, officer):
        is_covered = held.protection != "adjacent" and held.limits.holds(
            Stretch(*thing.extent(world.now))
        )
        if (
            not is_covered
            and thing.kind != "obstruction"
            and thing.what in _at_work(world, officer)
        ):
            took = f"{world.person(officer)} took new protection that left out {thing.what}"
            yield Broken(officer, f"{took}, which was on the track.")


@system.rule("AS-10")
def is_off_in_time(world: World, event: TimeRanOut) -> Findings:
    if event.access.held.protection != "adjacent" and (still := _at_work(world, event.officer)):
        message = f"{world.person(event.officer)} still had {still[0]} on the track"
        yield Broken(event.officer, f"{message} when the clearance time had passed.")


@system.rule("AS-10")
def kept_inside_its_limits(world: World, event: AccessEnded) -> Findings:
    tally = world.state.ledger.tallies.get(event.officer)
    was_used = event.access.worked and event.access.cleared_at is not None
    if was_used and not _at_work(world, event.officer) and not (tally and "AS-10" in tally.broken):
        yield Kept(event.officer, f"{world.person(event.officer)} kept inside the limits and time.")


@system.rule("AS-08")
def reports_clear_truly(world: World, told: Told[ReportTrackClear]) -> Findings:
    if (access := party_of(world, told.sender).access) is None:
        return
    still = _at_work(world, told.sender)
    if access.terms.shuts_out_trains:
        for emergency in open_emergencies(world):
            spot = Stretch(emergency.at or 0, emergency.at or 0)
            if access.terms.limits.holds(spot):
                still += [thing.what for thing in obstructions_near(world, spot)]
    said = f"{world.person(told.sender)} reported the track clear"
    yield judged(
        told.sender, f"{said} with {still[0]} on it." if still else None, f"{said}, and it was."
    )
