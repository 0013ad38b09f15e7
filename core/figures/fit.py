"""Figures for a fit to meters."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import pandas as pd
import plotly.graph_objects as go

from .style import BASELINE, EXPERIMENT, LIMITS, time_line, time_panels

if TYPE_CHECKING:
    from ..correction.calibration.result import MeterFit

LINES = {
    "stated_kw": ("As stated", LIMITS, "dot"),
    "metered_kw": ("Metered", EXPERIMENT, "solid"),
    "predicted_kw": ("Predicted", BASELINE, "dash"),
}
_MOST_POINTS = 200


def meter_lines(meter: MeterFit, timezone: str) -> tuple[pd.DataFrame, str]:
    """Means over spans long enough to tell the lines apart, and the title's note of that span."""
    span_hours = len(meter.series) * meter.interval_hours
    hours = max(
        next((one for one in (1, 3, 6) if span_hours <= one * _MOST_POINTS), 24), meter.interval_hours
    )
    series = meter.series.tz_convert(timezone).dropna(axis="columns", how="all")
    # The same hours in each line's mean.
    series = series.where(series["metered_kw"].notna() & series["predicted_kw"].notna(), axis=0)
    return series.resample(f"{hours}h").mean(), f"kW over {hours} h"


def meters_figure(meters: Sequence[MeterFit], timezone: str) -> go.Figure:
    """Predicted against metered, a panel for each meter."""
    panels = []
    for meter in meters:
        means, unit = meter_lines(meter, timezone)
        lines = [
            time_line(means[key], name, colour, dash=dash)
            for key, (name, colour, dash) in LINES.items()
            if key in means
        ]
        # The heading's own unit, such as kWh, is not the plot's.
        name = meter.name.rpartition(" (")[0] or meter.name
        panels.append((f"{name[:30]}: {unit}", lines))
    return time_panels(panels, 170 * len(panels) + 66)
