"""The short code by which people find a room."""

import secrets
from typing import Final

LENGTH: Final = 6
_ALPHABET: Final = "34679CDFGHJKMNPRTWXY"
"""No vowels, so no words; and nothing that is misread as something else across a classroom."""


def draw() -> str:
    return "".join(secrets.choice(_ALPHABET) for _ in range(LENGTH))


def read(typed: str) -> str:
    """Forgiving of case, spaces and dashes of every kind."""
    return "".join(filter(str.isalnum, typed)).upper()
