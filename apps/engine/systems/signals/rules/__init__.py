"""The duties of OTSG 608."""
