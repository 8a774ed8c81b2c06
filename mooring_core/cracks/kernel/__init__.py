"""The inner loop of the search among long plans, which Numba compiles."""
