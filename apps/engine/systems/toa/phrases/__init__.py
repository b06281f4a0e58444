"""The calls by which a Track Occupancy Authority is obtained, extended and given back."""
