"""Plots. Each is built once, and after that only its numbers change."""
