"""Trainstaff's applications. Each imports only from the layers beneath it."""
