"""Numba loops. They take plain arrays and check nothing."""
