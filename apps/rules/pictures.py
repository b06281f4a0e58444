"""Drawings of signs, indicators, tokens and protection layouts."""

import base64
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Final

from apps.rules import shelf

KINDS: Final = {
    "token": "Tokens and tags",
    "sign": "Signs",
    "target": "Points targets",
    "indicator": "Light indicators",
    "marker": "Train markers",
    "signal": "Hand and horn signals",
    "layout": "Layouts",
}


@dataclass(frozen=True)
class Picture:
    name: str
    kind: str
    title: str
    looks: str
    """What the eye sees, and no more: the text alternative that a question may use."""
    meaning: str
    duties: list[str]

    @cached_property
    def src(self) -> str:
        """The drawing itself, since an address would tell a candidate its name."""
        drawing = (shelf.folder() / "pictures" / f"{self.name}.svg").read_bytes()
        return f"data:image/svg+xml;base64,{base64.b64encode(drawing).decode()}"


@cache
def pictures() -> dict[str, Picture]:
    listed = shelf.read(shelf.folder() / "pictures.yaml")["pictures"]
    return {name: Picture(name, **entry) for name, entry in listed.items()}


def showing(*duties: str) -> list[Picture]:
    return [picture for picture in pictures().values() if set(duties) & set(picture.duties)]
