"""The least that Panel can do: one slider that sets four plots' curves from ready arrays."""

import numpy as np
import panel as pn
from bokeh.plotting import figure

pn.extension()  # without it, Panel sends scripts for tables too

X = np.linspace(0, 1, 1024)
READY = [np.sin(X * (5 + i / 10)) for i in range(300)]

plots = [figure(width=w, height=340, name=f"plot{i}") for i, w in enumerate((730, 360, 730, 360))]
lines = [plot.line(X, READY[0], name=f"curve{i}") for i, plot in enumerate(plots)]
slider = pn.widgets.IntSlider(label="Bandwidth", start=0, end=len(READY) - 1)


def move(value: int) -> None:
    with pn.io.hold():
        for line in lines[::2]:  # a new bandwidth changes two of the four
            line.data_source.data = {"x": X, "y": READY[value]}


pn.bind(move, slider, watch=True)
pn.Row(slider, pn.GridBox(*plots, ncols=2)).servable()
