"""Warnings about a script that runs, but may not say what its writer meant."""
