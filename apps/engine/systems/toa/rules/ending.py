"""Extending a TOA, and returning the track to service."""

from collections.abc import Iterator
from typing import TypeAlias

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Missed, Owed
from apps.engine.kit.papers import Amended, Endorsed, Written
from apps.engine.kit.phrases import Agreed, Told
from apps.engine.systems.staff_ticket.events import StaffReturned, TokenHanded
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.judging import is_passed_on
from apps.engine.systems.toa.panels import clips_of
from apps.engine.systems.toa.phrases.ending import (
    AskExtension,
    GrantExtension,
    HandBack,
    TrackRestriction,
)
from apps.engine.systems.toa.rules.common import listed, once, record_of
from apps.engine.systems.toa.sheets import ToaForm, ToaNote
from apps.engine.systems.toa.staff import holds_staff, staff_for
from apps.engine.systems.toa.state import Extension, Toa, ToaBook, ToaExpired
from apps.engine.systems.worksites.panels import charges_of, on_the_line
from apps.engine.world.world import World

Writing: TypeAlias = Written[ToaForm] | Amended[ToaForm] | Written[ToaNote] | Amended[ToaNote]
Fulfilling: TypeAlias = Endorsed[ToaForm] | Endorsed[ToaNote]


def _in_force(world: World, seat: str) -> Iterator[Toa]:
    if (toa := world.part(ToaBook).current(seat)).in_force:
        yield toa


@system.rule("TO-25")
def asks_in_time(world: World, told: Told[AskExtension]) -> Findings:
    for toa in _in_force(world, told.sender):
        if world.now <= toa.officer.expires:
            asked = f"{world.person(told.sender)} asked for more time before the TOA ran out."
            yield Kept(told.sender, asked, f"asked {toa.id} {toa.officer.expires}")


@system.rule("TO-25")
def does_not_overrun_in_silence(world: World, event: ToaExpired) -> Findings:
    for toa in _in_force(world, event.seat):
        if toa.officer.extension_asked_at is None:
            overran = f"{world.person(event.seat)} let the TOA run out"
            yield Broken(event.seat, f"{overran}, without handing it back or asking for more time.")


@system.rule("TO-25")
def owes_a_record_of_the_extension(world: World, agreed: Agreed[GrantExtension]) -> Findings:
    for toa in _in_force(world, agreed.receiver):
        record, given = record_of(world, toa), agreed.held
        if not (record and record[1].records(Extension(given.until, given.manager, world.now))):
            never = f"{world.person(toa.holder)} never recorded the extension to {given.until}"
            yield Owed(toa.holder, toa.id, f"{never} with the manager's name.")


@system.rule("TO-25")
def records_the_extension(world: World, event: Writing) -> Findings:
    toa = world.part(ToaBook).latest(event.seat)
    if toa and toa.officer.extension and event.sheet.records(toa.officer.extension):
        recorded = f"{world.person(event.seat)} recorded the new expiry and the manager's name."
        yield Done(toa.id, recorded)


@system.rule("TO-25")
def too_late_to_record_it(world: World, event: Fulfilling) -> Findings:
    if (toa := world.part(ToaBook).latest(event.seat)) and event.paper.endorsed == "fulfilled":
        yield Missed(toa.id)


def _still_on(world: World, seat: str) -> str | None:
    things = [world.state.occupants[name].what for name in on_the_line(world, seat)]
    return f"with {listed(things)} still on the line" if things else None


@system.rule("TO-27")
def hands_back_only_when_clear(world: World, told: Told[HandBack]) -> Findings:
    for toa in _in_force(world, told.sender):
        fault = (still := _still_on(world, told.sender)) and f"handed back the track {still}"
        kept = "handed back the track with every workgroup, vehicle and tool clear"
        yield from once(world, "TO-27", toa, fault, kept)


@system.rule("AS-08")
def fulfils_only_when_clear(world: World, event: Fulfilling) -> Findings:
    for toa in _in_force(world, event.seat):
        if event.paper.endorsed == "fulfilled" and (still := _still_on(world, event.seat)):
            yield from once(world, "AS-08", toa, f"fulfilled the TOA {still}", "")


@system.rule("TO-28")
def lifts_the_protection_first(world: World, told: Told[HandBack]) -> Findings:
    for toa in _in_force(world, told.sender):
        kinds: list[str] = [item.kind for item in world.part(ToaBook).items.get(told.sender, ())]
        kinds += ["point clip"] * len(clips_of(world, told.sender))
        counts = {kind: kinds.count(kind) for kind in kinds}
        left = [f"{count} {kind}{'s' * (count > 1)}" for kind, count in counts.items()]
        fault = f"handed back the track with {listed(left)} still out" if left else None
        yield from once(world, "TO-28", toa, fault, "handed back with no protection left out")


