"""Showing outcomes: terminal, JSON, help and reports."""
