"""Each duty in plain words, and why it matters. Both are ours, and neither is a document's."""

from dataclasses import dataclass
from functools import cache

from apps.rules import shelf


@dataclass(frozen=True, slots=True)
class Explanation:
    means: str
    why: str


@cache
def explanations() -> dict[str, Explanation]:
    return {
        duty: Explanation(**entry)
        for path in sorted((shelf.folder() / "explanations").glob("*.yaml"))
        for duty, entry in shelf.read(path)["explanations"].items()
    }
