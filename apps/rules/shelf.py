"""Reads the library's shipped files."""

from pathlib import Path
from typing import Any

import yaml
from django.conf import settings


def folder() -> Path:
    return Path(settings.FIXTURES_DIR) / "library"


def read(path: Path) -> Any:
    return yaml.load(path.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
