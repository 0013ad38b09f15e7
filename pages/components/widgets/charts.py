"""Figures and tables on a page, with their downloads."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import plotly
import plotly.graph_objects as go
import streamlit as st
from plotly.io.json import to_json_plotly

from core.figures.style import MAX_POINTS, Days
from core.messages.spreadsheet import safe_csv
from core.project import ASSETS

from ..shell import state
from ..shell.text import plain
from .scripts import linked_modules

Data: TypeAlias = pd.DataFrame | Callable[[], pd.DataFrame]
"""A function is called only on a click, on another thread, where `project()` and `units()` do not work."""

_HEIGHT_PX = 450
_LIBRARY = f"plotly.js?{plotly.__version__}"
"""Served by app.py. The version ends the browser's caching at an upgrade."""
_component = st.components.v2.component("chart", js=linked_modules(ASSETS / "chart"), isolate_styles=False)


def chart(
    figure: go.Figure,
    name: str,
    data: Data | None = None,
    alt: str | None = None,
    on_drag: Callable[[Sequence[Any]], None] | None = None,
) -> None:
    """Show a figure. `name` is unique on the page, and names the image and CSV files.

    In a figure that lets a drag select, `on_drag` gets the two ends of each along the first axis.
    """
    key, parts = f"chart-{name}", figure.to_dict()
    parts["layout"].pop("template", None)  # The browser knows the theme.

    def dragged() -> None:
        if on_drag and (edges := st.session_state[key].get("drag")):
            on_drag(edges)

    shown = {
        "figure": to_json_plotly(parts),
        "height": parts["layout"].get("height", _HEIGHT_PX),
        "threeD": "scene" in parts["layout"],
        "view": _view(figure),
        "name": name,
        "alt": alt,
        "library": _LIBRARY,
    }
    _component(key=key, data=shown, on_drag_change=dragged)
    if data is not None:
        csv_download(data, name)


def _view(figure: go.Figure) -> str:
    """The visitor's zoom and hidden lines stay while this does: the same project, units, lines and span."""
    names, spans = [trace.name for trace in figure.data], [_span(trace) for trace in figure.data[:1]]
    return str([state.token(), state.units().name, names, spans])


def _span(trace: Any) -> tuple[Any, ...]:
    if getattr(trace, "x0", None) is not None:
        return trace.x0, trace.dx, np.size(trace.y)
    x = np.ravel(getattr(trace, "x", []))
    return *x[:1], *x[-1:]


def days_to_plot(times: pd.Index, timezone: str, most: int = MAX_POINTS) -> Days:
    """A slider, where there are more `times` than a chart draws."""
    if len(times) <= most:
        return None
    first, last = pd.DatetimeIndex(times[[0, -1]]).tz_convert(timezone).date
    if first == last:
        return None
    meaning = "A long period is drawn with fewer points, keeping its peaks. Narrow it to see every step."
    return st.slider(
        "Days to plot",
        first,
        last,
        (first, last),
        format="D MMM YYYY",
        help=meaning,
        **state.remembered(f"days-{first}-{last}"),
    )


def csv_download(data: Data, name: str, label: str = "Download data (CSV)") -> None:
    """A button that saves `name`.csv, safe to open in a spreadsheet."""
    st.download_button(
        plain(label),
        lambda: safe_csv(data() if callable(data) else data),
        file_name=f"{name}.csv",
        mime="text/csv",
        key=f"csv-{name}",
        on_click="ignore",
        type="tertiary",
        icon=":material/download:",
    )
