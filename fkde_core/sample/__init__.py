"""A column of values, cleaned and sorted once for any number of estimates."""

from .sample import Sample

__all__ = ["Sample"]
