"""What calls, movements and time do to a yard."""
