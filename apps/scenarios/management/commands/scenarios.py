from collections.abc import Iterator
from typing import Any

from apps.scenarios import library
from apps.scenarios.management.base import ListingCommand


class Command(ListingCommand):
    help = "List the shipped scenarios and their seats."

    def rows(self, options: dict[str, Any]) -> list[dict[str, Any]]:
        return [
            {
                "slug": scenario.slug,
                "title": scenario.title,
                "rulebook": scenario.rulebook,
                "seats": [
                    {"id": s.id, "role": s.role, "playable": s.playable} for s in scenario.seats
                ],
            }
            for scenario in (pack.outline for pack in library.all_shipped())
        ]

    def lines(self, row: dict[str, Any]) -> Iterator[str]:
        yield f"{row['slug']:32} {row['title']} ({', '.join(seat['id'] for seat in row['seats'])})"
