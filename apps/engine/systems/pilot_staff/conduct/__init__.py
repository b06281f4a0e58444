"""How good workers introduce, work and end pilot staff working."""
