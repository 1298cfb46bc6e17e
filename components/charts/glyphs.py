"""Renders layers with HoloViews, once for the whole server, and hands out copies.

Rendering takes 30 ms a layer on the event loop that all users share; a copy takes under one.
"""

from collections.abc import Iterable
from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # registers the backend, without a notebook's extension

from .layers import Layer

hv.Store.set_current_backend("bokeh")

_rendered: dict[str, Any] = {}


def glyphs_for(layers: Iterable[Layer]) -> list[Any]:
    keyed = [(repr((layer.element, layer.style, layer.glyph)), layer) for layer in layers]
    if new := {key: layer for key, layer in keyed if key not in _rendered}:
        elements = [layer.element.opts(clone=True, **layer.style) for layer in new.values()]
        figure = hv.render(hv.Overlay(elements).opts(show_legend=False), backend="bokeh")
        for (key, layer), renderer in zip(new.items(), figure.renderers, strict=True):
            _rendered[key] = renderer.glyph.clone(**layer.glyph)
    return [_rendered[key].clone() for key, _ in keyed]
