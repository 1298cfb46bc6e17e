"""The dashboard: ``panel serve app.py``."""

from components import serve_page

serve_page()
