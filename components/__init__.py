"""The page: one state object, controls that set it, and tabs that show it."""

from .page import build_page

__all__ = ["build_page"]
