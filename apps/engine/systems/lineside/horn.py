"""The horn, and what each train has sounded."""

from dataclasses import dataclass, field
from typing import Annotated, Final, Literal, TypeAlias

from apps.engine.kit.fields import one_of
from apps.engine.systems.general.actions.driving import CabAction
from apps.engine.systems.lineside.base import system
from apps.engine.systems.lineside.speeds import ONE_TICK
from apps.engine.units import Direction, Mm, Ms, sign
from apps.engine.world.events import TrainEvent
from apps.engine.world.trains import Train
from apps.engine.world.world import World

Code: TypeAlias = Literal["long_short_long", "short", "long_short", "long"]

FOR_A_CROSSING: Final = "long_short_long"
ABOUT_TO_MOVE: Final = "short"
FOR_A_WORKSITE: Final = "long_short"
WARNING: Final = "long"
BLASTS: Final = {
    FOR_A_CROSSING: "long, short, long",
    ABOUT_TO_MOVE: "one short",
    FOR_A_WORKSITE: "long, short",
    WARNING: "one long",
}
_KEPT_OF_EACH_CODE: Final = 8


@dataclass(frozen=True, slots=True)
class Sounding:
    code: Code
    time: Ms
    at: Mm
    direction: Direction


@system.state
@dataclass(slots=True)
class Horns:
    by_train: dict[str, list[Sounding]] = field(default_factory=dict)


@dataclass(frozen=True)
class HornSounded(TrainEvent):
    code: Code


@system.action
class SoundHorn(CabAction):
    code: Annotated[Code, one_of(**BLASTS)]

    def prevented(self, world: World, train: Train) -> str | None:
        return None

    def apply(self, world: World, seat: str) -> None:
        train, horns = world.train_of(seat), world.part(Horns).by_train
        head = train.head(world.now)
        earlier = [one for one in horns.get(train.number, ()) if one.direction == train.direction]
        alike = [one for one in earlier if one.code == self.code]
        if len(alike) >= _KEPT_OF_EACH_CODE:
            earlier.remove(alike[0])
        horns[train.number] = [*earlier, Sounding(self.code, world.now, head, train.direction)]
        spots = ((other, world.spot_of(other)) for other in world.seats)
        reach = world.line.signal_sighting
        hearing = [other for other, spot in spots if spot is not None and abs(spot - head) <= reach]
        text = f"{train.number} sounds its horn: {BLASTS[self.code]}."
        world.emit(HornSounded(train.number, self.code), text, hearing)


def sounded_for(world: World, train: Train, at: Mm, beyond_sight: Mm = 0) -> list[Code]:
    """The codes that a train has sounded on its way to a spot, since that came into sight."""
    reach = world.line.signal_sighting + beyond_sight + ONE_TICK
    return [
        one.code
        for one in world.part(Horns).by_train.get(train.number, ())
        if one.direction == train.direction and 0 <= (at - one.at) * sign(one.direction) <= reach
    ]


def last_warned_of_moving(world: World, train: Train) -> Ms | None:
    """When it last gave the code for moving off, from where it now stands."""
    here = train.origin
    soundings = reversed(world.part(Horns).by_train.get(train.number, ()))
    return next(
        (one.time for one in soundings if (one.code, one.at) == (ABOUT_TO_MOVE, here)), None
    )
