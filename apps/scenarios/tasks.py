from celery import shared_task

from apps.scenarios.actions import checking

work_check = shared_task(name="scenarios.work_check")(checking.work_check)
resume_checks = shared_task(name="scenarios.resume_checks")(checking.resume_checks)
