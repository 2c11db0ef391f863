"""What the solution of an outline assumes. These stand apart, so that they can be read without loading it."""

# For a material that gives no nu.
POISSON = 0.3
# A sharp inner corner is given a radius of this share of the wall there.
STAND_IN_RADIUS = 1 / 20
