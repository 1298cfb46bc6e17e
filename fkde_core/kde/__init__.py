"""The estimate at one bandwidth and kernel."""

from .kde import KDE

__all__ = ["KDE"]
