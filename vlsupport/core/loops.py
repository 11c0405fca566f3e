"""Two of NumPy's functions as plain loops, for compiled code. numba's general versions take long to compile."""

import numpy as np

from vlsupport.core.arrays import Bools, Floats, Ints, compiled


@compiled
def nonzero(values: Bools | Ints | Floats) -> Ints:
    """The positions of the values that are not 0."""
    positions, count = np.empty(len(values), np.int64), 0
    for k in range(len(values)):
        if values[k]:
            positions[count] = k
            count += 1
    return positions[:count]


@compiled
def sum_of(values: Floats) -> float:
    total = 0.0
    for value in values:
        total += value
    return total