def _uncertified(world: World, seat: str) -> str | None:
    sites = charges_of(world, seat).sites
    return next((site.name for site in sites if site.started and not site.certified), None)


@system.rule("TO-29")
def waits_for_the_certificate(world: World, told: Told[HandBack]) -> Findings:
    for toa in _in_force(world, told.sender):
        worked = any(site.started for site in charges_of(world, told.sender).sites)
        waiting = _uncertified(world, told.sender)
        fault = waiting and f"called the line fit before the work of {waiting} was certified"
        if worked:
            yield from once(world, "TO-29", toa, fault, "called the line fit once it was certified")


def _passed_on(world: World, seat: str, kmh: int | None) -> str:
    return f"{world.person(seat)} told Train Control of the restriction to {kmh} km/h."


@system.rule("TO-30")
def owes_the_restrictions(world: World, told: Told[HandBack]) -> Findings:
    for toa in _in_force(world, told.sender):
        for site in (s for s in charges_of(world, told.sender).sites if s.restriction_kmh):
            if is_passed_on(site, toa.officer.restrictions):
                yield Kept(toa.holder, _passed_on(world, toa.holder, site.restriction_kmh))
                continue
            untold = f"{world.person(toa.holder)} handed back without telling Train Control"
            message = f"{untold} of the restriction to {site.restriction_kmh} km/h over the site."
            yield Owed(toa.holder, site.id, message, world.period("reasonable_time_s"))


@system.rule("TO-30")
def passes_on_a_restriction(world: World, told: Told[TrackRestriction]) -> Findings:
    for site in charges_of(world, told.sender).sites:
        if is_passed_on(site, [told.phrase.restriction]):
            yield Done(site.id, _passed_on(world, told.sender, site.restriction_kmh))


@system.rule("TO-31")
def owes_the_staff_and_the_form(world: World, told: Told[HandBack]) -> Findings:
    for toa in _in_force(world, told.sender):
        never = f"{world.person(toa.holder)} handed back the track, and never"
        # The staff may have to be taken a long way, and the form is fulfilled after that.
        within = world.period("staff_back_within_s") if holds_staff(world, toa) else None
        if within is not None:
            yield Owed(toa.holder, f"{toa.id}:staff", f"{never} gave up the staff.", within)
        if toa.officer.fulfilled:
            yield Kept(toa.holder, f"{world.person(toa.holder)} fulfilled the TOA.")
        elif (record := record_of(world, toa)) and isinstance(record[1], ToaForm):
            yield Owed(toa.holder, f"{toa.id}:form", f"{never} fulfilled the TOA form.", within)


@system.rule("TO-31")
def fulfils_the_form(world: World, event: Fulfilling) -> Findings:
    toa = world.part(ToaBook).latest(event.seat)
    if toa and toa.officer.ended_at is not None and event.paper.endorsed == "fulfilled":
        yield Excused(f"{toa.id}:form")
        yield Kept(event.seat, f"{world.person(event.seat)} fulfilled the TOA.", f"{toa.id} form")


@system.rule("TO-31")
def replaces_the_staff(world: World, event: StaffReturned | TokenHanded) -> Findings:
    toa = world.part(ToaBook).latest(event.seat)
    staff = staff_for(world, toa) if toa and toa.officer.terms else None
    if toa is None or staff is None or staff.id != event.token:
        return
    place, side = world.place_of(event.seat) or "", toa.officer
    wanted = side.staff_to or side.staff_from
    left = f"{world.person(event.seat)} left the staff at {world.line.name_of(place)}"
    yield Excused(f"{toa.id}:staff")
    if wanted not in {None, place} or place not in world.line.sections[staff.section].ends:
        where = world.line.name_of(wanted) if wanted else "an end of its section"
        yield Broken(event.seat, f"{left}, when it belonged at {where}.", f"{toa.id} staff")
    elif on_the_line(world, event.seat):
        return  # TO-10's matter
    elif toa.in_force and (waiting := _uncertified(world, event.seat)):
        early = f"{left} before the work of {waiting} was certified."
        yield Broken(event.seat, early, f"{toa.id} staff")
    else:
        yield Kept(event.seat, f"{left}, where it was wanted.", f"{toa.id} staff back")
