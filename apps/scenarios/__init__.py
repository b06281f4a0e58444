"""Layouts, scenarios and drill logs as files, and headless play."""
