"""Hofmeyr's simulation study, run again: its estimators, error tables and timings."""
