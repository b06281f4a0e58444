"""What the officer must do between asking for a TOA and going on the track."""

from collections.abc import Iterator

from apps.engine.kit.findings import Broken, Done, Findings, Missed, Owed, judged
from apps.engine.kit.papers import Amended, Written
from apps.engine.kit.phrases import Told
from apps.engine.systems.staff_ticket.events import StaffReturned, TokenHanded
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.judging import extent, saw_go_by, starting_points
from apps.engine.systems.toa.limits import Stretch
from apps.engine.systems.toa.panels import train_has_left
from apps.engine.systems.toa.phrases.ending import HandBack
from apps.engine.systems.toa.phrases.joint import ConfirmJoint
from apps.engine.systems.toa.phrases.obtaining import RepeatToa, RequestToa, TrainPassed
from apps.engine.systems.toa.rules.common import GoingOn, going_on, listed, once, record_of
from apps.engine.systems.toa.sheets import ToaForm, ToaNote, differences, is_spoken
from apps.engine.systems.toa.spec import WORK_WORDS, Jobs
from apps.engine.systems.toa.staff import holds_staff, staff_for
from apps.engine.systems.toa.state import Terms, Toa, ToaBook
from apps.engine.systems.worksites.gangs import ON_SITE
from apps.engine.systems.worksites.panels import charges_of, on_the_line
from apps.engine.units import from_km, heading
from apps.engine.world.world import World


def _misdescribes(world: World, seat: str, request: RequestToa) -> str | None:
    job, spots = world.setup(Jobs).job(seat), starting_points(charges_of(world, seat))
    spots += [vehicle.to for vehicle in charges_of(world, seat).vehicles if vehicle.to]
    if left_out := request.left_out():
        return f"left out {listed(left_out)}"
    if job and request.work != job.work:
        return f"did not say that the work was {WORK_WORDS[job.work]}"
    if spots and not min(spots) - ON_SITE <= from_km(request.km or 0) <= max(spots) + ON_SITE:
        return f"put the work at {request.km:g} km, which is not where it is"
    return None


@system.rule("TO-01")
def describes_the_job(world: World, told: Told[RequestToa]) -> Findings:
    asked, fault = f"{world.person(told.sender)} asked for a TOA", None
    if wrong := _misdescribes(world, told.sender, told.phrase):
        fault = f"{asked}, and {wrong}."
    yield judged(told.sender, fault, f"{asked}, giving name, place, work, protection and times.")


def _leaves_out(world: World, seat: str, stretch: Stretch) -> str | None:
    charges = charges_of(world, seat)
    work = [(site.name, extent(site)) for site in charges.sites]
    work += [(v.name, Stretch(v.road, v.start, v.start)) for v in charges.vehicles]
    outside = [name for name, s in work if not stretch.takes_in(world.line, s.road, s.lo, s.hi)]
    # Work in two places may be done under one TOA after another.
    is_wrong = outside and len(outside) == len(work)
    return f"gave limits that leave out {outside[0]}" if is_wrong else None


@system.rule("TO-02")
def states_exact_limits(world: World, told: Told[RequestToa]) -> Findings:
    limits, who = told.phrase.limits, world.person(told.sender)
    wrong = told.phrase.inexactness(world.line)
    if limits and not wrong:
        wrong = _leaves_out(world, told.sender, limits.stretch(world.line))
    yield judged(told.sender, wrong and f"{who} {wrong}.", f"{who} gave exact limits for the TOA.")


@system.rule("TO-09")
def gives_the_unit_seen(world: World, told: Told[TrainPassed]) -> Findings:
    named = [train for train in world.state.trains if told.phrase.names(world, train)]
    gave, fault = f"{world.person(told.sender)} gave the lead unit as {told.phrase.unit}", None
    if not any(saw_go_by(world, told.sender, train) for train in named):
        fault = f"{gave}, without having seen that unit take a train past the starting point."
    yield judged(told.sender, fault, f"{gave}, having watched its train go by.")


def _starting(world: World, event: GoingOn) -> Iterator[tuple[Toa, Terms]]:
    """The TOA that is being taken up. Going on with none at all is TO-15's matter."""
    toa = going_on(world, event)
    if toa and toa.in_force and not toa.officer.handed_over:
        yield toa, toa.in_force


@system.rule("TO-09")
def waits_for_the_train(world: World, event: GoingOn) -> Findings:
    for toa, terms in _starting(world, event):
        if (
            terms.behind
            and terms.behind not in toa.officer.passed
            and not train_has_left(world, toa)
        ):
            went = f"{world.person(toa.holder)} went on behind {terms.behind}"
            yield Broken(toa.holder, f"{went} without seeing it pass and giving its unit.", toa.id)


@system.rule("TO-10")
def takes_the_staff(world: World, event: GoingOn) -> Findings:
    for toa, _ in _starting(world, event):
        staff, record, fault = staff_for(world, toa), record_of(world, toa), None
        if staff is None or toa.officer.staff_from is None or toa.officer.staff_absent:
            continue
        told = f"was told to take the {world.line.name_of(staff.section)} staff"
        if not holds_staff(world, toa):
            fault = f"{told}, and went on the track without it"
        elif not (record and isinstance(record[1], ToaForm) and record[1].staff == staff.section):
            fault = f"{told}, and did not record taking it"
        yield from once(world, "TO-10", toa, fault, f"{told}, took it and recorded that")


@system.rule("TO-10")
def keeps_the_staff_safe(world: World, event: StaffReturned | TokenHanded) -> Findings:
    toa = world.part(ToaBook).latest(event.seat)
    staff = staff_for(world, toa) if toa and toa.in_force and toa.officer.staff_from else None
    if toa and staff and staff.id == event.token and on_the_line(world, event.seat):
        yield from once(world, "TO-10", toa, "gave up the staff with the track still occupied", "")


