"""What a crew does on the ground at a cross."""

from dataclasses import dataclass

from apps.engine.kit.actions import Action, Happening
from apps.engine.kit.fields import TrainId
from apps.engine.systems.general.actions.driving import ChangeEnds, Drive
from apps.engine.systems.train_orders import meetings
from apps.engine.systems.train_orders.base import system
from apps.engine.systems.train_orders.calls import UnderOrders
from apps.engine.systems.train_orders.crew_calls import DEFECTS
from apps.engine.systems.train_orders.crews import Consists, Meeting, OrderCrews, crew_in, crew_of
from apps.engine.systems.train_orders.holding import meeting_with
from apps.engine.systems.train_orders.register import OrderRegister
from apps.engine.units import from_kmh
from apps.engine.world import sight
from apps.engine.world.events import Noted
from apps.engine.world.trains import Train
from apps.engine.world.world import World


@dataclass(frozen=True)
class WavedIn(meetings.MeetEvent):
    pass


class AtACross(UnderOrders, Action):
    roles = ("driver",)

    train: TrainId

    def impossible(self, world: World, seat: str) -> str | None:
        own, other = world.train_of(seat), world.state.trains[self.train]
        if crew_in(world, seat) is None or crew_of(world, self.train) is None or own is other:
            return "That is done between two trains that are under train orders."
        if (place := own.yard(world.line, world.now)) is None or not place.is_station:
            return "You are not at a train order location."
        return self.prevented(world, own, other)

    def prevented(self, world: World, own: Train, other: Train) -> str | None:
        raise NotImplementedError

    def meeting(self, world: World, own: Train) -> Meeting:
        place, crew = (
            own.yard(world.line, world.now),
            world.part(OrderCrews).by_movement[own.number],
        )
        return meeting_with(world, own, crew, place.id if place else "", self.train)


@system.action
class WatchRollBy(AtACross):
    """Stand by the line until the other train has run past, or your own moves."""

    def prevented(self, world: World, own: Train, other: Train) -> str | None:
        place, crew = own.yard(world.line, world.now), crew_of(world, own.number)
        meeting = crew.meeting(place.id, other.number) if crew and place else None
        if own.moving:
            return "A roll-by is watched from a train at a stand."
        if meeting and meeting.watching:
            return f"You have already turned out for {other.number}."
        if other.yard(world.line, world.now) is place and meetings.has_come_past(world, own, other):
            return f"It is too late: the head of {other.number} is already past you."
        return None

    def apply(self, world: World, seat: str) -> None:
        own = world.train_of(seat)
        self.meeting(world, own).watching = True
        text = f"The crew of {own.number} stands by to watch {self.train} roll by."
        world.emit(Noted(), text, [seat])


@system.action
class CheckEndMarker(AtACross):
    def prevented(self, world: World, own: Train, other: Train) -> str | None:
        line, now = world.line, world.now
        is_near = abs(other.tail(now) - own.head(now)) <= line.sighting
        is_alongside = not own.moving and other.yard(line, now) is own.yard(line, now)
        if (is_near and meetings.has_gone_by(world, own, other)) or (
            is_alongside and not other.moving and not other.sections
        ):
            return None
        return f"You cannot see the rear of {other.number} from here."

    def apply(self, world: World, seat: str) -> None:
        own = world.train_of(seat)
        meetings.see_the_rear(world, own, world.state.trains[self.train], self.meeting(world, own))


@system.action
class WaveIn(AtACross):
    """Admit the other train by handsignal, which needs no radio."""

    def prevented(self, world: World, own: Train, other: Train) -> str | None:
        place = own.yard(world.line, world.now)
        if own.moving:
            return "The train must be at a stand first."
        if place is None or other not in sight.trains_near(world, place.id):
            return f"{other.number} is not in sight."
        return None

    def apply(self, world: World, seat: str) -> None:
        own, other = world.train_of(seat), world.state.trains[self.train]
        meeting = self.meeting(world, own)
        place, meeting.waved = meeting.location, True
        text = f"The crew of {own.number} handsignals {other.number} in."
        world.emit(
            WavedIn(own.number, other.number, place), text, [seat], [world.driver(self.train)]
        )
        theirs = world.part(OrderCrews).by_movement[other.number]
        meeting_with(world, other, theirs, place, own.number).admitted = True


@system.action
class WalkTheTrain(UnderOrders, Action):
    """Go back to the last vehicle, putting right whatever is found on the way."""

    roles = ("driver",)

    def impossible(self, world: World, seat: str) -> str | None:
        if (crew := crew_in(world, seat)) is None:
            return "Your train is not under train orders."
        if crew.walking_until is not None:
            return "The train is already being examined."
        return "The train must be at a stand first." if world.train_of(seat).moving else None

    def apply(self, world: World, seat: str) -> None:
        train = world.train_of(seat)
        takes = round(train.length / from_kmh(world.figure("walking_kmh")))
        world.part(OrderCrews).by_movement[train.number].walking_until = world.now + takes
        world.schedule(takes, TrainWalked.name, {"train": train.number})
        world.emit(Noted(), f"The crew of {train.number} starts back along the train.", [seat])


@system.happening
class TrainWalked(Happening):
    train: TrainId

    def occur(self, world: World) -> None:
        crew, consists = crew_of(world, self.train), world.part(Consists)
        if crew is None:
            return
        last, found = consists.last_vehicles[self.train], ""
        crew.walking_until, crew.walked_at, crew.last_vehicle_seen = None, world.now, last
        if defect := consists.defects.pop(self.train, None):
            found = f" finds {DEFECTS[defect]}, puts it right, and"
        is_whole = last == world.part(OrderRegister).movements[self.train].last_vehicle
        world.state.trains[self.train].end_marker |= is_whole
        if crew.query:
            crew.query.defect = False
            crew.query = crew.query if crew.query.marker and not is_whole else None
        text = f"The crew of {self.train}{found} reaches the last vehicle, which is {last}."
        world.emit(Noted(), text, alert=[world.driver(self.train)])


@system.hindrance
def crew_is_away(world: World, action: Drive | ChangeEnds, seat: str) -> str | None:
    crew = crew_in(world, seat)
    return "The crew is back along the train." if crew and crew.walking_until else None
