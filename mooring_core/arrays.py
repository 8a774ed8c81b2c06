"""Names for arrays. They tell the reader the element type; NumPy's stubs are too narrow to hold it."""

from typing import Any

from numpy.typing import NDArray

Floats = NDArray[Any]
Ints = NDArray[Any]
Bools = NDArray[Any]
