"""The dashboard: ``panel serve app.py``."""

from components import build_page

build_page().servable(title="KDE explorer")
