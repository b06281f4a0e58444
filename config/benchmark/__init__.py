"""Measures speed against honest baselines. docs/speed.md gives the method."""
