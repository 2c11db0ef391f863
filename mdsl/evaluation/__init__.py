"""A script's values: expressions, their arithmetic, and those that wait for an unknown."""
