"""The officer's TOA form or note, and the record that a desk or a signaller keeps."""

from collections.abc import Callable, Iterable

from pydantic import Field

from apps.engine.kit.fields import Form, Number, SeatId, SectionId, Text, TimeOfDay, TrainId
from apps.engine.kit.papers import Paper, Sheet
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.fields import Details, HolderId, ProtectionChoice
from apps.engine.systems.toa.phrases.obtaining import RepeatToa
from apps.engine.systems.toa.spec import is_in_use
from apps.engine.systems.toa.state import DeskSide, Extension, Terms
from apps.engine.units import Ms
from apps.engine.world.track import Line
from apps.engine.world.world import World


class ToaSheet(Sheet):
    number: Number | None = Field(None, title="TOA number")

    @classmethod
    def is_offered(cls, world: World) -> bool:
        return is_in_use(world)


class Extendable(Form):
    extended_to: TimeOfDay | None = Field(None, title="Extended to")
    extended_by: Text | None = Field(None, title="Extension authorised by")

    def records(self, extension: Extension) -> bool:
        """A surname will do, and the new expiry may be written over the finish time."""
        written, name = (self.extended_by or "").casefold(), extension.manager.casefold().split()
        expiries = (self.extended_to, getattr(self, "until", None))
        return extension.until in expiries and all(part in written for part in name[-1:])


class _Arrangements(Form):
    behind: TrainId | None = Field(None, title="Starts behind")
    protection: ProtectionChoice | None = None
    staff: SectionId | None = Field(None, title="Staff taken for")
    officer: Text | None = Field(None, title="Protection Officer")


class _Receipt(Form):
    received_from: SeatId | None = Field(None, title="Spoken authority from")
    starts: TimeOfDay | None = Field(None, title="Start time")
    until: TimeOfDay | None = Field(None, title="Finish time")


# Pydantic takes fields from the last base first, which is the order in which they are printed.
@system.sheet
class ToaForm(Extendable, _Arrangements, Details, ToaSheet):
    title = "Track Occupancy Authority"
    writers = ("protection_officer",)


@system.sheet
class ToaNote(Extendable, _Receipt, ToaSheet):
    title = "Note of a spoken TOA"
    writers = ("protection_officer",)


@system.sheet
class ToaRecord(Details, ToaSheet):
    title = "Record of a TOA"
    writers = ("controller", "operations_manager", "signaller")

    holder: HolderId | None = Field(None, title="Issued to")
    authorised_by: Text | None = None

    def records(self, line: Line, desk: DeskSide) -> bool:
        if desk.terms is None or self.holder != desk.holder or not self.authorised_by:
            return False
        return not differences(line, self, desk.number, desk.terms, desk.extension)


def differences(
    line: Line,
    said: ToaForm | ToaNote | ToaRecord | RepeatToa,
    number: int | None,
    terms: Terms,
    extension: Extension | None,
) -> list[str]:
    """Where a form or a call departs from an authority. A note has no limits on it."""
    finishes = {terms.until, extension.until if extension else terms.until}
    right = {
        "the number": said.number == number,
        "the start time": said.starts == terms.starts,
        "the finish time": said.until in finishes,
    }
    if isinstance(said, Details):
        stretch = said.limits and said.limits.stretch(line)
        right["the limits"] = stretch == terms.limits.stretch(line)
    return [what for what, is_right in right.items() if not is_right]


def is_spoken(line: Line, signaller: Callable[[str], str | None], terms: Terms) -> bool:
    """It is wholly within an attended yard, so it needs no form."""
    yard = terms.limits.stretch(line).yard(line)
    return yard is not None and signaller(yard.id) is not None


def misrepeated(line: Line, signaller: Callable[[str], str | None], desk: DeskSide) -> list[str]:
    if desk.repeat is None or desk.terms is None:
        return []
    said = RepeatToa.read(desk.repeat.values)
    wrong = differences(line, said, desk.number, desk.terms, desk.extension)
    needs_none = said.limits is None and is_spoken(line, signaller, desk.terms)
    return [what for what in wrong if not (needs_none and what == "the limits")]


def officers_record(held: Iterable[Paper], since: Ms = 0) -> tuple[Paper, ToaForm | ToaNote] | None:
    """The latest form that is not cancelled; failing that, the latest note."""
    papers = [p for p in held if p.endorsed != "cancelled" and (p.endorsed_at or since) >= since]
    for kind in (ToaForm, ToaNote):
        for paper in reversed(papers):
            if paper.sheet == kind.name:
                return paper, kind.read(paper.values)
    return None
