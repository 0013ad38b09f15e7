"""Figures and tables on a page, with their downloads."""

from collections.abc import Callable
from typing import Any, TypeAlias

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core.figures.style import MAX_POINTS, Days
from core.messages.spreadsheet import safe_csv

from ..shell.text import plain

Data: TypeAlias = pd.DataFrame | Callable[[], pd.DataFrame]
"""A function is called only on a click, on another thread, where `project()` and `units()` do not work."""


def chart(
    figure: go.Figure,
    name: str,
    data: Data | None = None,
    alt: str | None = None,
    on_select: Callable[[Any], None] | None = None,
) -> None:
    """Show a figure. `name` is unique on the page, and names the image and CSV files.

    `on_select` gets the points and boxes of each click or drag, which is then cleared.
    """
    config = {
        "displaylogo": False,
        "showSendToCloud": False,
        "modeBarButtonsToRemove": ["zoomIn2d", "zoomOut2d", "autoScale2d"],
        "toImageButtonOptions": {"format": "png", "filename": name, "scale": 2},
    }
    count = st.session_state.get(f"selections-{name}", 0)
    key = f"chart-{name}" + f"-{count}" * bool(count)

    def selected() -> None:
        st.session_state[f"selections-{name}"] = count + 1
        assert on_select is not None
        on_select(st.session_state[key]["selection"])

    selecting: dict[str, Any] = (
        {"on_select": selected, "selection_mode": ("points", "box")} if on_select else {}
    )
    st.plotly_chart(figure, key=key, config=config, alt=alt, **selecting)
    if data is not None:
        csv_download(data, name)


def days_to_plot(times: pd.Index, timezone: str) -> Days:
    """A slider, where there are more `times` than a chart draws."""
    if len(times) <= MAX_POINTS:
        return None
    first, last = pd.DatetimeIndex(times[[0, -1]]).tz_convert(timezone).date
    if first == last:
        return None
    meaning = "A long period is drawn with fewer points, keeping its peaks. Narrow it to see every step."
    return st.slider("Days to plot", first, last, (first, last), format="D MMM YYYY", help=meaning)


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
