"""The `trainstaff` command, which manage.py also runs."""

import os
import sys

from django.core.management import execute_from_command_line

from config.data_folder import DataFolderError


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    try:
        execute_from_command_line(sys.argv)
    except DataFolderError as error:
        sys.exit(str(error))
