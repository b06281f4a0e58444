"""How a good worker obtains, gives, protects and ends a Track Occupancy Authority."""
