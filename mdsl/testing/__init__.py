"""Conformance checks for plugin authors. Each raises AssertionError, and says what is wrong."""

from mdsl.testing.sections import check_section
from mdsl.testing.theories import check_theory

__all__ = ["check_section", "check_theory"]
