"""One meaning per colour, from Okabe and Ito's colour-blind-safe set, for light and dark."""

DENSITY = "#1a7fc1"
DERIVATIVE = "#009e73"
KERNEL = "#c0609a"
MODE = "#d55e00"
GAUSSIAN = "#cf8d00"
TRUTH = "#7d828a"
DATA = "#8f98a3"
