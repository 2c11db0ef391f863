"""Mechanics on frozen values and arrays. Nothing here knows the parser or the terminal."""
