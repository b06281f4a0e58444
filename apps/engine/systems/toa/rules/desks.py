"""The duties of the operations manager, the controller and a signaller."""

from apps.engine.kit.findings import Broken, Done, Findings, Kept, Owed, judged
from apps.engine.kit.papers import Amended, Written
from apps.engine.kit.phrases import Agreed, Given, Told
from apps.engine.systems.general.actions.levers import BlockingLifted
from apps.engine.systems.paperwork.papers import papers_of
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.judging import blocked_now, traffic_against, unblocked
from apps.engine.systems.toa.limits import Stretch, block_words
from apps.engine.systems.toa.panels import granted, signallers_of, stretch_of
from apps.engine.systems.toa.phrases import ending, obtaining
from apps.engine.systems.toa.phrases.obtaining import AuthoriseToa, IssueToa
from apps.engine.systems.toa.rules.common import listed
from apps.engine.systems.toa.sheets import ToaRecord, misrepeated
from apps.engine.systems.toa.spec import ControlAreas, Jobs
from apps.engine.systems.toa.state import DeskSide, RoadBlockingLifted, Toa, ToaBook
from apps.engine.world.world import World


def _current(world: World, holder: str) -> Toa:
    return world.part(ToaBook).current(holder)


def _stretch(world: World, phrase: AuthoriseToa | IssueToa) -> Stretch:
    return phrase.terms.limits.stretch(world.line)


def _is_joint(world: World, phrase: AuthoriseToa | IssueToa) -> bool:
    return bool(world.setup(Jobs).twas_over(_stretch(world, phrase)))


def _left_open(world: World, stretch: Stretch) -> str | None:
    bare = unblocked(world.line, stretch, blocked_now(world))
    return listed([block_words(world.line, block) for block in bare]) if bare else None


@system.rule("TO-03")
def makes_sure_of_traffic(world: World, given: Given[AuthoriseToa]) -> Findings:
    desk, stretch = _current(world, given.phrase.holder).desk, _stretch(world, given.phrase)
    traffic = traffic_against(world.line, world.state.board, desk, stretch)
    gave = f"{world.person(given.sender)} authorised a TOA"
    fault = f"{gave} while {traffic.why}." if traffic else None
    yield judged(given.sender, fault, f"{gave} with no traffic that could reach the work.")


@system.rule("TO-04")
def blocks_every_way_in(world: World, given: Given[AuthoriseToa]) -> Findings:
    """For a joint TOA, blocking is the controller's to see to."""
    bare = _left_open(world, _stretch(world, given.phrase))
    gave = f"{world.person(given.sender)} authorised a TOA"
    if not bare:
        yield Kept(given.sender, f"{gave} with blocking on every way in.")
    elif not _is_joint(world, given.phrase) and given.call.status != "refused":
        yield Broken(given.sender, f"{gave} with no blocking on {bare}.")


def _protects(world: World, block: str) -> bool:
    desks = (toa.desk for toa in world.part(ToaBook).toas if toa.desk.ended_at is None)
    stretches = (terms.limits.stretch(world.line) for terms in map(granted, desks) if terms)
    return any(block in stretch.blocks(world.line) for stretch in stretches)


@system.rule("TO-04")
def leaves_blocking_on(world: World, event: BlockingLifted | RoadBlockingLifted) -> Findings:
    block = event.section if isinstance(event, BlockingLifted) else event.road
    if world.role(event.seat) == "operations_manager" and _protects(world, block):
        lifted = (
            f"{world.person(event.seat)} lifted the blocking on {block_words(world.line, block)}"
        )
        yield Broken(event.seat, f"{lifted} before the TOA was handed back.")


@system.rule("AS-09")
def lifts_road_blocking_only_when_ended(world: World, event: RoadBlockingLifted) -> Findings:
    who, road = world.person(event.seat), block_words(world.line, event.road)
    fault = f"{who} lifted the blocking on {road} before the TOA was handed back."
    kept = f"{who} kept {road} blocked for as long as was needed."
    yield judged(event.seat, fault if _protects(world, event.road) else None, kept)


