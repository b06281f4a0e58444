"""Tells a real change from steady motion, which a browser works out for itself."""

import hashlib
from typing import Any, Final

from pydantic_core import to_json

_CARRIED_ON: Final = frozenset({"head", "pieces", "stopping_distance"})
_NESTED: Final = frozenset({"picture", "watching", "view"})


def fingerprint(view: dict[str, Any]) -> str:
    """The same for two views that differ only by time and steady motion."""
    return _digest(_timeless(view))


def picture_fingerprint(picture: dict[str, Any]) -> str:
    """Likewise for a picture, in which only the trains can move."""
    return _digest(picture | {"at": None, "trains": [_train(t) for t in picture["trains"]]})


def _digest(payload: dict[str, Any]) -> str:
    return hashlib.blake2b(to_json(payload), digest_size=8).hexdigest()


def _timeless(payload: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _timeless(value) if key in _NESTED and value else _motionless(value)
        for key, value in payload.items()
        if key not in {"now", "at"}
    }


def _motionless(value: Any) -> Any:
    if isinstance(value, list):
        return [_motionless(item) for item in value]
    if not isinstance(value, dict):
        return value
    if "head" in value and _is_moving(value):
        return _train(value)
    return {key: _motionless(item) for key, item in value.items()}


def _is_moving(train: dict[str, Any]) -> bool:
    return bool(train.get("moving") or train.get("kmh") or train.get("acceleration"))


def _train(train: dict[str, Any]) -> dict[str, Any]:
    if not _is_moving(train):
        return train
    steady = {key: item for key, item in train.items() if key not in _CARRIED_ON}
    steady["roads"] = [road for road, _, _ in train.get("pieces", ())]
    if steady.get("acceleration"):
        del steady["kmh"]
    return steady
