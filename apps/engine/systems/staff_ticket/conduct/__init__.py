"""How a good worker runs trains under Staff and Ticket."""
