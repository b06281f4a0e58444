import re
import unicodedata

# Soft hyphens, zero-width spaces and direction marks come along unseen with pasted text.
_UNSEEN = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")


def tidy(text: str) -> str:
    """One spelling for text that looks the same: single spaces, and composed accents."""
    return unicodedata.normalize("NFC", " ".join(_UNSEEN.sub("", text).split()))
