"""The duties of a yard."""
