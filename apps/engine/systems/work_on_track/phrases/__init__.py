"""The calls by which track is asked for, given and given back, and crews are told."""
