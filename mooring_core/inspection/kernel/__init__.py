"""The inner loops, which Numba compiles. The last axis of each array is the one that runs in parallel."""
