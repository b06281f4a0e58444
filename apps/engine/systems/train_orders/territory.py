"""What a layout says about its train order territory."""

from apps.engine.errors import SpecError
from apps.engine.spec.base import Slug, require_known
from apps.engine.spec.extension import Features
from apps.engine.systems.train_orders.base import system
from apps.engine.units import Mm
from apps.engine.world.track import Line, Location
from apps.engine.world.world import World


@system.extension
class Territory(Features):
    key = "train_orders"

    between: tuple[Slug, Slug] | None = None
    """Its terminal locations, lower kilometre first. Default: the ends of the line."""
    block_points: tuple[Slug, ...] = ()
    bunker_sidings: tuple[Slug, ...] = ()
    """Locations whose siding is worked without a cross."""
    slow_crosses: bool = False
    """The main line train is held to a speed at a cross made without radio contact."""

    def terminals(self, line: Line) -> tuple[Location, Location]:
        places = list(line.locations)
        first, last = self.between or (places[0], places[-1])
        return line.locations[first], line.locations[last]

    def is_terminal(self, line: Line, location: str | None) -> bool:
        return any(place.id == location for place in self.terminals(line))

    def holds(self, line: Line, at: Mm) -> bool:
        first, last = self.terminals(line)
        return first.lo <= at <= last.hi


@system.check
def names_places_on_the_line(world: World) -> None:
    territory, line = world.features(Territory), world.line
    stations = [place.id for place in line.locations.values() if place.is_station]
    for name in (*(territory.between or ()), *territory.block_points, *territory.bunker_sidings):
        require_known(name, stations, "station for train orders called", "layout")
    first, last = territory.terminals(line)
    if first.at >= last.at:
        raise SpecError("train order territory is given lower kilometre first", "layout")
    for name in territory.block_points:
        if line.locations[name].is_crossing_place:
            raise SpecError(f"{line.name_of(name)} is a block point, so it has one road", "layout")
    for name in territory.bunker_sidings:
        if "siding" not in line.locations[name].berths:
            raise SpecError(f"{line.name_of(name)} has no siding to be a bunker siding", "layout")
