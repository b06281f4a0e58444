"""The Celery application. With the default settings its tasks run in the calling process."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")

app = Celery("trainstaff")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
