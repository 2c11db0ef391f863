"""Questions on a part: running a check on its load cases, with its doubts and warnings."""
