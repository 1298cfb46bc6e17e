"""Colours, and drawing with Matplotlib."""
