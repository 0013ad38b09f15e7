"""The report's charts, as static SVG that prints sharply and needs no script."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ..correction.exports import cumulative_savings
from ..figures import svg
from ..figures.style import BASELINE, EXPERIMENT, LIMITS, PERCEIVED, TRUE, thin
from ..figures.verdict import money
from ..messages.units import Units, currency_symbol, format_number

if TYPE_CHECKING:
    from ..correction.corrected import CorrectedSavings

_WIDTH, _FONT = 720, 12
_GRID = 'stroke="#dfe3e8"'
_POINTS = 900
_TICK_HOURS = (1, 2, 3, 6, 12, 24, 48, 72, 168, 336, 672, 1344, 2184, 4368)


@dataclass(frozen=True)
class _Line:
    name: str
    values: pd.Series
    colour: str
    dashed: bool = False
    """Tells the lines apart on a black-and-white printer."""


def temperature_chart(result: CorrectedSavings, zone: str, units: Units) -> str:
    def shown(table: pd.DataFrame) -> pd.Series:
        return units.temperature.to_display(table[zone]).tz_convert(result.project.timezone)

    lines = (
        _Line("Measured", shown(result.measurements.temperature_c), EXPERIMENT),
        _Line("Baseline", shown(result.baseline_temperature_c), BASELINE, dashed=True),
    )
    return _time_chart(units.temperature.title(zone), lines, least_span=2 * units.temperature.scale)


def cumulative_chart(result: CorrectedSavings) -> str:
    sums = cumulative_savings(result)
    lines = (_Line("Perceived", sums["perceived"], PERCEIVED, dashed=True), _Line("True", sums["true"], TRUE))
    return _time_chart(f"Savings so far ({currency_symbol(result.currency)})", lines, least_span=0.01)


def sensitivity_chart(result: CorrectedSavings) -> str:
    """Each input's reach about the estimate, under the interval that they make together."""
    spans = [
        (
            f"All inputs ({result.interval.level:.0%} interval)",
            result.interval.low,
            result.interval.high,
            TRUE,
        )
    ]
    spans += [(item.input, item.at_low, item.at_high, LIMITS) for item in result.sensitivities]
    ends = [0.0, result.true_savings, *(end for span in spans for end in span[1:3])]
    ticks, decimals = _ticks(min(ends), max(ends), 0.01)
    x, row = _scale(ticks[0], ticks[-1], 200, _WIDTH - 30), 19
    top, bottom = 20, 24 + row * len(spans)
    parts = []
    for tick in ticks:
        stroke = _GRID if tick else 'stroke="currentColor"'
        parts.append(f'<path d="M{x(tick):.1f} {top}V{bottom}" {stroke}/>')
        parts.append(svg.text(x(tick), bottom + 15, format_number(tick, decimals), _FONT))
    for number, (name, one, other, colour) in enumerate(spans):
        y, reach = top + 4 + row * number, x(np.array([one, other, result.true_savings]))
        width = max(np.ptp(reach), 1)
        parts.append(f'<rect x="{reach.min():.1f}" y="{y}" width="{width:.1f}" height="13" fill="{colour}"/>')
        parts.append(svg.text(190, y + 11, name, _FONT, anchor="end", bold=not number))
    centre = x(result.true_savings)
    parts.append(f'<path d="M{centre:.1f} {top - 4}V{bottom}" stroke="currentColor" stroke-dasharray="3 2"/>')
    parts.append(svg.text(centre, 12, money(result.true_savings, result.currency), _FONT, bold=True))
    parts.append(
        svg.text(172, bottom + 15, f"True savings ({currency_symbol(result.currency)})", _FONT, anchor="end")
    )
    return svg.document(_WIDTH, bottom + 20, "How far each uncertain input moves the savings", parts)


def _time_chart(title: str, lines: Sequence[_Line], least_span: float) -> str:
    left, top, bottom = 52, 26, 130
    values = pd.concat([line.values for line in lines])
    ticks, decimals = _ticks(values.min(), values.max(), least_span)
    times = lines[0].values.index
    x = _scale(times[0].timestamp(), times[-1].timestamp(), left, _WIDTH - 24)
    y = _scale(ticks[0], ticks[-1], bottom, top)
    parts = [
        svg.text(
            0, 13, title if len(title) <= 70 else f"{title[:60]}…{title[-5:]}", 13, anchor="start", bold=True
        )
    ]
    for tick in ticks:
        parts.append(f'<path d="M{left} {y(tick):.1f}H{_WIDTH - 24}" {_GRID}/>')
        parts.append(svg.text(left - 6, y(tick) + 4, format_number(tick, decimals), _FONT, anchor="end"))
    for time, label in _time_ticks(times):
        parts.append(f'<path d="M{x(time.timestamp()):.1f} {top}V{bottom + 4}" {_GRID}/>')
        parts.append(svg.text(x(time.timestamp()), bottom + 17, label, _FONT))
    for number, line in enumerate(lines):
        points = thin(line.values, _POINTS)
        key = _WIDTH - 105 * (len(lines) - number)
        path = _path(x(points.index.as_unit("s").asi8), y(points.to_numpy())) + f"M{key} 9h22"
        dashes = ' stroke-dasharray="5 2"' * line.dashed
        pen = f'fill="none" stroke="{line.colour}" stroke-width="1.4" stroke-linejoin="round"{dashes}'
        parts.append(f'<path d="{path}" {pen}/>')
        parts.append(svg.text(key + 27, 13, line.name, _FONT, anchor="start"))
    return svg.document(_WIDTH, bottom + 24, title, parts)


def _path(xs: np.ndarray, ys: np.ndarray) -> str:
    """The pen lifts over missing values."""
    known = np.isfinite(ys)
    continues = np.append(False, known[:-1])
    return "".join(
        f"{'L' if down else 'M'}{x:.1f} {y:.1f}"
        for x, y, down in zip(xs[known], ys[known], continues[known], strict=True)
    )


def _scale(low: float, high: float, start: float, end: float) -> Callable[[Any], Any]:
    return lambda value: start + (value - low) * ((end - start) / (high - low))


def _ticks(low: float, high: float, least_span: float) -> tuple[np.ndarray, int]:
    """Round values that enclose the range, and the decimals that they need."""
    padding = max(least_span - (high - low), 0) / 2
    low, high = low - padding, high + padding
    decade = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(factor * decade for factor in (1, 2, 5, 10, 20) if factor * decade * 5 >= high - low)
    ticks = np.arange(math.floor(low / step + 0.02), math.ceil(high / step - 0.02) + 1) * step
    return ticks, max(0, -math.floor(math.log10(step) + 1e-9))


def _time_ticks(times: pd.DatetimeIndex) -> list[tuple[pd.Timestamp, str]]:
    span = (times[-1] - times[0]) / pd.Timedelta(hours=1)
    hours = next((hours for hours in _TICK_HOURS if span <= 8 * hours), _TICK_HOURS[-1])
    first, last = times[[0, -1]].tz_localize(None)
    clock = pd.date_range(first.normalize(), last, freq=f"{hours}h")
    ticks = clock.tz_localize(times.tz, ambiguous="NaT", nonexistent="NaT").dropna()
    year = " %Y" * (span > 24 * 300)
    return [
        (tick, f"{tick:%H:%M}" if tick.hour else f"{tick.day} {tick.strftime('%b' + year)}")
        for tick in ticks[ticks >= times[0]]
    ]
