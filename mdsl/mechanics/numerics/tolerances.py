"""How near two values must be to count as one."""

# Sizes, or ratios of sizes, that differ by less than this share are equal. Converting units rounds.
SAME_SIZE = 1e-9
# A margin may fall this far short of 1 and pass. A stock size within `stock_sizes.ON_A_SIZE` of the exact one
# is accepted, and n can vary with the fourth power of a size.
PASS_TOLERANCE = 1e-8
