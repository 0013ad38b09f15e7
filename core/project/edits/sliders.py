"""One number that stands for a whole schedule, so that a slider can move it and keep its shape."""

import math
from typing import Any

from ..schedules import Schedule, map_values, values_of
from ..schema import Project


def largest(schedule: Schedule) -> float:
    """The value furthest from zero."""
    return max(values_of(schedule), key=abs)


def scaled_to(schedule: Schedule, value: float) -> Schedule:
    """The schedule in the same proportions, with this as its `largest`."""
    if not (before := largest(schedule)):
        return value
    return map_values(schedule, lambda old: _tidy(old * value / before))


def price_range(project: Project) -> tuple[float, float] | None:
    """The lowest and highest electricity price. None where prices come from a file."""
    prices = project.tariff.price_per_kwh
    return None if prices is None else (min(values_of(prices)), max(values_of(prices)))


def peak_price_choices(lowest: float) -> tuple[float, float, float]:
    """The ends and step of a slider. It stays above `lowest`: a flat tariff would forget its peak hours."""
    size = max(abs(lowest), 0.05)
    step = 10.0 ** math.floor(math.log10(2 * size) - 1)
    return _tidy(lowest + step), _tidy(lowest + 4 * size), step


def with_peak_price(project: Project, peak: float) -> dict[str, Any]:
    """Changes that keep the lowest price, and stretch the others so that the highest is `peak`."""
    prices, ends = project.tariff.price_per_kwh, price_range(project)
    if prices is None or ends is None or ends[0] == ends[1]:
        return {}
    low, high = ends
    stretch = (peak - low) / (high - low)
    return {"tariff.price_per_kwh": map_values(prices, lambda old: _tidy(low + (old - low) * stretch))}


def _tidy(value: float) -> float:
    return float(f"{value:.10g}")
