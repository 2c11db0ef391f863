"""Checks on what outside plugins declare and give. A run with only the built-in ones never imports them."""
