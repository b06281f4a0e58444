"""Questions, knowledge tests, learning paths and mastery."""
