"""Where each duty is shown: its worked examples, and the drills that exercise it."""

from pathlib import Path

from django.conf import settings

from apps.scenarios import library


def example(duty: str, name: str) -> Path:
    return Path(settings.FIXTURES_DIR) / "examples" / duty / f"{name}.yaml"


def drills_exercising(duty: str) -> list[str]:
    return [pack.outline.slug for pack in library.all_shipped() if duty in pack.outline.exercises]
