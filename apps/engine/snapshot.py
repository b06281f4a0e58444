"""Stops a drill as JSON text, and takes it up again exactly where it was."""

import json
from functools import cache
from typing import Any, Final

from pydantic import TypeAdapter

from apps.engine.crew import Crew
from apps.engine.pack import Pack
from apps.engine.run import Run
from apps.engine.world.state import State
from apps.engine.world.world import World

FORMAT: Final = 1


def plain(value: Any) -> Any:
    """A dataclass as JSON data."""
    kind: Any = type(value)
    return _adapter(kind).dump_python(value, mode="json")


def snapshot(crew: Crew) -> str:
    """Store it as text: a JSON column may sort keys, and the engine goes through them in order."""
    run = crew.run
    stored = {
        "format": FORMAT,
        "seed": run.world.seed,
        "state": plain(run.state),
        "systems": {kind.__name__: plain(run.world.parts[kind]) for kind in run.kit.states},
        "wakes": crew.wakes,
    }
    return json.dumps(stored, separators=(",", ":"))


def restore(pack: Pack, text: str) -> Crew:
    stored = json.loads(text)
    if stored["format"] != FORMAT:
        raise ValueError(f"This snapshot is in format {stored['format']}, from a later release.")
    scenario = pack.scenario(stored["seed"])
    state = _adapter(State).validate_python(stored["state"])
    world = World(pack.line(scenario), scenario, pack.rulebook, stored["seed"], state)
    for kind in pack.kit.states:
        world.parts[kind] = _adapter(kind).validate_python(stored["systems"].get(kind.__name__, {}))
    return Crew(Run(pack, world), stored["wakes"])


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)