def _miscopied(world: World, toa: Toa, sheet: ToaForm | ToaNote) -> list[str]:
    side = toa.officer
    if side.terms is None:
        return []
    wrong = differences(world.line, sheet, side.number, side.terms, side.extension)
    if isinstance(sheet, ToaNote) and world.role(sheet.received_from) != "controller":
        wrong.append("who gave it")
    return wrong


@system.rule("TO-11")
def owes_a_note(world: World, event: GoingOn) -> Findings:
    """Step 11 has the work start on the spoken word, so the note may follow."""
    for toa, terms in _starting(world, event):
        if not is_spoken(world.line, world.signaller, terms):
            continue
        record = record_of(world, toa)
        if record and not _miscopied(world, toa, record[1]):
            yield from once(
                world, "TO-11", toa, None, "recorded the spoken authority and its times"
            )
        else:
            never = f"{world.person(toa.holder)} worked on a spoken authority, and never"
            yield Owed(toa.holder, toa.id, f"{never} recorded it with its times.", renew=False)


@system.rule("TO-11")
def writes_the_note(
    world: World, event: Written[ToaNote] | Amended[ToaNote] | Written[ToaForm] | Amended[ToaForm]
) -> Findings:
    toa = world.part(ToaBook).current(event.seat)
    if not _miscopied(world, toa, event.sheet):
        yield Done(
            toa.id, f"{world.person(event.seat)} recorded the spoken authority and its times."
        )


@system.rule("TO-11")
def too_late_for_the_note(world: World, told: Told[HandBack]) -> Findings:
    yield Missed(world.part(ToaBook).current(told.sender).id)


@system.rule("TO-12")
def compiles_a_form(world: World, event: GoingOn) -> Findings:
    for toa, terms in _starting(world, event):
        if is_spoken(world.line, world.signaller, terms):
            continue
        record, fault = record_of(world, toa), None
        if record is None or not isinstance(record[1], ToaForm):
            fault = "went on the track with no TOA form filled in"
        elif wrong := _miscopied(world, toa, record[1]):
            fault = f"went on the track with {listed(wrong)} wrong or missing on the TOA form"
        elif record[1].protection is None:
            fault = "went on the track with no protection written on the TOA form"
        yield from once(
            world, "TO-12", toa, fault, "filled in a TOA form that matched the authority"
        )


def _unrepeated(world: World, toa: Toa) -> str | None:
    repeat, record = toa.officer.repeat, record_of(world, toa)
    if repeat is None:
        return "went on the track without repeating the TOA to the operations manager"
    if not repeat.correct:
        return "went on the track before the operations manager had agreed what was repeated"
    if record is None:
        return None
    said, sheet = RepeatToa.read(repeat.values), record[1]
    # A finish time that has been extended since is TO-25's matter.
    is_extended = (more := toa.officer.extension) is not None and more.until == sheet.until
    is_same = (said.number, said.starts) == (sheet.number, sheet.starts)
    is_same = is_same and (is_extended or said.until == sheet.until)
    if isinstance(sheet, ToaForm) and sheet.limits and said.limits:
        is_same = is_same and sheet.limits.stretch(world.line) == said.limits.stretch(world.line)
    return None if is_same else "repeated details that were not the ones recorded"


@system.rule("TO-13")
def repeats_the_record(world: World, event: GoingOn) -> Findings:
    for toa, _ in _starting(world, event):
        kept = "repeated the record to the operations manager, who agreed it"
        yield from once(world, "TO-13", toa, _unrepeated(world, toa), kept)


@system.rule("TO-14")
def confirms_the_blocking(world: World, event: GoingOn) -> Findings:
    for toa, _ in _starting(world, event):
        faults = {
            None: "went on the track without Train Control's word that blocking was on",
            False: "went on the track after being told that blocking was not on",
            True: None,
        }
        kept = "had Train Control confirm the blocking before going on"
        yield from once(world, "TO-14", toa, faults[toa.officer.blocking_said], kept)


def _unconfirmed(world: World, toa: Toa, holders: list[str]) -> str | None:
    said, charges = (
        ConfirmJoint.read(toa.officer.joint_confirmed or {}),
        charges_of(world, toa.holder),
    )
    journey = next((heading(v.start, v.to) for v in charges.vehicles if v.to is not None), None)
    asked = [world.part(ToaBook).consultations.get(holder) for holder in holders]
    if charges.sites and said.protection is None:
        return "confirming the protection for the worksite"
    if journey and said.direction != journey:
        return f"confirming that the journey was in the {journey.title()} direction"
    is_agreed = all(one and one.officer == toa.holder and one.agreed for one in asked)
    if journey and not (said.agreed == "agreed" and is_agreed):
        return "agreeing the protection with the TWA holder, and confirming that"
    return None


@system.rule("TO-17")
def confirms_joint_arrangements(world: World, event: GoingOn) -> Findings:
    for toa, terms in _starting(world, event):
        if twas := world.setup(Jobs).twas_over(terms.limits.stretch(world.line)):
            wanting = _unconfirmed(world, toa, [twa.holder for twa in twas])
            fault = wanting and f"went on under a joint TOA without {wanting}"
            yield from once(world, "TO-17", toa, fault, "confirmed the joint arrangements")


@system.rule("TO-18")
def officer_records_a_joint_toa(world: World, event: GoingOn) -> Findings:
    for toa, terms in _starting(world, event):
        if world.setup(Jobs).twas_over(terms.limits.stretch(world.line)):
            fault = None if record_of(world, toa) else "kept no record of the joint TOA"
            yield from once(world, "TO-18", toa, fault, "recorded the joint TOA")
