"""Turns an uploaded file into text, or says why it cannot."""

import codecs
from typing import Final

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile

LARGEST_BYTES: Final = 1_000_000
MOST_LINES: Final = 20_000
_NOT_TEXT: Final = {
    b"%PDF": "a PDF",
    b"PK\x03\x04": "a Word document or an archive",
    b"\xd0\xcf\x11\xe0": "a Word document",
    b"{\\rtf": "rich text",
}
_RESAVE: Final = "Save the document as plain text or Markdown, and load that."


def text_of(file: UploadedFile) -> str:
    content = file.read(LARGEST_BYTES + 1)
    if len(content) > LARGEST_BYTES:
        raise ValidationError("That file is over the limit of 1 MB.")
    for mark, kind in _NOT_TEXT.items():
        if content.startswith(mark):
            raise ValidationError(f"That file is {kind}. {_RESAVE}")
    text = _decoded(content)
    if text is None or "\0" in text:
        raise ValidationError(f"That file is not text. {_RESAVE}")
    lines = text.splitlines()
    if len(lines) > MOST_LINES:
        raise ValidationError(f"That file is over the limit of {MOST_LINES:,} lines.")
    return "\n".join(lines)


def _decoded(content: bytes) -> str | None:
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ["utf-16"] if is_wide else ["utf-8-sig", "cp1252"]:
        try:
            return content.decode(encoding)
        except UnicodeDecodeError:
            continue
    return None
