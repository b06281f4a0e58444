"""The duties of those who work on track, and of those who keep trains from them."""
