"""HTML to PDF, for every app."""

from collections.abc import Iterable, Mapping

from django.core.exceptions import ValidationError


def render_pdf(html: str, images: Mapping[str, bytes] | None = None) -> bytes:
    """Print a page, or raise ValidationError saying why this server cannot.

    The page may refer to `bundled:css/x.css` in the static folder and to `image:name` in `images`,
    and to nothing else.
    """
    return render_sheet([html], images)


def render_sheet(layouts: Iterable[str], images: Mapping[str, bytes] | None = None) -> bytes:
    """Print the first of these layouts that fits on one page or, failing that, the last."""
    try:
        # WeasyPrint takes most of a second to import, and nothing else needs its libraries.
        from apps.accounts.printing import press  # noqa: PLC0415
    except OSError as error:
        raise ValidationError(
            "This server lacks Pango, which draws PDFs. scripts/setup installs it."
        ) from error
    return press.render(layouts, images or {})
