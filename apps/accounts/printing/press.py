"""WeasyPrint, with no reach beyond Trainstaff's static files and the images that it is handed."""

import mimetypes
import threading
from collections.abc import Iterable, Mapping

from django.conf import settings
from django.core.exceptions import ValidationError
from weasyprint import HTML
from weasyprint.text.fonts import FontConfiguration
from weasyprint.urls import URLFetcher, URLFetcherResponse

_SCHEME = "bundled:"

# Finding the fonts is slow, so it is done once; Pango must not use them from two threads at once.
_fonts = FontConfiguration()
_fonts_lock = threading.Lock()


class BundledFetcher(URLFetcher):  # type: ignore[misc]  # WeasyPrint is untyped
    """Serves `bundled:css/x.css` and `image:name`, and refuses every other address."""

    def __init__(self, images: Mapping[str, bytes]) -> None:
        super().__init__(fail_on_errors=True)
        self._images = {f"image:{name}": image for name, image in images.items()}

    def fetch(self, url: str, headers: object = None) -> URLFetcherResponse:
        if url in self._images:
            return URLFetcherResponse(url, self._images[url])
        root = settings.STATIC_DIR.resolve()
        path = (root / url.removeprefix(_SCHEME)).resolve()
        if not url.startswith(_SCHEME) or not path.is_relative_to(root):
            raise ValueError(f"{url} is not a bundled asset.")
        content_type, _ = mimetypes.guess_type(path.name)
        return URLFetcherResponse(url, path.read_bytes(), {"Content-Type": content_type})


def render(layouts: Iterable[str], images: Mapping[str, bytes]) -> bytes:
    with _fonts_lock:
        for html in layouts:
            source = HTML(string=html, url_fetcher=BundledFetcher(images))
            document = source.render(font_config=_fonts)
            if len(document.pages) == 1:
                break
        pdf: bytes = document.write_pdf()
    # WeasyPrint draws an empty box and carries on, and the box would be frozen for good.
    if missing := {chr(code) for font in document.fonts.values() for code in font.missing}:
        raise ValidationError(
            f"No font on this server can print {' '.join(sorted(missing))}. "
            "Install one that can, such as a Noto font, and restart Trainstaff."
        )
    return pdf
