"""The duties of NSY 516."""
