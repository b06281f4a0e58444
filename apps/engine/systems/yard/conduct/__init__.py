"""What a good worker in a yard does next."""
