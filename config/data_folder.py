"""The folder that holds everything an installation writes."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from config.errors import SetupError


def prepare() -> tuple[Path, str]:
    """Return the folder and its secret key, making both on first use."""
    home = Path(os.environ.get("TRAINSTAFF_HOME") or user_data_path("trainstaff", appauthor=False))
    home = home.expanduser().resolve()
    key_file = home / "secret-key"
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not key_file.exists():
            _write_once(key_file, secrets.token_urlsafe(50))
        return home, key_file.read_text().strip()
    except OSError as error:
        raise SetupError(
            f"Cannot keep data in {home}: {error.strerror}. "
            "Set TRAINSTAFF_HOME to a folder that you can write to."
        ) from error


def _write_once(path: Path, text: str) -> None:
    # Linking a finished file means that processes starting together agree on one whole key.
    with tempfile.NamedTemporaryFile("w", dir=path.parent) as draft:
        draft.write(text)
        draft.flush()
        with suppress(FileExistsError):
            path.hardlink_to(draft.name)
