from apps.certificates.actions.batches import queue_batch, resume_batches, start_batch, work_batch
from apps.certificates.actions.issuing import issue_certificate, reissue, revoke
from apps.certificates.actions.settings import change_key, change_settings

__all__ = [
    "change_key",
    "change_settings",
    "issue_certificate",
    "queue_batch",
    "reissue",
    "resume_batches",
    "revoke",
    "start_batch",
    "work_batch",
]
