"""What a good worker does at self-restoring points."""
