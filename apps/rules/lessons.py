"""Short lessons, each of which ties the duties of one topic together."""

from dataclasses import dataclass
from functools import cache

from apps.rules import catalogue, shelf
from apps.rules.catalogue import Duty
from apps.rules.pictures import Picture, pictures


@dataclass(frozen=True, slots=True)
class Part:
    heading: str
    text: str
    duties: list[Duty]
    pictures: list[Picture]


@dataclass(frozen=True, slots=True)
class Lesson:
    slug: str
    topic: str
    title: str
    summary: str
    parts: list[Part]

    @property
    def duties(self) -> list[Duty]:
        return [duty for part in self.parts for duty in part.duties]

    @property
    def rulebooks(self) -> list[str]:
        """Those that have every document that it draws on."""
        documents = {duty.document for duty in self.duties}
        return [
            rulebook
            for rulebook in catalogue.rulebooks()
            if documents <= {duty.document for duty in catalogue.duties_of(rulebook).values()}
        ]


@cache
def lessons() -> dict[str, Lesson]:
    """In teaching order. A lesson none of whose duties is in the catalogue is left out."""
    known, found = catalogue.duties(), {}
    for path in sorted((shelf.folder() / "lessons").glob("*.yaml")):
        file = shelf.read(path)
        for slug, entry in file["lessons"].items():
            parts = [
                Part(
                    part["heading"],
                    part["text"],
                    [known[duty] for duty in part.get("duties", ()) if duty in known],
                    [pictures()[name] for name in part.get("pictures", ())],
                )
                for part in entry["parts"]
            ]
            found[slug] = Lesson(slug, file["topic"], entry["title"], entry["summary"], parts)
    return {slug: lesson for slug, lesson in found.items() if lesson.duties}


def teaching(duty: str) -> list[Lesson]:
    return [lesson for lesson in lessons().values() if duty in {d.id for d in lesson.duties}]
