"""Finds each duty's clause in an organisation's own copy of a rule document."""
