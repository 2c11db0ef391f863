"""Checks on what outside plugins declare and give."""
