from celery import shared_task

from apps.certificates import actions

work_batch = shared_task(name="certificates.work_batch")(actions.work_batch)
resume_batches = shared_task(name="certificates.resume_batches")(actions.resume_batches)
