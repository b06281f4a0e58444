"""What may be uploaded as evidence."""

from pathlib import PurePosixPath
from typing import Final, NamedTuple

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile

LIMIT_MB: Final = 10
MOST_WAITING: Final = 20
"""Uploads of one candidate that no decision has yet covered."""

_KINDS: Final = {
    b"%PDF-": ("application/pdf", ".pdf"),
    b"\xff\xd8\xff": ("image/jpeg", ".jpg"),
    b"\x89PNG\r\n\x1a\n": ("image/png", ".png"),
}


class Upload(NamedTuple):
    name: str
    content_type: str
    content: bytes


def read(file: UploadedFile) -> Upload:
    """The type is told from the bytes, and the name's ending is made to agree with it."""
    if (file.size or 0) > LIMIT_MB * 1024 * 1024:
        raise ValidationError({"file": f"This file is over the limit of {LIMIT_MB} MB."})
    content = file.read()
    for opening, (content_type, ending) in _KINDS.items():
        if content.startswith(opening):
            stem = "".join(filter(str.isprintable, PurePosixPath(file.name or "").stem))
            return Upload(f"{stem[:100] or 'evidence'}{ending}", content_type, content)
    raise ValidationError({"file": "This is not a PDF, JPEG or PNG file. Save it as one of those."})
