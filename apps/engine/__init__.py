"""A rulebook that runs. Pure Python: no Django, no I/O, no wall clock, no global randomness."""
