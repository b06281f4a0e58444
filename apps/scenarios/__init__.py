"""Layouts, scenarios and drill logs as files; headless play; an organisation's own drills."""
