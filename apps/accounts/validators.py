import unicodedata
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError

# Embeddings, overrides and isolates reorder the text around a name, not only the name.
_DIRECTION_CONTROLS = {"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"}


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
