"""The duties of OTSY 506."""
