"""Static SVG plots that print sharply and need no script."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..figures import svg
from ..figures.style import thin
from ..messages.units import format_number

_WIDTH, _FONT = 720, 12
_GRID = 'stroke="#dfe3e8"'
_POINTS = 900
_TICK_HOURS = (1, 2, 3, 6, 12, 24, 48, 72, 168, 336, 672, 1344, 2184, 4368)


@dataclass(frozen=True)
class Line:
    name: str
    values: pd.Series
    colour: str
    dashed: bool = False
    """Tells the lines apart on a black-and-white printer."""


@dataclass(frozen=True)
class Bar:
    name: str
    low: float
    high: float
    colour: str
    whisker: tuple[float, float] | None = None
    label: str = ""


def bar_chart(title: str, axis: str, bars: Sequence[Bar], mark: tuple[float, str] | None = None) -> str:
    """Level bars on one axis that includes zero, with a dashed line and its label at `mark`."""
    ends = [0.0, *(end for bar in bars for end in (bar.low, bar.high, *(bar.whisker or ())))]
    ticks, decimals = _ticks(min(ends), max(ends), 0.01)
    x, row = _scale(ticks[0], ticks[-1], 200, _WIDTH - (80 if bars[0].label else 30)), 19
    top = 20 if mark else 2
    bottom, parts = top + 4 + row * len(bars), []
    for tick in ticks:
        stroke = _GRID if tick else 'stroke="currentColor"'
        parts.append(f'<path d="M{x(tick):.1f} {top}V{bottom}" {stroke}/>')
        parts.append(svg.text(x(tick), bottom + 15, format_number(tick, decimals), _FONT))
    for number, bar in enumerate(bars):
        y, reach = top + 4 + row * number, x(np.array([bar.low, bar.high]))
        width = max(np.ptp(reach), 1)
        parts.append(
            f'<rect x="{reach.min():.1f}" y="{y}" width="{width:.1f}" height="13" fill="{bar.colour}"/>'
        )
        parts.append(svg.text(190, y + 11, bar.name, _FONT, anchor="end"))
        if bar.whisker:
            left, right = map(x, bar.whisker)
            path = f"M{left:.1f} {y + 2}v9m0 -4.5H{right:.1f}m0 -4.5v9"
            parts.append(f'<path d="{path}" fill="none" stroke="currentColor" stroke-width="1.3"/>')
        parts.append(svg.text(_WIDTH, y + 11, bar.label, _FONT, anchor="end", bold=True))
    if mark:
        parts.append(
            f'<path d="M{x(mark[0]):.1f} {top - 4}V{bottom}" stroke="currentColor" stroke-dasharray="3 2"/>'
        )
        parts.append(svg.text(x(mark[0]), 12, mark[1], _FONT, bold=True))
    parts.append(svg.text(172, bottom + 15, axis, _FONT, anchor="end"))
    return svg.document(_WIDTH, bottom + 20, title, parts)


def time_chart(title: str, lines: Sequence[Line], least_span: float) -> str:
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
