"""Genetic operators, one family a file.

A population is a 2-D array with an individual in each row. Selections return row numbers. Crossovers and mutations
have the form `operator(population, rate, rng)` and work in place. Each is built from a move with explicit cut points.
"""
