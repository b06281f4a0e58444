"""The calls that are made in and about a yard."""
