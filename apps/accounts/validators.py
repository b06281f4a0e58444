import unicodedata
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from stdnum import luhn

# Embeddings, overrides and isolates reorder the text around a name, not only the name.
_DIRECTION_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}
USI_ALPHABET = "23456789ABCDEFGHJKLMNPQRSTUVWXYZ"


def validate_timezone(name: str) -> None:
    if name not in available_timezones():
        raise ValidationError(f"“{name}” is not a time zone. Use a name such as Australia/Sydney.")


def validate_printable(text: str) -> None:
    for character in text:
        if (
            unicodedata.category(character) in {"Cc", "Cs"}
            or unicodedata.bidirectional(character) in _DIRECTION_CONTROLS
        ):
            raise ValidationError(f"Remove the control character U+{ord(character):04X}.")


def validate_usi(usi: str) -> None:
    if len(usi) != 10:
        raise ValidationError(f"A USI has 10 characters, and “{usi[:20]}” has {len(usi)}.")
    if strays := [character for character in usi if character not in USI_ALPHABET]:
        raise ValidationError(
            f"“{usi}” contains “{strays[0]}”. A USI has only letters and digits, "
            "and never 0, 1, I or O."
        )
    if not luhn.is_valid(usi, USI_ALPHABET):
        raise ValidationError(f"“{usi}” fails the USI’s check character. Look for a typing slip.")
