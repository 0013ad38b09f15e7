"""A simulation as frames on its own plan, for a browser to play."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..messages.units import Units
from ..simulation.results import Simulation
from .floor_plan import PlanLayout, named_plan
from .style import COOLING, HEATING, PERCEIVED, SUN, TRUE, Days, within
from .verdict import money

MAX_FRAMES = 720
_MAX_VALUES = 150_000
_SIZE = (640, 330)
_LEVELS = 1000
_FAINTEST = 0.02
"""A zone or a flow that never reaches this share of the strongest is not drawn."""
_TOUCHING_PX, _LEAST_REACH_PX, _MOST_REACH_PX = 1.5, 7, 34


def playback(result: Simulation, units: Units, days: Days = None) -> dict[str, Any]:
    """Values are in thousandths of the strongest. A frame is a step, or the mean of several."""
    project, names = result.project, result.project.zone_names
    warmer_k = (result.experiment.mean_temperature_c - result.baseline.mean_temperature_c).to_numpy()
    flows_kw, totals = result.extra_flows_kw(), result.cumulative_savings()
    zones, pairs = _noticeable(warmer_k), _noticeable(flows_kw)
    clock = pd.DatetimeIndex(result.outdoor_c.index).tz_convert(project.timezone)
    steps = within(pd.Series(np.arange(len(clock)), clock), days).to_numpy()
    most = min(MAX_FRAMES, _MAX_VALUES // max(len(zones) + len(pairs), 1))
    starts = np.arange(0, len(steps), -(-len(steps) // most))
    lengths = np.diff(starts, append=len(steps))

    def framed(values: np.ndarray) -> tuple[list[list[int]], float]:
        means = np.add.reduceat(values[steps], starts) / lengths[:, None]
        strongest = float(np.abs(means).max(initial=1e-9))
        return (_LEVELS * means.T / strongest).round().astype(int).tolist(), strongest

    (colours, most_k), (widths, most_kw) = framed(warmer_k[:, zones]), framed(flows_kw[:, pairs])
    layout, ends = PlanLayout(project, _SIZE), steps[starts] + lengths
    outlines = [shapely.Polygon(layout.outlines(zone)[0]).buffer(0) for zone in project.zones]

    def arrows(first: int, second: int) -> list[list[float]]:
        storeys = project.zones[first].storey, project.zones[second].storey
        if storeys[0] == storeys[1]:
            return [_across_wall(outlines[first], outlines[second])]
        shift = layout.origins[storeys[1]] - layout.origins[storeys[0]]
        return _through_floor(outlines[first], outlines[second], shift, rises=storeys[0] < storeys[1])

    # Small flows read better in watts.
    power, per_kw = units.thermal_power.label.removeprefix("k"), 1000 * units.thermal_power.scale
    degrees = units.temperature_difference
    return {
        "plan": named_plan(project, {}, units, _SIZE, outlined=project.controlled_names),
        "days": [
            f"Day {day + 1}, {time:%a} {time.day} {time:%b}" for day, time in _dated(clock, steps[starts])
        ],
        "times": [f"{time:%H:%M}" for time in clock[steps[starts]]],
        "zones": [{"name": names[zone], "values": row} for zone, row in zip(zones, colours, strict=True)],
        "flows": [
            {"ends": [names[a], names[b]], "lines": arrows(a, b), "values": row}
            for (a, b), row in zip(result.exchange.pairs[pairs], widths, strict=True)
        ],
        "savings": {
            kind: [money(amount, result.currency) for amount in totals[kind].to_numpy()[ends]]
            for kind in totals
        },
        "degrees": {"most": degrees.to_display(most_k), "unit": degrees.label},
        "power": {"most": per_kw * most_kw, "unit": power},
        "colours": {"warmer": HEATING, "cooler": COOLING, "perceived": PERCEIVED, "true": TRUE, "floor": SUN},
    }


def _dated(clock: pd.DatetimeIndex, steps: np.ndarray) -> list[tuple[int, pd.Timestamp]]:
    return [((time.date() - clock[0].date()).days, time) for time in clock[steps]]


def _noticeable(values: np.ndarray) -> np.ndarray:
    peaks = np.abs(values).max(axis=0)
    return np.flatnonzero(peaks > max(_FAINTEST * peaks.max(initial=0), 1e-6))


def _through_floor(
    first: shapely.Polygon, second: shapely.Polygon, shift: np.ndarray, rises: bool
) -> list[list[float]]:
    """Storeys are drawn apart by `shift`, so each zone gets an upright arrow where the two overlap."""
    overlap = first.intersection(shapely.transform(second, lambda points: points - shift))
    part = max(shapely.get_parts(overlap), key=shapely.area, default=None)
    if part is None or part.area < 1:
        places = [_middle(first), _middle(second)]
    else:
        centre, radius = _middle(part)
        places = [(centre, radius), (centre + shift, radius)]
    lines, way = [], -1 if rises else 1
    for (centre, radius), side in zip(places, (way, -way), strict=True):
        # Clear of the name and of the walls' arrows, and towards the ceiling or the floor that it crosses.
        x, y = centre + 0.55 * radius * np.array([1, side])
        reach = way * np.clip(0.35 * radius, _LEAST_REACH_PX, _MOST_REACH_PX)
        lines.append(np.round([x, y - reach, x, y + reach], 1).tolist())
    return lines


def _across_wall(first: shapely.Polygon, second: shapely.Polygon) -> list[float]:
    """From x, y to x, y: across the longest wall that they share, or else from one zone to the other."""
    (start, near), (end, far) = _middle(first), _middle(second)
    shared = shapely.line_merge(first.boundary.intersection(second.buffer(_TOUCHING_PX)))
    wall = max(shapely.get_parts(shared), key=shapely.length, default=None)
    if wall is None or wall.length < 4 * _TOUCHING_PX:
        # Below the zones' names.
        start, end = start + np.array([0, 0.5 * near]), end + np.array([0, 0.5 * far])
        return np.concatenate([start, end]).round(1).tolist()
    points = (wall.interpolate(share, normalized=True) for share in (0.45, 0.5, 0.55))
    before, middle, after = (shapely.get_coordinates(point)[0] for point in points)
    across = (after - before)[::-1] * (1, -1) / np.hypot(*(after - before))
    if first.contains(shapely.Point(middle + 2 * _TOUCHING_PX * across)):
        across = -across
    reach = np.clip(0.55 * min(near, far), _LEAST_REACH_PX, _MOST_REACH_PX)
    return np.concatenate([middle - reach * across, middle + reach * across]).round(1).tolist()


def _middle(outline: shapely.Polygon) -> tuple[np.ndarray, float]:
    """A point well inside, and its distance from the edge."""
    centre, edge = shapely.get_coordinates(shapely.maximum_inscribed_circle(outline, 1))
    radius = float(np.hypot(*(edge - centre)))
    if outline.contains(outline.centroid) and outline.boundary.distance(outline.centroid) > 0.85 * radius:
        centre = shapely.get_coordinates(outline.centroid)[0]
    return centre, radius
