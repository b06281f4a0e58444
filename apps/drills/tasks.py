from celery import shared_task

from apps.drills.sweep import sweep

sweep_drills = shared_task(name="drills.sweep")(sweep)
