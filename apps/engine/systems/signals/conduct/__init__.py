"""How a good worker deals with signals."""