@system.rule("AS-09")
def assures_of_blocking_truly(world: World, told: Told[obtaining.AnswerBlocking]) -> Findings:
    stretch = stretch_of(world, _current(world, told.receiver).desk)
    if stretch is None:
        return
    who, bare = world.person(told.sender), _left_open(world, stretch)
    if told.phrase.blocking == "applied":
        fault = bare and f"{who} said that blocking was on, but there was none on {bare}."
        yield judged(told.sender, fault, f"{who} said that blocking was on, and it was.")
    elif bare:
        yield Kept(told.sender, f"{who} checked, and said that blocking was not on.")


def _unpermitted(world: World, given: Given[IssueToa]) -> str | None:
    desk, terms, line = _current(world, given.receiver).desk, given.phrase.terms, world.line
    if not desk.permits:
        return "without the operations manager's permission"
    if not desk.asked:
        return "without having asked the operations manager"
    issued = (terms.limits.stretch(line), terms.starts, terms.until, terms.behind)
    if all((p.limits.stretch(line), p.starts, p.until, p.behind) != issued for p in desk.permits):
        return "that was not the one which the operations manager had authorised"
    return None


@system.rule("TO-05")
def issues_only_with_permission(world: World, given: Given[IssueToa]) -> Findings:
    wrong, issued = _unpermitted(world, given), "Train Control issued a TOA"
    yield judged(given.sender, wrong and f"{issued} {wrong}.", f"{issued} as it was authorised.")


@system.rule("TO-06")
def confirms_one_control_area(world: World, given: Given[IssueToa]) -> Findings:
    issued, fault = "Train Control issued a TOA", None
    if world.features(ControlAreas).divide(_stretch(world, given.phrase)):
        fault = f"{issued} that reaches into another control area."
    elif not _current(world, given.receiver).desk.one_area:
        fault = f"{issued} without confirming that it affects only one control area."
    yield judged(given.sender, fault, f"{issued} that it had confirmed was in one control area.")


def _owes_word(world: World, agreed: Agreed[IssueToa]) -> Findings:
    desk, number = _current(world, agreed.receiver).desk, agreed.phrase.number
    is_news = (desk.number, desk.terms) != (number, agreed.phrase.terms)
    if is_news and world.setup(Jobs).job(agreed.receiver):
        never = f"Train Control never told the operations manager that TOA {number} was issued."
        yield Owed(agreed.sender, f"told:{agreed.receiver}:{number}", never)


@system.rule("TO-07")
def owes_the_manager_word(world: World, agreed: Agreed[IssueToa]) -> Findings:
    if not _is_joint(world, agreed.phrase):
        yield from _owes_word(world, agreed)


@system.rule("TO-07")
@system.rule("TO-18")
def tells_the_manager(world: World, told: Told[obtaining.ToaIssued]) -> Findings:
    message = f"Train Control told the operations manager that TOA {told.phrase.number} was issued."
    yield Done(f"told:{told.phrase.holder}:{told.phrase.number}", message)


def _recorded(world: World, seat: str, number: int | None) -> str:
    return f"{world.person(seat)} made a permanent record of TOA {number}."


def _owes_records(world: World, agreed: Agreed[IssueToa], seats: list[str]) -> Findings:
    number, toa = agreed.phrase.number, _current(world, agreed.receiver)
    issued = DeskSide(toa.holder, number=number, terms=agreed.phrase.terms)
    for seat in seats if (toa.desk.number, toa.desk.terms) != (number, issued.terms) else ():
        if any(sheet.records(world.line, issued) for _, sheet in papers_of(world, ToaRecord, seat)):
            yield Kept(seat, _recorded(world, seat, number), f"{toa.id} {seat}")
        else:
            never = f"{world.person(seat)} made no full and correct record of TOA {number}."
            yield Owed(seat, f"record:{toa.id}:{seat}", never)


