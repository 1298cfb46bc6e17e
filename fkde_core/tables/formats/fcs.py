"""Flow cytometry's FCS files, by FlowIO. This runs `apart`."""

import io
from typing import Any

import polars as pl

from ..account import Account, check_width, damaged
from ..names import Name, distinct
from .typed import Typed

MOST_SETS = 400  # in one file, which may have one for each well of a plate


def read_fcs(data: bytes, kind: str) -> list[Typed]:
    """A table for each data set, with a row for each event."""
    from flowio import FlowData

    tables: list[Typed] = []
    offset = 0
    while len(tables) < MOST_SETS:
        # Many instruments state the data's end one byte late. The count of events is checked.
        flow = FlowData(
            io.BytesIO(data),
            ignore_offset_error=True,
            ignore_offset_discrepancy=True,
            nextdata_offset=offset,
        )
        tables.append(_table(flow, f"data set {len(tables) + 1}"))
        step = int(flow.text.get("nextdata", 0))
        if step <= 0 or offset + step >= len(data):
            break
        offset += step
    return tables


def _table(flow: Any, title: str) -> Typed:
    check_width(flow.channel_count)
    events = flow.as_array(preprocess=True)[: flow.event_count]
    if len(events) < flow.event_count:
        raise damaged("FCS")
    channels = distinct((label.strip() for label in flow.pnn_labels), Account())
    names = [
        Name(channel, "" if marker == channel else marker, (channel, marker))
        for channel, marker in zip(channels, map(str.strip, flow.pns_labels), strict=True)
    ]
    notes = ["The channels' gain and log amplification are undone, and no compensation is applied."]
    return Typed(pl.DataFrame(events, channels, orient="row"), title, notes, names)
