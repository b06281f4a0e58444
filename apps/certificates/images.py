"""The pictures on a certificate: uploaded logos, and its QR code."""

from io import BytesIO
from typing import Final

import segno
from django.core.exceptions import ValidationError
from PIL import Image, ImageOps

MEGABYTES: Final = 2
_MEGAPIXELS: Final = 25
_PRINTED: Final = (700, 350)
"""Over 300 dots an inch at the largest size that a logo is printed."""


def prepare(content: bytes) -> bytes:
    """Redraw an upload as a small JPEG on white, which a PDF takes in without decoding it."""
    try:
        with Image.open(BytesIO(content), formats=["PNG", "JPEG"]) as opened:
            if opened.width * opened.height > _MEGAPIXELS * 1_000_000:
                raise Image.DecompressionBombError
            # WeasyPrint tells Pillow to accept a file that is cut short, so look for its end.
            if (b"IEND" if opened.format == "PNG" else b"\xff\xd9") not in content:
                raise ValueError
            picture = ImageOps.exif_transpose(opened).convert("RGBA")
    except Image.DecompressionBombError as error:
        raise ValidationError(f"The picture is over {_MEGAPIXELS} megapixels.") from error
    except (OSError, SyntaxError, ValueError) as error:
        raise ValidationError("This is not a PNG or JPEG picture, or it is damaged.") from error
    picture.thumbnail(_PRINTED)
    sheet = Image.new("RGB", picture.size, "white")
    sheet.paste(picture, mask=picture)
    saved = BytesIO()
    sheet.save(saved, "JPEG", quality=95, subsampling=0)
    return saved.getvalue()


def qr_code(address: str) -> bytes:
    # Any mask is valid, and trying all eight would take five times as long.
    code, saved = segno.make_qr(address, error="m", mask=2), BytesIO()
    code.save(saved, kind="png", border=0, scale=6, compresslevel=1)
    return saved.getvalue()
