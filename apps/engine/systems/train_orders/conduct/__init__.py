"""How a good controller and a good driver work train orders."""
