"""Tells a real change from steady motion, which a browser works out for itself."""

import hashlib
import json
from typing import Any, Final

_CARRIED_ON: Final = frozenset({"head", "pieces", "stopping_distance"})
_NESTED: Final = frozenset({"picture", "watching", "view"})


def fingerprint(payload: dict[str, Any]) -> str:
    """The same for two views, or two pictures, that differ only by time and steady motion."""
    text = json.dumps(_timeless(payload), sort_keys=True)
    return hashlib.blake2b(text.encode(), digest_size=8).hexdigest()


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
    if "head" not in value or not any(value.get(key) for key in ("moving", "kmh", "acceleration")):
        return {key: _motionless(item) for key, item in value.items()}
    train = {key: item for key, item in value.items() if key not in _CARRIED_ON}
    train["roads"] = [road for road, _, _ in value.get("pieces", ())]
    if train.get("acceleration"):
        del train["kmh"]
    return train
