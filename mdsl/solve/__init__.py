"""Finding the value of an unknown."""
