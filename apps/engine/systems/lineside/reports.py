"""What each person has seen to be wrong, and reporting it: by voice, and then in writing."""

from dataclasses import dataclass, field
from typing import Annotated, Final, Literal, TypeAlias

from pydantic import Field

from apps.engine.kit.actions import Roles
from apps.engine.kit.fields import Km, Text, TimeOfDay, one_of
from apps.engine.kit.papers import Amended, Sheet, Written
from apps.engine.kit.phrases import Phrase, Said
from apps.engine.spec.scenario import ON_FOOT
from apps.engine.systems.lineside.base import system
from apps.engine.units import METRE, Mm, Ms, from_km, from_metres, km_words
from apps.engine.world.events import Event
from apps.engine.world.radio import Call
from apps.engine.world.track import Line
from apps.engine.world.world import World

Matter: TypeAlias = Literal[
    "person",
    "track_defect",
    "damaged_sign",
    "flood",
    "stream_indicator",
    "no_handsignal",
    "points",
    "service_light",
    "locomotive",
]

MATTERS: Final = {
    "person": "someone on the line",
    "track_defect": "a track defect",
    "damaged_sign": "a damaged sign",
    "flood": "flooding or a washaway",
    "stream_indicator": "a failed stream flow indicator",
    "no_handsignal": "no handsignal from a gang",
    "points": "a points failure",
    "service_light": "a lit service light",
    "locomotive": "a locomotive defect",
}
ON_THE_GROUND: Final[Roles] = ("driver", *ON_FOOT)
_EARLY_REPORTS_KEPT: Final = 40


@dataclass(slots=True)
class Notice:
    seat: str
    what: Matter
    at: Mm
    time: Ms
    spoken: bool = False
    """Said to Train Control, though a dead radio may have kept it from being heard."""
    heard: bool = False
    written: bool = False

    @property
    def key(self) -> str:
        return f"{self.seat} {self.what} {self.at}"

    @property
    def words(self) -> str:
        return f"{MATTERS[self.what]} near {km_words(round(self.at, -5))}"


@dataclass(frozen=True, slots=True)
class Report:
    seat: str
    what: Matter
    at: Mm
    by: Literal["voice", "dead_radio", "paper"]
    time: Ms
    made_at: Mm | None
    by_name: bool = False
    """It names one piece of equipment, and so covers nothing else that is near."""


@system.state
@dataclass(slots=True)
class Notices:
    all: list[Notice] = field(default_factory=list)
    early: list[Report] = field(default_factory=list)
    """Reports of nothing yet noticed: it may have been in sight before anyone got to it."""


@dataclass(frozen=True)
class Noticed(Event):
    seat: str
    what: Matter
    at: Mm


@dataclass(frozen=True)
class Voiced(Event, happens=False):
    notice: Notice


@dataclass(frozen=True)
class Penned(Event, happens=False):
    notice: Notice


class Trouble(Phrase):
    """Any call that tells Train Control of something wrong."""

    group = "Trouble"
    senders = ON_THE_GROUND
    receivers = ("controller",)

    def concerns(self, line: Line) -> tuple[Matter, Mm]:
        raise NotImplementedError


@system.phrase
class ReportDefect(Trouble):
    title = "Incident or defect"
    says = "I am reporting {what} near {km}"

    what: Annotated[Matter, one_of(**MATTERS)]
    km: Km = Field(title="Where (km)")

    def concerns(self, line: Line) -> tuple[Matter, Mm]:
        return self.what, from_km(self.km)


@system.sheet
class DefectReport(Sheet):
    title = "Incident or defect report to the local supervisor"
    writers = ON_THE_GROUND

    what: Annotated[Matter, one_of(**MATTERS)]
    km: Km = Field(title="Where (km)")
    time: TimeOfDay | None = Field(None, title="When")
    details: Text | None = Field(None, title="What happened, and what was done")


def found(world: World, event: Noticed) -> Notice:
    wanted = (event.seat, event.what, event.at)
    return next(one for one in world.part(Notices).all if (one.seat, one.what, one.at) == wanted)


def notice(world: World, seat: str, what: Matter, at: Mm, does: str) -> None:
    """Someone sees something wrong. Seeing the same thing again adds nothing."""
    notices, new = world.part(Notices).all, Notice(seat, what, at, world.now)
    if any(one.key == new.key for one in notices):
        return
    notices.append(new)
    new.spoken = new.heard = not world.in_role("controller")
    text = f"{world.person(seat)} {does}, near {km_words(round(at, -5))}."
    world.emit(Noticed(seat, what, at), text, alert=[seat])
    for report in world.part(Notices).early:
        if _is_about(world, report, new) and _was_made_on_sighting(world, report):
            _count(world, report, new)


def _is_about(world: World, report: Report, one: Notice) -> bool:
    reach = 0 if report.by_name else from_metres(world.figure("defect_position_m")) + METRE
    return (report.seat, report.what) == (one.seat, one.what) and abs(one.at - report.at) <= reach


def _was_made_on_sighting(world: World, report: Report) -> bool:
    """Someone who stops short of a thing to report it may stand there for any length of time."""
    if world.now - report.time <= world.period("defect_report_s"):
        return True
    here, there = world.spot_of(report.seat), report.made_at
    return (
        here is not None and there is not None and abs(here - there) <= world.line.signal_sighting
    )


def _count(world: World, report: Report, one: Notice) -> bool:
    """Whether the report did something that was still to be done."""
    if report.by == "paper" and not one.written:
        one.written = True
        world.listener(Penned(one))
    elif report.by != "paper" and not one.heard:
        one.spoken, one.heard = True, report.by == "voice"
        world.listener(Voiced(one))
    else:
        return False
    return True


def _take(world: World, report: Report) -> None:
    notices = world.part(Notices)
    counted = [_count(world, report, one) for one in notices.all if _is_about(world, report, one)]
    if not any(counted):
        notices.early.append(report)
        del notices.early[:-_EARLY_REPORTS_KEPT]


def is_an_attempt(world: World, call: Call) -> bool:
    """It reached Train Control, or would have but for a dead radio."""
    is_dead = bool({call.sender, call.to} & set(world.state.radio.dead))
    return world.role(call.to) == "controller" and (call.delivered or is_dead)


@system.reaction
def take_the_report(world: World, said: Said[Trouble]) -> None:
    if is_an_attempt(world, said.call):
        seat, (what, at) = said.sender, said.phrase.concerns(world.line)
        by: Final = "voice" if said.call.delivered else "dead_radio"
        by_name = not isinstance(said.phrase, ReportDefect)
        _take(world, Report(seat, what, at, by, world.now, world.spot_of(seat), by_name))


@system.reaction
def file_the_report(world: World, event: Written[DefectReport] | Amended[DefectReport]) -> None:
    seat, at = event.seat, from_km(event.sheet.km)
    _take(world, Report(seat, event.sheet.what, at, "paper", world.now, world.spot_of(seat)))
