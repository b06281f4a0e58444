"""The Django project: settings, and whatever assembles the apps into one site."""

# Loaded with Django, so that every app's tasks use these settings.
from config.celery import app as celery_app

__all__ = ["celery_app"]
