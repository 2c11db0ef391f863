"""Fatigue over a load history, whose cycles are counted at each point."""
