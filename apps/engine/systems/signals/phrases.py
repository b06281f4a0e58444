"""Calls about signals at STOP and the block ahead."""

from typing import Annotated, Final, Self

from pydantic import Field

from apps.engine.kit.fields import BlockId, Km, SectionId, SignalId, TrainId, one_of
from apps.engine.kit.phrases import Phrase
from apps.engine.systems.general.phrases import Instruction, Report
from apps.engine.systems.signals.base import system
from apps.engine.systems.signals.block import BlockNews, LastTrain
from apps.engine.units import Mm, from_km, km_words, to_km
from apps.engine.world.board import Condition
from apps.engine.world.world import World

LAST_TRAIN: Final = {
    "left_complete": "has left the block complete",
    "in_block": "is still in the block",
    "unknown": "cannot be accounted for",
}
CONDITION: Final = {
    "clear": "is reported not obstructed",
    "obstructed": "has an obstruction or a failure",
    "unknown": "is in an unknown condition",
}
GROUP: Final = "Signals at STOP"


def news_words(news: BlockNews) -> list[str]:
    def where(at: Mm | None) -> str:
        return "" if at is None else f", at {km_words(at)}"

    said = []
    if news.last_train:
        said.append(f"The last train {LAST_TRAIN[news.last_train]}{where(news.last_train_at)}")
    if news.condition:
        said.append(f"The block {CONDITION[news.condition]}{where(news.obstruction_at)}")
    return said


class AboutBlock(Phrase):
    group = GROUP

    last_train: Annotated[LastTrain, one_of(**LAST_TRAIN)] | None = Field(
        None, title="The last train"
    )
    last_train_km: Km | None = Field(None, title="That train is at (km)")
    condition: Annotated[Condition, one_of(**CONDITION)] | None = Field(None, title="The block")
    obstruction_km: Km | None = Field(None, title="The obstruction is at (km)")

    @classmethod
    def telling(cls, news: BlockNews, **others: str) -> Self:
        def km(at: Mm | None) -> float | None:
            return None if at is None else round(to_km(at), 1)

        told = {
            "last_train": news.last_train,
            "last_train_km": km(news.last_train_at),
            "condition": news.condition,
            "obstruction_km": km(news.obstruction_at),
        }
        return cls.read(told | others)

    @property
    def news(self) -> BlockNews:
        def at(km: float | None) -> Mm | None:
            return None if km is None else from_km(km)

        return BlockNews(
            self.last_train, at(self.last_train_km), self.condition, at(self.obstruction_km)
        )

    def nonsense(self, world: World) -> str | None:
        if self.last_train_km is not None and self.last_train != "in_block":
            return "Give the last train's position only if it is still in the block."
        if self.obstruction_km is not None and self.condition != "obstructed":
            return "Give an obstruction's position only if there is one."
        return None


class AboutSignal(AboutBlock):
    senders = ("signaller", "controller")
    receivers = ("driver",)

    signal: SignalId


@system.phrase
class BlockAdvice(AboutSignal):
    title = "Advise on the block ahead"

    def words(self, world: World) -> str:
        opening = f"About the block beyond {world.line.signal_words(self.signal)}"
        return ". ".join([opening, *news_words(self.news)])


@system.phrase
class PassSignal(AboutSignal):
    title = "Authority to pass a signal"
    needs_read_back = True

    def words(self, world: World) -> str:
        opening = f"You are authorised to pass {world.line.signal_words(self.signal)} at STOP"
        return ". ".join([opening, *news_words(self.news)])


@system.phrase
class AtSignal(Phrase):
    title = "Standing at a signal"
    group = GROUP
    senders = ("driver",)
    receivers = ("signaller", "controller")

    train: TrainId | None = None
    signal: SignalId | None = None

    def words(self, world: World) -> str:
        signal = world.line.signal_words(self.signal) if self.signal else "a signal"
        return f"{self.train or 'My train'} is standing at {signal}, which is at STOP"


@system.phrase
class AskBlock(Phrase):
    title = "Ask the far end"
    group = GROUP
    senders = ("signaller", "controller")
    receivers = ("signaller",)

    section: SectionId

    def words(self, world: World) -> str:
        return f"What do you know of the {world.line.name_of(self.section)} section"


@system.phrase
class BlockAnswer(AboutBlock):
    title = "Answer about a section"
    senders = ("signaller",)
    receivers = ("signaller", "controller")

    section: SectionId

    def words(self, world: World) -> str:
        return ". ".join([f"About {world.line.name_of(self.section)}", *news_words(self.news)])


@system.phrase
class BlockCondition(Report):
    title = "Condition of the block"
    group = GROUP
    senders = ("driver",)

    block: BlockId
    condition: Annotated[Condition, one_of(clear="is clear", obstructed="is obstructed")]
    km: Km | None = Field(None, title="Obstructed at (km)")

    def nonsense(self, world: World) -> str | None:
        if self.condition == "unknown" or (self.condition == "clear" and self.km is not None):
            return "Report the block either clear, or obstructed at a place."
        return None

    def words(self, world: World) -> str:
        where = f" at {self.km:g} km" if self.km is not None else ""
        state = {"clear": "clear", "obstructed": f"obstructed{where}"}.get(
            self.condition, "unchecked"
        )
        return f"I have found {world.line.name_of(self.block)} {state}"


@system.phrase
class CanWarning(Instruction):
    title = "Condition Affecting the Network"
    urgent = True
    group = "Trouble"

    train: TrainId = Field(title="The train ahead")
    km: Km | None = Field(None, title="Is standing at (km)")

    def words(self, world: World) -> str:
        where = f"at {self.km:g} km" if self.km is not None else "in the section"
        return f"Condition Affecting the Network warning: {self.train} is standing disabled {where}"


@system.phrase
class InstructHandsignaller(Instruction):
    title = "Instruct a handsignaller"
    group = GROUP
    senders = ("signaller",)
    receivers = ("handsignaller",)

    train: TrainId
    signal: SignalId

    def words(self, world: World) -> str:
        return f"Handsignal {self.train} past {world.line.signal_words(self.signal)}"
