"""What layouts, scenarios and rulebooks may say. These read plain data, never files."""
