"""The real settings, for a server that also answers as the bare consumer."""

from config.settings import *  # noqa: F403

ASGI_APPLICATION = "config.benchmark.bare.application"
