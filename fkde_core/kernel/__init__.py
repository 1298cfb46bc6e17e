"""The kernels: their algebra, the optimal ones, and the classic ones to compare them with."""

from .kernel import Kernel

__all__ = ["Kernel"]
