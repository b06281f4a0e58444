"""The Django project: settings, and whatever assembles the apps into one site."""

import gc

# Loaded with Django, so that every app's tasks use these settings.
from config.celery import app as celery_app

# Starting up and migrating make millions of lasting objects, which the default walks far too often.
gc.set_threshold(50_000)

__all__ = ["celery_app"]
