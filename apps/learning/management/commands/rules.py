from collections.abc import Iterator
from typing import Any

from apps.learning import bank
from apps.rules import catalogue
from apps.scenarios import coverage
from apps.scenarios.management.base import ListingCommand


class Command(ListingCommand):
    help = (
        "List the duties, with their questions, worked examples and the drills that exercise them."
    )

    def rows(self, options: dict[str, Any]) -> list[dict[str, Any]]:
        questions = bank.shipped_counts()
        return [
            {
                "id": duty.id,
                "document": duty.document,
                "where": duty.where,
                "check": duty.check,
                "critical": duty.critical,
                "duty": duty.text,
                "interpretation": duty.interpretation,
                "questions": questions[duty.id],
                **{
                    name: str(coverage.example(duty.id, name)) if duty.check == "engine" else None
                    for name in ("kept", "broken")
                },
                "scenarios": coverage.drills_exercising(duty.id),
            }
            for duty in catalogue.duties().values()
        ]

    def lines(self, row: dict[str, Any]) -> Iterator[str]:
        yield f"{row['id']}  {row['duty']} [{catalogue.duties()[row['id']].reference}]"
