"""Sizes past which input is refused. All lie far above real use."""

SCRIPT_CHARACTERS = 2_000_000
STATEMENTS = 50_000
NESTING = 50
ELEMENTS = 2_000
SUPPORTS = 100
SWEEP_ROWS = 10_000_000
# In SI base units. Inside this range no stress formula can overflow.
LARGEST_ARGUMENT = 1e30
SMALLEST_SIZE = 1e-30
