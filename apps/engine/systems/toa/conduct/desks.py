"""Blocking and record keeping, which more than one seat does."""

from collections.abc import Iterable

from apps.engine.kit.actions import Action
from apps.engine.kit.conduct import Priority, Step, Wait
from apps.engine.kit.view import View
from apps.engine.systems.general.actions.levers import Block
from apps.engine.systems.paperwork.actions import FillIn
from apps.engine.systems.paperwork.panels import Clipboard
from apps.engine.systems.toa.actions import BlockRoad
from apps.engine.systems.toa.base import system
from apps.engine.systems.toa.conduct.planning import manager_of, name_of
from apps.engine.systems.toa.fields import values_of
from apps.engine.systems.toa.judging import unblocked
from apps.engine.systems.toa.limits import Stretch, block_words
from apps.engine.systems.toa.panels import HeardIssued, ToaDesk
from apps.engine.systems.toa.sheets import ToaRecord
from apps.engine.systems.toa.state import DeskSide


def first_step(advice: list[Step | Wait | None]) -> Step | Wait | None:
    return next((one for one in advice if isinstance(one, Step)), next(filter(None, advice), None))


def lever(view: View, block: str, *, on: bool) -> Action:
    is_section = block in view.line.sections
    return Block(section=block, on=on) if is_section else BlockRoad(road=block, on=on)


def apply_blocking(view: View, desks: ToaDesk, stretch: Stretch) -> Step | None:
    for block in unblocked(view.line, stretch, desks.blocked):
        why = f"Put blocking on {block_words(view.line, block)}, so that no train can be let in."
        return Step(lever(view, block, on=True), why)
    return None


def keep_records(view: View, toas: Iterable[DeskSide]) -> Step | None:
    for desk in toas:
        if desk.terms is None or desk.handed_over:
            continue
        if not any(sheet.records(view.line, desk) for _, sheet in view[Clipboard].of(ToaRecord)):
            manager = name_of(view, manager_of(view))
            values = {"number": desk.number, "holder": desk.holder, "authorised_by": manager}
            why = f"Make a permanent record of TOA {desk.number}, and of who authorised it."
            return Step(FillIn.of(ToaRecord.read(values_of(desk.terms) | values)), why)
    return None


@system.conduct(Priority.FINISH, "signaller")
def signaller_keeps_records(view: View) -> Step | None:
    return keep_records(view, view[HeardIssued].toas)
