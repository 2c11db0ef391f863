"""The types of bare numbers. An array has one entry for each row, along its last axis."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

# A numpy scalar acts as an array with no axes, and so stands under these three as well.
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

# Points or directions in a section, as y + iz.
Vectors: TypeAlias = NDArray[np.complex128]

# One value for all rows, or one for each.
Numbers: TypeAlias = float | Floats
Condition: TypeAlias = bool | np.bool_ | Mask
