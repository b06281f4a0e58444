"""What an officer, a TWA holder, the desks and a signaller each know of TOAs."""

from dataclasses import dataclass

from apps.engine.systems.toa.approach import Item
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.fields import Details
from apps.engine.systems.toa.judging import blocked_now, is_within
from apps.engine.systems.toa.limits import Landmark, Stretch, landmarks
from apps.engine.systems.toa.spec import WORK_WORDS, Jobs, is_in_use
from apps.engine.systems.toa.state import Consultation, DeskSide, OfficerSide, Terms, Toa, ToaBook
from apps.engine.units import MINUTE, Ms
from apps.engine.world.track import Lie, Span
from apps.engine.world.world import World


@dataclass(frozen=True, slots=True)
class Twa:
    holder: str
    stretch: Stretch
    agreed: bool | None = None
    """Its holder's answer to this officer."""


@dataclass(frozen=True, slots=True)
class Job:
    """The job sheet, the protection that is out, and what the officer has said and been told."""

    work: str
    work_words: str
    finishes: Ms
    takes_staff: bool
    unclippable: list[str]
    twas: list[Twa]
    other_toas: list[Stretch]
    """Those that this officer heard issued."""
    landmarks: list[Landmark]
    items: list[Item]
    clips: dict[str, Lie]
    toa: OfficerSide
    train_has_left: bool
    """The train that it starts behind has been reported out of the limits."""
    trains_in_sight: list[Span]


def clips_of(world: World, seat: str) -> dict[str, Lie]:
    return {name: state.lie for name, state in world.state.points.items() if state.padlock == seat}


def other_toas(world: World, seat: str) -> list[Stretch]:
    others = (t for t in world.part(ToaBook).toas if t.holder != seat)
    known = (t.in_force for t in others if seat in t.heard_by or t.officer.handed_over)
    return [terms.limits.stretch(world.line) for terms in known if terms]


def train_has_left(world: World, toa: Toa) -> bool:
    side = toa.officer
    train = side.terms.behind if side.terms else side.watch_for
    limits = side.terms.limits if side.terms else side.asked_for
    if train is None or limits is None:
        return False
    return not is_within(world.line, world.state.board.trains[train], limits.stretch(world.line))


def _trains_in_sight(world: World, seat: str) -> list[Span]:
    spot, reach = world.spot_of(seat), world.line.signal_sighting
    pieces = (piece for train in world.trains() for piece in train.pieces(world.now))
    return [p for p in pieces if spot is not None and p[1] - reach <= spot <= p[2] + reach]


@system.panel("job")
def job(world: World, seat: str) -> Job | None:
    setup, book = world.setup(Jobs), world.part(ToaBook)
    if (spec := setup.job(seat)) is None:
        return None
    toa = book.latest(seat) or book.current(seat)
    answers = {h: asked.agreed for h, asked in book.consultations.items() if asked.officer == seat}
    return Job(
        work=spec.work,
        work_words=WORK_WORDS[spec.work],
        finishes=spec.minutes * MINUTE,
        takes_staff=spec.takes_staff,
        unclippable=list(setup.unclippable),
        twas=[Twa(twa.holder, twa.stretch, answers.get(twa.holder)) for twa in setup.twas],
        other_toas=other_toas(world, seat),
        landmarks=list(landmarks(world.line).values()),
        items=list(book.items.get(seat, ())),
        clips=clips_of(world, seat),
        toa=toa.officer,
        train_has_left=train_has_left(world, toa),
        trains_in_sight=_trains_in_sight(world, seat),
    )


@dataclass(frozen=True, slots=True)
class HeldTwa:
    consultation: Consultation | None
    train_coming: bool


@system.panel("twa")
def held_twa(world: World, seat: str) -> HeldTwa | None:
    twa = next((twa for twa in world.setup(Jobs).twas if twa.holder == seat), None)
    if twa is None:
        return None
    heard = (record for record in world.state.board.others("") if record.was_heard_by(seat))
    coming = any(is_within(world.line, record, twa.stretch) for record in heard)
    return HeldTwa(world.part(ToaBook).consultations.get(seat), coming)


@dataclass(frozen=True, slots=True)
class Entry:
    toa: DeskSide
    stretch: Stretch | None
    """As issued; until then as authorised, or as requested."""


@dataclass(frozen=True, slots=True)
class ToaDesk:
    entries: list[Entry]
    twas: list[Twa]
    blocked: list[str]
    """Sections and roads."""
    stopped: dict[str, Ms]
    """Trains reported stopped by protection."""

    @property
    def live(self) -> list[DeskSide]:
        return [entry.toa for entry in self.entries if entry.toa.ended_at is None]

    def twas_over(self, stretch: Stretch) -> list[Twa]:
        return [twa for twa in self.twas if twa.stretch.overlaps(stretch.lo, stretch.hi)]


def granted(desk: DeskSide) -> Terms | None:
    return desk.terms or next(reversed(desk.permits), None)


def stretch_of(world: World, desk: DeskSide) -> Stretch | None:
    terms, asked = granted(desk), desk.request or {}
    named = {name: asked.get(name) for name in ("start", "end", "track")}
    limits = terms.limits if terms else Details.read(named).limits
    return limits.stretch(world.line) if limits else None


@system.panel("toa_desk")
def toa_desk(world: World, seat: str) -> ToaDesk | None:
    if world.role(seat) not in {"controller", "operations_manager"} or not is_in_use(world):
        return None
    book = world.part(ToaBook)
    return ToaDesk(
        entries=[Entry(toa.desk, stretch_of(world, toa.desk)) for toa in book.toas],
        twas=[Twa(twa.holder, twa.stretch) for twa in world.setup(Jobs).twas],
        blocked=blocked_now(world),
        stopped=dict(book.reported_stopped),
    )


def signallers_of(world: World, stretch: Stretch) -> list[str]:
    """Those whose signals let trains into some limits."""
    places = [end for section in stretch.sections(world.line) for end in section.ends]
    places += [berth.location for berth in stretch.berths(world.line)]
    return list(dict.fromkeys(filter(None, map(world.signaller, places))))


@dataclass(frozen=True, slots=True)
class HeardIssued:
    """No more of each than was said on the air."""

    toas: list[DeskSide]


@system.panel(None)
def heard_issued(world: World, seat: str) -> HeardIssued:
    return HeardIssued(
        [
            DeskSide(toa.holder, number=toa.desk.number, terms=terms)
            for toa in world.part(ToaBook).toas
            if (terms := toa.desk.terms)
            and seat in toa.heard_by
            and seat in signallers_of(world, terms.limits.stretch(world.line))
        ]
    )
