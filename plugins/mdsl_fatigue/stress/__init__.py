"""Where the stresses are taken, and what a unit of each load gives there."""
