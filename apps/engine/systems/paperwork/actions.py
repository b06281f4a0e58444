"""What anyone can do with a form."""

from random import Random
from typing import Annotated, Any, Final

from pydantic import Field, JsonValue

from apps.engine.errors import SpecError
from apps.engine.kit.actions import EVERYONE, Action, guess_blanks
from apps.engine.kit.fields import SeatId, one_of
from apps.engine.kit.papers import (
    Amended,
    Delivered,
    Endorsed,
    Endorsement,
    Exhibited,
    Paper,
    Sheet,
)
from apps.engine.kit.system import Kit
from apps.engine.systems.paperwork.base import system
from apps.engine.systems.paperwork.papers import Papers, are_together, log, sheet_of, write
from apps.engine.world.world import World

PAD: Final = 200
"""The most forms that one seat can fill in during a drill."""


def _unwritable(world: World, kind: type[Sheet], values: dict[str, Any]) -> str | None:
    try:
        return kind.read(values).unknown(world)
    except SpecError as error:
        return f"{kind.title}: {error.cause}."


@system.action
class FillIn(Action):
    roles = EVERYONE

    sheet: str
    values: dict[str, JsonValue] = Field(default={})

    @classmethod
    def of(cls, sheet: Sheet) -> "FillIn":
        return cls(sheet=sheet.name, values=sheet.filled())

    def impossible(self, world: World, seat: str) -> str | None:
        kind = world.part(Kit).sheets.get(self.sheet)
        if kind is None or world.role(seat) not in kind.writers:
            return f"This seat has no '{self.sheet:.40}' form."
        if sum(paper.written_by == seat for paper in world.part(Papers).by_id.values()) >= PAD:
            return f"You have used all {PAD} of your forms."
        return _unwritable(world, kind, self.values)

    def apply(self, world: World, seat: str) -> None:
        write(world, seat, world.part(Kit).sheets[self.sheet].read(self.values))

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any] | None:
        sheets = world.part(Kit).sheets.values()
        kinds = [k for k in sheets if world.role(seat) in k.writers and k.is_offered(world)]
        if not kinds:
            return None
        kind = dice.choice(kinds)
        return {"sheet": kind.name, "values": guess_blanks(kind, world, dice)}


class PaperAction(Action):
    roles = EVERYONE

    paper: str

    def held(self, world: World) -> Paper:
        return world.part(Papers).by_id[self.paper]

    def impossible(self, world: World, seat: str) -> str | None:
        paper = world.part(Papers).by_id.get(self.paper)
        if paper is None or paper.holder != seat:
            return "You do not hold that form."
        if paper.endorsed:
            return f"That form is already {paper.endorsed}."
        return self.prevented(world, seat)

    def prevented(self, world: World, seat: str) -> str | None:
        return None

    @classmethod
    def guess(cls, world: World, seat: str, dice: Random) -> dict[str, Any] | None:
        held = [paper.id for paper in world.part(Papers).by_id.values() if paper.holder == seat]
        return guess_blanks(cls, world, dice) | {"paper": dice.choice(held)} if held else None


@system.action
class Amend(PaperAction):
    """Write over some blanks, and leave the rest. A null rubs one out."""

    values: dict[str, JsonValue] = Field(default={})

    def merged(self, world: World) -> dict[str, Any]:
        merged = self.held(world).values | self.values
        return {name: value for name, value in merged.items() if value is not None}

    def prevented(self, world: World, seat: str) -> str | None:
        kind = world.part(Kit).sheets[self.held(world).sheet]
        if world.role(seat) not in kind.writers:
            return "That form is not yours to alter."
        return _unwritable(world, kind, self.merged(world))

    def apply(self, world: World, seat: str) -> None:
        paper = self.held(world)
        before = sheet_of(world, paper)
        sheet = before.read(self.merged(world))
        paper.values, paper.amended_at, paper.seen_by = sheet.filled(), world.now, [seat]
        log(world, Amended(seat, paper, sheet, before), "alters", [seat])


@system.action
class Endorse(PaperAction):
    mark: Annotated[Endorsement, one_of(fulfilled="fulfilled", cancelled="cancelled")] = "fulfilled"

    def apply(self, world: World, seat: str) -> None:
        paper = self.held(world)
        paper.endorsed, paper.endorsed_at = self.mark, world.now
        verb = "fulfils" if self.mark == "fulfilled" else "cancels"
        log(world, Endorsed(seat, paper, sheet_of(world, paper)), verb, [seat])


class FaceToFace(PaperAction):
    to: SeatId

    def prevented(self, world: World, seat: str) -> str | None:
        if self.to == seat or not are_together(world, seat, self.to):
            return f"{world.person(self.to)} is not here with you."
        return None

    def let_read(self, world: World) -> Paper:
        paper = self.held(world)
        paper.seen_by = list(dict.fromkeys([*paper.seen_by, self.to]))
        return paper


@system.action
class HandPaper(FaceToFace):
    def apply(self, world: World, seat: str) -> None:
        paper = self.let_read(world)
        paper.holder = self.to
        event = Delivered(seat, paper, sheet_of(world, paper))
        log(world, event, "hands over", [seat, self.to], f", to {world.call_sign(self.to)}")


@system.action
class ShowPaper(FaceToFace):
    def apply(self, world: World, seat: str) -> None:
        paper = self.let_read(world)
        event = Exhibited(seat, paper, sheet_of(world, paper), self.to)
        log(world, event, "shows", [seat, self.to], f", to {world.call_sign(self.to)}")
