"""The simulated railway: what is there, and what physically happens to it."""
