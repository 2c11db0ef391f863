"""Hints for errors: what newcomers type from other tools and textbooks, and what to write in mdsl."""

from mdsl.interpreter.error_hints.advice import advised, quick_fix

__all__ = ["advised", "quick_fix"]
