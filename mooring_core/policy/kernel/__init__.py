"""The inner loops of the induction, which Numba compiles.

A state is a year and an age, at place year x (year + 1) / 2 + age. Each line is followed from its birth on its own.
"""
