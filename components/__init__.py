"""The page: one state object, controls that set it, and tabs that show it."""

from .page import serve_page

__all__ = ["serve_page"]
