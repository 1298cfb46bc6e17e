"""Starts the dashboard. It runs as a program of its own, so this package never imports it."""
