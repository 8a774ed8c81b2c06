"""The start of Sobol's sequence as OpenTURNS has it, without the time that importing that takes."""

import numpy as np

from mooring_core.arrays import Floats

POINTS = 1024
# A row for each dimension, and a column for each bit.
_DIRECTION_NUMBERS = (
    (1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1),
    (1, 3, 5, 15, 17, 51, 85, 255, 257, 771, 1285),
    (1, 1, 7, 11, 13, 61, 67, 79, 465, 721, 823),
    (1, 3, 7, 5, 7, 43, 49, 147, 439, 1013, 727),
    (1, 1, 5, 3, 15, 51, 125, 141, 177, 759, 267),
    (1, 3, 1, 1, 9, 59, 25, 89, 321, 835, 833),
    (1, 1, 3, 7, 31, 47, 109, 173, 181, 949, 471),
    (1, 3, 3, 9, 9, 57, 43, 43, 225, 113, 1601),
    (1, 3, 7, 13, 3, 35, 89, 9, 235, 929, 1341),
    (1, 1, 5, 11, 27, 53, 69, 25, 103, 615, 913),
    (1, 3, 5, 1, 15, 19, 113, 115, 411, 157, 1725),
    (1, 1, 7, 3, 29, 51, 47, 97, 233, 39, 2021),
    (1, 3, 7, 7, 21, 61, 55, 19, 59, 761, 1905),
    (1, 1, 1, 9, 23, 37, 97, 97, 353, 169, 375),
    (1, 3, 3, 5, 19, 33, 3, 197, 329, 983, 893),
    (1, 1, 3, 13, 11, 7, 37, 101, 463, 657, 1599),
)


def sobol_points(dimension: int) -> Floats:
    """Those after the origin, shape (dimension, point)."""
    steps = np.array(_DIRECTION_NUMBERS[:dimension]) << np.arange(POINTS.bit_length())[::-1]
    lowest_bits = [(place & -place).bit_length() - 1 for place in range(1, POINTS + 1)]
    return np.bitwise_xor.accumulate(steps[:, lowest_bits], axis=1) / (2 * POINTS)
