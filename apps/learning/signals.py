from django.dispatch import Signal

assessment_marked = Signal()
"""Sent with `sitting` and `notes`, inside the transaction that marks an assessment test."""
