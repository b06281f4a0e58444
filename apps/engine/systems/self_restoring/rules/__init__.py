"""The duties at self-restoring points."""
