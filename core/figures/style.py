"""What all figures share: colours, safe labels, thinning, and a quick way to stack panels in time."""

import html
from collections.abc import Sequence
from datetime import date
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

# Mid-tones, so that one set serves white and dark backgrounds. Colours that are compared differ along
# the blue-yellow axis, which the common kinds of colour blindness keep.
BASELINE = "#3d8fd1"
EXPERIMENT = "#dd7500"
LIMITS = "#858c96"
PERCEIVED = "#a277e0"
TRUE = "#009e73"
HEATING = "#d9534a"
COOLING = "#2aa5c0"
SUN = "#c49a00"
ROLE_COLOURS = {"controlled": EXPERIMENT, "default": BASELINE, "unconditioned": LIMITS}
ROLE_NAMES = {"controlled": "Controlled", "default": "Thermostat", "unconditioned": "Unconditioned"}

LINE_WIDTH = 2.2
MAX_POINTS = 2000

Trace = dict[str, Any]
Days = tuple[date, date] | None
"""The first and last day to plot, or None for all."""


def translucent(colour: str, opacity: float) -> str:
    """One of the colours above, for a fill."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def escape(text: str) -> str:
    """Users' text for a Plotly label, where tags, `$…$` and `%{…}` would otherwise be interpreted."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def shortened(name: str, most: int) -> str:
    return name if len(name) <= most else name[: most - 1] + "…"


def axis_suffix(position: int) -> str:
    """Plotly's axes are y, y2, y3 and so on."""
    return str(position + 1) if position else ""


def within(series: pd.Series, days: Days) -> pd.Series:
    """The part on these days of the index's own clock, which may repeat an hour."""
    if days is None:
        return series
    midnights = pd.DatetimeIndex(series.index).tz_localize(None).normalize()
    return series[(midnights >= pd.Timestamp(days[0])) & (midnights <= pd.Timestamp(days[1]))]


def thin(series: pd.Series, max_points: int = MAX_POINTS) -> pd.Series:
    """At most `max_points` of the series: its ends, and each stretch's lowest and highest value and gap."""
    if len(series) <= max_points:
        return series
    values = series.to_numpy(dtype=float)
    stretches = (max_points - 2) // (3 if np.isnan(values).any() else 2)
    width = -(-len(values) // stretches)
    rows = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    missing = np.isnan(rows)
    starts = np.arange(len(rows)) * width
    lowest = starts + np.where(missing, np.inf, rows).argmin(axis=1)
    highest = starts + np.where(missing, -np.inf, rows).argmax(axis=1)
    gaps = (starts + missing.argmax(axis=1))[missing.any(axis=1)]
    return series.iloc[np.unique(np.concatenate([[0, len(values) - 1], lowest, highest, gaps]))]


def time_line(
    series: pd.Series, name: str, colour: str, *, steps: bool = False, dash: str = "solid", **more: Any
) -> Trace:
    """A thinned line on the clock of the series' index. `name` is escaped here; `more` goes to Plotly."""
    shown = thin(series)
    clock = pd.DatetimeIndex(shown.index).tz_localize(None)
    return {
        "type": "scatter",
        "mode": "lines",
        **_time_axis(clock.to_numpy()),
        "y": shown.to_numpy(dtype=float),
        "name": escape(name),
        "line": {"color": colour, "width": LINE_WIDTH, "dash": dash, "shape": "hv" if steps else "linear"},
        **more,
    }


def _time_axis(clock: np.ndarray) -> Trace:
    """As text, since Plotly would shift numbers into the browser's zone. Even steps need only a start."""
    steps_ms = np.diff(clock) / np.timedelta64(1, "ms")
    if len(steps_ms) and (steps_ms == steps_ms[0]).all():
        return {"x0": str(np.datetime_as_string(clock[0], unit="m")), "dx": float(steps_ms[0])}
    return {"x": np.datetime_as_string(clock, unit="m")}


def figure(traces: Sequence[Trace], **layout: Any) -> go.Figure:
    """A figure from plain dictionaries. It skips Plotly's slow checks, so write nested keys out in full."""
    shared = {
        "margin": {"l": 8, "r": 8, "t": 30, "b": 8},
        "font": {"size": 14},
        "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
    }
    return go.Figure({"data": list(traces), "layout": shared | layout}, _validate=False)


def time_panels(panels: Sequence[tuple[str, Sequence[Trace]]], height: int, **layout: Any) -> go.Figure:
    """Titled panels on one time axis, each with its own legend. Titles are escaped here."""
    title_share = 36 / height
    share = (1 + title_share) / len(panels)
    traces: list[Trace] = []
    parts: dict[str, Any] = {"annotations": [], "height": height}
    for row, (title, lines) in enumerate(panels):
        suffix, top = axis_suffix(row), 1 - row * share
        traces += [line | {"yaxis": f"y{suffix}", "legend": f"legend{suffix}"} for line in lines]
        above = {"y": top, "yanchor": "bottom"}
        parts[f"yaxis{suffix}"] = {
            "domain": [max(top - share + title_share, 0), top],
            "automargin": True,
            "hoverformat": ".4~r",
            "zeroline": False,
        }
        parts[f"legend{suffix}"] = {
            **above,
            "orientation": "h",
            "x": 1,
            "xanchor": "right",
            "bgcolor": "rgba(0,0,0,0)",
            "font": {"size": 12},
        }
        parts["annotations"].append(
            {
                **above,
                "text": f"<b>{escape(title)}</b>",
                "x": 0,
                "xanchor": "left",
                "xref": "paper",
                "yref": "paper",
                "showarrow": False,
                "font": {"size": 13},
            }
        )
    parts["xaxis"] = {"type": "date", "anchor": f"y{suffix}", "automargin": True, "showgrid": True}
    return figure(traces, **{"hovermode": "x unified", "showlegend": True, **parts, **layout})
