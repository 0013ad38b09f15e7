"""The logs under review: off days and the period that counts marked on them, and a meter as read."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date, timedelta

import pandas as pd
import plotly.graph_objects as go

from ..correction.off_days import runs_of
from ..project.measurement import Span
from .style import BASELINE, EXPERIMENT, LIMITS, time_line, time_panels, translucent

_STRIP_PX = 60
_RUNS_NAMED = 6
_DAY = timedelta(days=1)


def days_text(days: Iterable[date]) -> str:
    """Such as "3 Jul to 4 Jul, 8 Jul 2024". The year follows its last day."""
    runs = runs_of(days)
    last_of_year = {day.year: day for run in runs[:_RUNS_NAMED] for day in run}

    def named(day: date) -> str:
        return f"{day.day} {day:%b %Y}" if day == last_of_year[day.year] else f"{day.day} {day:%b}"

    shown = ", ".join(" to ".join(map(named, dict.fromkeys(run))) for run in runs[:_RUNS_NAMED])
    return f"{shown} and more" if len(runs) > _RUNS_NAMED else shown


def mark_days(
    figure: go.Figure, days: Sequence[date], off_days: Collection[date], period: Span | None, timezone: str
) -> go.Figure:
    """Adds a strip of `days` above stacked panels, and lets a drag select a stretch of time."""
    layout = figure.to_dict()["layout"]
    height = layout["height"] + _STRIP_PX
    share = 1 - _STRIP_PX / (height - 60)
    for name, part in layout.items():
        if name.startswith("yaxis"):
            part |= {"domain": [edge * share for edge in part["domain"]], "fixedrange": True}
        for placed in part if name == "annotations" else [part] * name.startswith("legend"):
            placed["y"] *= share
    colours = [translucent(BASELINE, 0.6) if day in off_days else translucent(LIMITS, 0.2) for day in days]
    cells = {
        "type": "bar",
        "x": [f"{day} 12:00" for day in days],
        "y": [1] * len(days),
        "width": 0.94 * _DAY.total_seconds() * 1000,
        "yaxis": "y99",
        "text": [f"{day.day}{'<br>off' * (day in off_days)}" for day in days],
        "textposition": "inside",
        "insidetextanchor": "middle",
        "textangle": 0,
        "marker": {"color": colours},
        "unselected": {"marker": {"opacity": 1}},
        "hovertext": ["Normal control" if day in off_days else "Not marked as off" for day in days],
        "hoverinfo": "text",
        "showlegend": False,
    }
    first, end = pd.Timestamp(days[0]), pd.Timestamp(days[-1] + _DAY)
    bands = [
        (start, last + _DAY, translucent(BASELINE, 0.12))
        for start, last in runs_of(set(off_days) & set(days))
    ]
    if period:
        start, stop = (
            pd.Timestamp(one, unit="s", tz=timezone).tz_localize(None) for one in period.seconds(timezone)
        )
        outside = (first, min(start, end)), (max(stop, first), end)
        bands += [(a, b, translucent(LIMITS, 0.25)) for a, b in outside if a < b]
    across = {"type": "rect", "yref": "paper", "y0": 0, "y1": share, "layer": "below", "line": {"width": 0}}
    layout |= {
        "height": height,
        "yaxis99": {
            "domain": [1 - (1 - share) * 0.55, 1],
            "visible": False,
            "fixedrange": True,
            "range": [0, 1],
        },
        "xaxis": layout["xaxis"] | {"range": [str(first), str(end)]},
        "shapes": [across | {"x0": str(a), "x1": str(b), "fillcolor": colour} for a, b, colour in bands],
        "margin": layout["margin"] | {"t": 28},
        "selectdirection": "h",
        "dragmode": "select",
    }
    return go.Figure({"data": [*figure.to_dict()["data"], cells], "layout": layout}, _validate=False)


def meter_figure(kw: pd.Series, timezone: str) -> go.Figure:
    line = time_line(kw.tz_convert(timezone), "Metered", EXPERIMENT)
    line["line"] |= {"shape": "vh", "width": 1.4}
    return time_panels([("Mean power (kW)", [line])], 260, showlegend=False)
