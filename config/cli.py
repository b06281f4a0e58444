"""The `trainstaff` command, which manage.py also runs."""

import os
import sys

from django.conf import settings
from django.core.management import execute_from_command_line
from django.db import OperationalError

from config import services
from config.errors import SetupError


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    try:
        _run(sys.argv)
    except SetupError as error:
        sys.exit(str(error))


def _run(arguments: list[str]) -> None:
    try:
        execute_from_command_line(arguments)
    except OperationalError:
        # The pool says only that it waited too long. Connecting afresh finds out why.
        services.check(settings.DATABASE_URL, "")
        raise
