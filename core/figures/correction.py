"""Figures for savings from logs: the readings, the baseline beside them, and the uncertainty."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..correction.exports import cumulative_savings
from ..messages import Voice
from ..messages.units import Units, currency_symbol
from .style import (
    BASELINE,
    COOLING,
    EXPERIMENT,
    HEATING,
    LIMITS,
    PERCEIVED,
    TRUE,
    Days,
    Trace,
    axis_suffix,
    escape,
    figure,
    shortened,
    time_line,
    time_panels,
    translucent,
    within,
)
from .verdict import money_range

if TYPE_CHECKING:
    from ..correction.correct import CorrectedSavings
    from ..correction.measurements import Measurements

_PANEL_HEIGHT = 150
_NAME_LENGTH = 30
_LEAST_SPAN_K = 2.0


def readings_figure(
    measured: Measurements, zones: Sequence[str], timezone: str, units: Units, days: Days = None
) -> go.Figure:
    """A panel for each zone with its logged setpoints, and one for outdoors."""
    setpoints = (
        ("Heating setpoint", measured.heating_setpoint_c, HEATING),
        ("Cooling setpoint", measured.cooling_setpoint_c, COOLING),
        ("Setpoint", measured.setpoint_c, LIMITS),
    )
    panels, degrees = [], _degree_lines(timezone, units, days)
    for zone in zones:
        lines = [degrees(measured.temperature_c[zone], "Measured", EXPERIMENT)]
        for name, table, colour in setpoints:
            if zone in table:
                lines.append(degrees(table[zone], name, colour, "dot"))
                lines[-1]["line"] |= {"shape": "vh", "width": 1.6}
        panels.append((units.temperature.title(shortened(zone, _NAME_LENGTH)), lines))
    if measured.outdoor_c is not None:
        outdoors = degrees(measured.outdoor_c, "Measured", LIMITS)
        panels.append((units.temperature.title("Outdoors"), [outdoors]))
    return _stacked(panels, len(zones), units)


def baseline_figure(
    result: CorrectedSavings, zones: Sequence[str], units: Units, days: Days = None
) -> go.Figure:
    """Baseline against measured temperatures, above the savings that they add up to."""
    measured, baseline = result.measurements.temperature_c, result.baseline_temperature_c
    degrees = _degree_lines(result.project.timezone, units, days)
    panels = [
        (
            units.temperature.title(shortened(zone, _NAME_LENGTH)),
            [
                degrees(measured[zone], "Measured", EXPERIMENT),
                degrees(baseline[zone], "Baseline", BASELINE, "dash"),
            ],
        )
        for zone in zones
    ]
    sums = cumulative_savings(result)
    lines = [
        time_line(within(sums["perceived"], days), "Perceived", PERCEIVED),
        time_line(within(sums["true"], days), "True", TRUE),
    ]
    panels.append((f"Savings so far ({currency_symbol(result.currency)})", lines))
    return _stacked(panels, len(zones), units)


def savings_figure(result: CorrectedSavings) -> go.Figure:
    """The claim, the perceived and the true savings, with what the meters alone show of the last two."""
    rows = [
        ("Claimed", result.claimed_savings, None, translucent(LIMITS, 0.8)),
        ("Perceived", result.perceived_savings, None, PERCEIVED),
        ("True", result.true_savings, result.interval, TRUE),
    ]
    widest = 3 * max(abs(result.perceived_savings), abs(result.interval.low), abs(result.interval.high))
    for place, name, metered, colour in (
        (3, "True", result.on_off.building, TRUE),
        (2, "Perceived", result.on_off.pilot, PERCEIVED),
    ):
        # A main meter's interval can be so wide that it would dwarf the rest.
        if metered and metered.interval.high - metered.interval.low < widest:
            rows.insert(
                place,
                (f"{name}, by on/off test", metered.savings, metered.interval, translucent(colour, 0.4)),
            )
    shown = [(name, value, ends, colour) for name, value, ends, colour in rows if value is not None]
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [name for name, *_ in shown],
        "x": [value for _, value, *_ in shown],
        "marker": {"color": [colour for *_, colour in shown]},
        "hovertemplate": "%{y}: %{x:.3~r}<extra></extra>",
    }
    title = (
        f"Savings ({escape(currency_symbol(result.currency))}), with {result.interval.level:.0%} intervals"
    )
    bounded = [(name, value, ends) for name, value, ends, _ in shown if ends]
    whiskers = {
        "type": "scatter",
        "mode": "markers",
        "y": [name for name, *_ in bounded],
        "x": [value for _, value, _ in bounded],
        "marker": {"size": 1, "color": TRUE},
        "error_x": {
            "array": [ends.high - value for _, value, ends in bounded],
            "arrayminus": [value - ends.low for _, value, ends in bounded],
            "color": "#333",
        },
        "hoverinfo": "skip",
    }
    return figure(
        [bars, whiskers],
        height=34 * len(shown) + 70,
        margin={"l": 8, "r": 8, "t": 8, "b": 8},
        showlegend=False,
        xaxis={
            "title": {"text": title},
            "showgrid": True,
            "zeroline": True,
            "fixedrange": True,
            "automargin": True,
        },
        yaxis={"autorange": "reversed", "fixedrange": True, "automargin": True},
    )


def sensitivity_figure(result: CorrectedSavings, units: Units) -> go.Figure:
    """Each input's reach about the estimate, under the interval that they make together."""
    interval, centre = result.interval, result.true_savings
    spans = [("All inputs", f"{interval.level:.0%} interval", interval.low, interval.high)]
    spans += [
        (one.input, Voice("page", units).say(one.span), one.at_low, one.at_high)
        for one in result.sensitivities
    ]
    lows, highs = ([pick(centre, *span[2:]) for span in spans] for pick in (min, max))
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": [escape(span[0]) for span in spans],
        "base": lows,
        "x": [high - low for low, high in zip(lows, highs, strict=True)],
        "marker": {"color": [TRUE, *[translucent(LIMITS, 0.8)] * len(result.sensitivities)]},
        "hovertext": [
            escape(f"{words}: {money_range(one, other, result.currency)}") for _, words, one, other in spans
        ],
        "hoverinfo": "text",
    }
    estimate = {"type": "line", "x0": centre, "x1": centre, "yref": "paper", "y0": 0, "y1": 1}
    return figure(
        [bars],
        height=26 * len(spans) + 90,
        margin={"l": 8, "r": 8, "t": 28, "b": 8},
        showlegend=False,
        shapes=[estimate | {"line": {"color": TRUE, "width": 2, "dash": "dot"}}],
        xaxis={
            "title": {"text": f"True savings ({escape(currency_symbol(result.currency))})"},
            "rangemode": "tozero",
            "showgrid": True,
            "zeroline": True,
            "zerolinecolor": LIMITS,
            "fixedrange": True,
            "automargin": True,
        },
        yaxis={"autorange": "reversed", "fixedrange": True, "automargin": True, "dtick": 1},
    )


def _stacked(panels: Sequence[tuple[str, Sequence[Trace]]], zones: int, units: Units) -> go.Figure:
    """The first panels hold the temperatures of so many `zones`."""
    drawn = time_panels(panels, _PANEL_HEIGHT * len(panels) + 66)
    least = units.temperature_difference.to_display(_LEAST_SPAN_K)
    for row, (_, lines) in enumerate(panels[:zones]):
        # A zone that held still must not look as if its sensor's noise were a swing.
        values = np.concatenate([line["y"] for line in lines])
        if np.isnan(values).all():
            continue
        low, high = np.nanmin(values), np.nanmax(values)
        if high - low < least:
            drawn.layout[f"yaxis{axis_suffix(row)}"].range = [
                (low + high + side * least) / 2 for side in (-1, 1)
            ]
    return drawn


def _degree_lines(timezone: str, units: Units, days: Days) -> Callable[..., Trace]:
    def line(celsius: pd.Series, name: str, colour: str, dash: str = "solid") -> Trace:
        shown = within(units.temperature.to_display(celsius).tz_convert(timezone), days)
        return time_line(shown, name, colour, dash=dash)

    return line
