"""JSON Schemas for scenario and layout files, drawn from what the engine itself reads."""

from functools import cache
from typing import Any, Final

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from apps.engine.kit.registry import kit_for
from apps.engine.kit.system import Kit
from apps.engine.spec.extension import Extension, Features, Setup
from apps.engine.spec.layout import LayoutSpec
from apps.engine.spec.rulebook import RulebookSpec
from apps.engine.spec.scenario import ScenarioSpec
from apps.engine.spec.variation import Variable
from apps.rules import catalogue

KINDS: Final = ("scenario", "layout")
_DIALECT: Final = "https://json-schema.org/draft/2020-12/schema"
_PLACEHOLDER: Final = {
    "description": "Settled by the seed, from a name under `vary`.",
    "type": "string",
    "pattern": r"^\$[a-z_][a-z0-9_.]*$|\$\{[a-z_][a-z0-9_.]*\}",
}


@cache
def schema(kind: str) -> dict[str, Any]:
    head = {"$schema": _DIALECT, "title": f"Trainstaff {kind}, format 1"}
    line = _definitions(LayoutSpec, "features", Features, "layout")
    if kind == "layout":
        return head | {"$ref": "#/$defs/layout.LayoutSpec", "$defs": line}
    drill = _definitions(ScenarioSpec, "setup", Setup, "scenario")
    faults = sorted({name for kit in _kits() for name in kit.happenings})
    drill["scenario.FaultSpec"]["properties"]["kind"] = {"enum": faults}
    drill = {name: _varied(definition) for name, definition in drill.items()}
    drill["scenario.ScenarioSpec"]["properties"] |= {
        "layout": {"anyOf": [{"type": "string"}, {"$ref": "#/$defs/layout.LayoutSpec"}]},
        "rulebook": {
            "anyOf": [{"enum": list(catalogue.rulebooks())}, RulebookSpec.model_json_schema()]
        },
        "vary": {
            "type": "object",
            "maxProperties": 40,
            "additionalProperties": {"$ref": "#/$defs/vary.Variable"},
        },
    }
    definitions = drill | line | _named([Variable], "vary")[1] | {"placeholder": _PLACEHOLDER}
    return head | {"$ref": "#/$defs/scenario.ScenarioSpec", "$defs": definitions}


def _kits() -> list[Kit]:
    return [kit_for(RulebookSpec.read(book)) for book in catalogue.rulebooks().values()]


def _definitions(
    whole: type[BaseModel], key: str, base: type[Extension], prefix: str
) -> dict[str, Any]:
    """With each method's own part under `key`."""
    parts = {k.key: k for kit in _kits() for k in kit.extensions if issubclass(k, base)}
    references, definitions = _named([whole, *parts.values()], prefix)
    definitions[f"{prefix}.{whole.__name__}"]["properties"][key] = {
        "type": "object",
        "properties": {name: references[part] for name, part in parts.items()},
        "additionalProperties": False,
    }
    return definitions


def _named(models: list[type[BaseModel]], prefix: str) -> tuple[dict[type, Any], dict[str, Any]]:
    references, whole = models_json_schema(
        [(model, "validation") for model in models], ref_template=f"#/$defs/{prefix}.{{model}}"
    )
    return (
        {model: reference for (model, _), reference in references.items()},
        {f"{prefix}.{name}": definition for name, definition in whole["$defs"].items()},
    )


def _varied(part: dict[str, Any]) -> dict[str, Any]:
    """The same, but any value within it may be a `$name`."""

    def either(inner: dict[str, Any]) -> dict[str, Any]:
        notes = {key: inner[key] for key in ("description", "default") if key in inner}
        return notes | {"anyOf": [_varied(inner), {"$ref": "#/$defs/placeholder"}]}

    varied = dict(part)
    for key, inner in part.items():
        if key in {"properties", "patternProperties"}:
            varied[key] = {name: either(each) for name, each in inner.items()}
        elif key in {"items", "additionalProperties"} and isinstance(inner, dict):
            varied[key] = either(inner)
        elif key == "prefixItems":
            varied[key] = [either(each) for each in inner]
        elif key == "anyOf":
            varied[key] = [_varied(each) for each in inner]
    return varied
