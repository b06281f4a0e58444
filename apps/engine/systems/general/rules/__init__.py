"""Assumed practice: duties that the rule documents lean on but do not contain."""