@system.rule("TO-08")
def owes_a_record(world: World, agreed: Agreed[IssueToa]) -> Findings:
    signallers = signallers_of(world, _stretch(world, agreed.phrase))
    heard = [seat for seat in signallers if seat in agreed.call.heard_by]
    yield from _owes_records(world, agreed, [agreed.sender, *heard])


@system.rule("TO-08")
@system.rule("TO-18")
def writes_the_record(world: World, event: Written[ToaRecord] | Amended[ToaRecord]) -> Findings:
    for toa in world.part(ToaBook).toas:
        if event.sheet.records(world.line, toa.desk):
            yield Done(
                f"record:{toa.id}:{event.seat}", _recorded(world, event.seat, toa.desk.number)
            )


@system.rule("AS-02")
def checks_the_repeat(world: World, told: Told[obtaining.AnswerRepeat]) -> Findings:
    desk, who = _current(world, told.receiver).desk, world.person(told.sender)
    if desk.repeat is None or desk.terms is None:
        return
    wrong = misrepeated(world.line, world.signaller, desk)
    if told.phrase.verdict == "right":
        fault = f"{who} agreed a record that differed in {listed(wrong)}." if wrong else None
        yield judged(told.sender, fault, f"{who} agreed a record that was right.")
    elif wrong:
        yield Kept(
            told.sender, f"{who} caught a mistake in {listed(wrong)} of the officer's record."
        )


@system.rule("TO-16")
def has_the_officers_confer(world: World, given: Given[AuthoriseToa]) -> Findings:
    desk = _current(world, given.phrase.holder).desk
    gave = f"{world.person(given.sender)} authorised a TOA where a TWA was current"
    for twa in world.setup(Jobs).twas_over(_stretch(world, given.phrase)):
        fault = None
        if twa.holder not in desk.told_to_consult:
            fault = f"{gave}, without telling the officer to consult its holder."
        elif twa.holder not in desk.twa_agrees:
            fault = f"{gave}, without its holder's agreement."
        yield judged(given.sender, fault, f"{gave}, once its holder was consulted and agreed.")


@system.rule("TO-18")
def issues_a_joint_toa(world: World, given: Given[IssueToa]) -> Findings:
    if _is_joint(world, given.phrase):
        issued, bare = (
            "Train Control issued a joint TOA",
            _left_open(world, _stretch(world, given.phrase)),
        )
        wrong = _unpermitted(world, given) or (bare and f"with no blocking on {bare}")
        yield judged(
            given.sender, wrong and f"{issued} {wrong}.", f"{issued}, blocked and authorised."
        )


@system.rule("TO-18")
def owes_word_and_record_of_a_joint_toa(world: World, agreed: Agreed[IssueToa]) -> Findings:
    if _is_joint(world, agreed.phrase):
        yield from _owes_word(world, agreed)
        yield from _owes_records(world, agreed, world.in_role("operations_manager"))


@system.rule("TO-26")
def owes_the_new_expiry(world: World, agreed: Agreed[ending.GrantExtension]) -> Findings:
    if _current(world, agreed.receiver).in_force:
        extended = f"{world.person(agreed.sender)} extended a TOA to {agreed.phrase.until}"
        yield Owed(agreed.sender, agreed.receiver, f"{extended}, and never told Train Control.")


@system.rule("TO-26")
def passes_on_the_new_expiry(world: World, told: Told[ending.NewExpiry]) -> Findings:
    desks = (toa.desk for toa in world.part(ToaBook).toas if toa.holder == told.phrase.holder)
    given = [desk.extension.until for desk in desks if desk.extension]
    if given[-1:] == [told.phrase.until]:
        message = f"{world.person(told.sender)} told Train Control of the new expiry, {given[-1]}."
        yield Done(told.phrase.holder, message)
