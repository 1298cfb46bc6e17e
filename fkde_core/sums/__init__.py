"""Exact sums of a kernel over a sample. A reader of the paper starts at `two_passes`."""
