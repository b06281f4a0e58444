"""Rulebooks and the duties in them."""
