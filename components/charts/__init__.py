"""Plots. Each is declared in HoloViews and rendered once; after that only its numbers change."""
