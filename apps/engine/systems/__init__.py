"""One package for each system of working. Each offers a `system` with its parts registered."""
