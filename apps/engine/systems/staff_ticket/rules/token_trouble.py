"""What a crew or a signaller does about a token that is lost, damaged or not to hand."""

from apps.engine.kit.findings import Broken, Done, Excused, Findings, Kept, Owed
from apps.engine.kit.phrases import Agreed, Grant, Said
from apps.engine.systems.general.phrases import CancelAuthority
from apps.engine.systems.staff_ticket.base import system
from apps.engine.systems.staff_ticket.events import MishapNoticed
from apps.engine.systems.staff_ticket.handling import staff_location
from apps.engine.systems.staff_ticket.phrases import TokenTrouble
from apps.engine.systems.staff_ticket.rules.entering import committed_train, this_entry
from apps.engine.systems.staff_ticket.state import StaffWorking
from apps.engine.world.events import SectionCleared, SectionEntered, Stopped
from apps.engine.world.world import World


def _owes_word(world: World, seat: str, key: str, news: str) -> Owed:
    message = f"{world.person(seat)} did not promptly tell Train Control that {news}."
    return Owed(seat, key, message, world.period("report_within_s"))


@system.rule("ST-22")
def owes_a_report(world: World, event: MishapNoticed) -> Findings:
    on_record = event.token == "staff" and world.part(StaffWorking).records[event.section].trouble
    if event.trouble != "found" and not on_record:
        news = f"the {world.line.name_of(event.section)} {event.token} was {event.trouble}"
        key = f"{event.section}:{event.token}:{event.trouble}:{event.seat}"
        yield _owes_word(world, event.seat, key, news)


@system.rule("ST-22")
def finds_the_bracket_empty(world: World, agreed: Agreed[Grant]) -> Findings:
    """Whoever has to fetch the token for an authority is bound to find that the staff is gone."""
    train = world.train_of(agreed.receiver).number
    held = agreed.phrase.authority(world, train)
    yield Excused(f"bracket:{train}")
    if held.origin is None or held.token not in {"staff", "ticket"} or agreed.held != agreed.phrase:
        return
    record = world.part(StaffWorking).records[held.section]
    is_known = record.trouble or record.by_road_to
    is_here = staff_location(world, world.state.tokens.staff_of(held.section)) == held.origin
    if world.place_of(agreed.receiver) == held.origin and not is_here and not is_known:
        fetcher = world.signaller(held.origin) or agreed.receiver
        news = f"the {world.line.name_of(held.section)} staff was not there"
        yield _owes_word(world, fetcher, f"bracket:{train}:{held.section}", news)


@system.rule("ST-22")
def staff_is_no_longer_wanted(world: World, agreed: Agreed[CancelAuthority]) -> Findings:
    yield Excused(f"bracket:{world.train_of(agreed.receiver).number}")


@system.rule("ST-22")
def staff_comes_to_hand(world: World, event: Stopped | MishapNoticed) -> Findings:
    bringer = world.driver(event.train) if isinstance(event, Stopped) else event.seat
    for staff in world.state.tokens.staffs_with(bringer):
        for train in world.trains():
            if world.place_of(world.driver(train.number)) == staff_location(world, staff):
                yield Excused(f"bracket:{train.number}:{staff.section}")


@system.rule("ST-22")
def reports_trouble(world: World, said: Said[TokenTrouble]) -> Findings:
    report = said.phrase
    if world.role(said.call.to) != "controller":
        return
    what = f"the {world.line.name_of(report.section)} {report.token} {report.trouble}"
    message = f"{world.person(said.sender)} promptly reported {what}."
    yield Done(f"{report.section}:{report.token}:{report.trouble}", message, said.sender)
    if (report.token, report.trouble) == ("staff", "missing"):
        for train in world.state.trains:
            yield Done(f"bracket:{train}:{report.section}", message, said.sender)


@system.rule("ST-23")
def has_as_good_as_left(world: World, event: MishapNoticed) -> Findings:
    if train := committed_train(world, event):
        message = f"{train.number} lost its token when it could no longer stop within the yard."
        yield Kept(event.seat, message, this_entry(train, event.section))


@system.rule("ST-23")
def waits_for_a_new_authority(world: World, event: SectionEntered) -> Findings:
    working, driver = world.part(StaffWorking), world.driver(event.train)
    train = world.state.trains[event.train]
    arrived = max((p.at for p in world.state.passages if p.train == event.train), default=0)
    lost_here = any(
        (m.seat, m.section, m.trouble) == (driver, event.section, "missing") and m.at >= arrived
        for m in working.mishaps
    )
    lost, matter = f"{event.train} lost its token before leaving", this_entry(train, event.section)
    if event.train in working.voided:
        yield Broken(driver, f"{lost}, and left without a new authority.", matter)
    elif lost_here and train.authority:
        yield Kept(driver, f"{lost}, and waited for a new authority.", matter)


@system.rule("ST-23")
def may_finish_the_move(world: World, event: SectionCleared) -> Findings:
    if event.train in world.part(StaffWorking).lost_on_the_way:
        message = f"{event.train} lost its token after leaving, and finished its move."
        yield Kept(world.driver(event.train), message)
