"""The commands that are measured: ordinary radio traffic, which every seat hears."""

from typing import Any, Final

SCENARIO: Final = "cross-at-carlwood"
SEED: Final = 1
SEATS: Final = ("controller", "driver-1", "driver-2", "signaller-tarana")
HEARD_AS: Final = frozenset({"said", "read_back", "confirm"})
"""Each call puts exactly one event of these kinds in every seat's log."""


def nth(n: int) -> tuple[str, dict[str, Any]]:
    """A seat and its message, from a round that can go on for ever."""
    talk = {"text": f"Radio check number {n}"}
    turns: list[tuple[str, str, dict[str, Any]]] = [
        ("controller", "say", {"to": "driver-1", "phrase": "remain"}),
        ("driver-1", "read_back", {}),
        ("controller", "confirm", {}),
        ("driver-2", "say", {"to": "signaller-tarana", "phrase": "talk", "values": talk}),
        ("signaller-tarana", "say", {"to": "driver-2", "phrase": "roger"}),
    ]
    seat, do, values = turns[n % len(turns)]
    return seat, {"type": "command", "id": f"call-{n}", "do": do, "values": values}
