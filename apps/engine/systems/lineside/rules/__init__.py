"""The duties of the lineside."""
