"""The kernels: their algebra, the optimal ones, and the classic ones to compare them with."""

from .kernel import DEFAULT_KERNEL, FAMILIES, Kernel

__all__ = ["DEFAULT_KERNEL", "FAMILIES", "Kernel"]
