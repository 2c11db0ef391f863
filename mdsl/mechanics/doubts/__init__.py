"""What a check leaves out or assumes, and warning where that would turn a pass into a fail."""
