"""An exploration as something to take away: CSV, a figure, a report or a script."""
