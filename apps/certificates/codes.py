"""Verification codes: 100 random bits in Crockford's base 32, which survives being read aloud."""

import secrets
import unicodedata
from typing import Final

LENGTH: Final = 20
_ALPHABET: Final = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES: Final = str.maketrans("OIL", "011")


def new_code() -> str:
    return "".join(secrets.choice(_ALPHABET) for _ in range(LENGTH))


def read(typed: str) -> str:
    """The code that someone meant, whatever their case, spaces or dashes."""
    plain = unicodedata.normalize("NFKC", typed).upper().translate(_LOOKALIKES)
    return "".join(character for character in plain if character.isalnum())


def spaced(code: str) -> str:
    return "-".join(code[start : start + 4] for start in range(0, len(code), 4))
