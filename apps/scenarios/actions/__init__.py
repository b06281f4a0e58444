"""Each write to an organisation's own drills."""
