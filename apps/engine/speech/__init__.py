"""Makes sense of a call that was typed as it would be said."""
