"""The solver's inner loops, which Numba compiles. They hold no GIL, and work in SI units."""
