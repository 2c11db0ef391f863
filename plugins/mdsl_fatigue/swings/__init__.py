"""Fatigue under swings of the loads: a stated cycle, a rotating shaft, two cases, or a duty of several."""
