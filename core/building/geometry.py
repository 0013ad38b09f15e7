"""Which walls, floors and roofs a set of polygons has. Lengths are in metres."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..project.checks import TOUCHING_M
from ..project.fabric import Zone

NEAR_MISS_M = 0.5
_SLIVER_M2 = 1e-6
Pair = tuple[int, int]


@dataclass(frozen=True)
class Geometry:
    """Zones are numbered in the project's order, and measured as one copy. Only drawn ones meet here."""

    floor_m2: np.ndarray
    base_m: np.ndarray
    height_m: np.ndarray
    roof_m2: np.ndarray
    unsupported_m2: np.ndarray
    """Floor with no zone under it."""
    shared_wall_m2: dict[Pair, float]
    shared_floor_m2: dict[Pair, float]
    """Keyed by the lower zone, then the upper."""
    facades: list[dict[float, float]]
    """For each zone, the outer wall's area over the zone's height, by azimuth (clockwise from the y axis)."""
    near_misses: list[Pair]
    """Zones that face each other across a gap too narrow to be outdoors."""
    over_a_gap: set[int]
    """Zones with an empty storey under them."""
    beside_imported: set[int]


def measure(zones: Sequence[Zone], storey_height_m: float = 3.0) -> Geometry:
    outlines = np.array([shapely.Polygon(zone.polygon_m) for zone in zones], dtype=object)
    height = np.array([zone.height_m or storey_height_m for zone in zones])
    near = shapely.STRtree(outlines).query(outlines, predicate="dwithin", distance=NEAR_MISS_M)
    storey, drawn = np.array([zone.storey for zone in zones]), np.array([zone.drawn for zone in zones])
    rise = storey[near[1]] - storey[near[0]]
    strays = near[0][drawn[near[0]] & ~drawn[near[1]] & (np.abs(rise) <= 1)]
    upwards = drawn[near].all(axis=0) & np.where(rise == 0, near[0] < near[1], rise > 0)
    pairs = near.T[upwards][np.lexsort(near[::-1, upwards])]
    stacked = _one_over_another(outlines, pairs, np.diff(storey[pairs]).ravel())
    base = _floor_levels(zones, height, stacked, storey_height_m)
    top = base + height

    roof = shapely.area(outlines).astype(float) * drawn
    unsupported = roof.copy()
    floors = {
        (lower, upper): area
        for (lower, upper), area in stacked.items()
        if storey[upper] - storey[lower] == 1 or top[lower] > base[upper] - TOUCHING_M
    }
    for (lower, upper), area in floors.items():
        roof[lower] -= area
        unsupported[upper] -= area
    roof[roof < _SLIVER_M2] = 0
    unsupported[unsupported < _SLIVER_M2] = 0

    edges = {index: _edges(outlines[index]) for index in np.flatnonzero(drawn).tolist()}
    exposed = {index: np.hypot(*(ends - starts).T) for index, (starts, ends) in edges.items()}
    walls, near_misses = {}, []
    common = top[pairs].min(axis=1) - base[pairs].max(axis=1)
    level = common >= TOUCHING_M
    for (first, second), alongside in zip(pairs[level].tolist(), common[level], strict=True):
        overlap, gap = _facing(edges[first], edges[second])
        touching = np.where(gap <= TOUCHING_M * 1.001, overlap, 0.0)
        if touching.sum() > TOUCHING_M:
            walls[first, second] = float(touching.sum() * alongside)
            exposed[first] -= touching.sum(axis=1) * alongside / height[first]
            exposed[second] -= touching.sum(axis=0) * alongside / height[second]
        if (overlap - touching)[gap <= NEAR_MISS_M].sum() > NEAR_MISS_M:
            near_misses.append((first, second))

    return Geometry(
        np.array([zone.floor_area_m2 or outline.area for zone, outline in zip(zones, outlines, strict=True)]),
        base,
        height,
        roof,
        unsupported,
        walls,
        floors,
        [_by_azimuth(edges[index], exposed[index]) if drawn[index] else {} for index in range(len(zones))],
        near_misses,
        _over_a_gap(storey, outlines, stacked, floors, unsupported),
        set(strays.tolist()),
    )


def _one_over_another(outlines: np.ndarray, pairs: np.ndarray, rise: np.ndarray) -> dict[Pair, float]:
    """The area in plan that a lower zone shares with an upper one, unless others lie fully between them."""

    def shared(chosen: np.ndarray) -> dict[Pair, float]:
        areas = shapely.area(shapely.intersection(*outlines[chosen.T])).tolist()
        return {
            (a, b): area for (a, b), area in zip(chosen.tolist(), areas, strict=True) if area > _SLIVER_M2
        }

    found = shared(pairs[rise == 1])
    uncovered = np.tile(shapely.area(outlines).astype(float), (2, 1))
    for pair, area in found.items():
        uncovered[[0, 1], pair] -= area
    return found | shared(pairs[(rise > 1) & (uncovered[[0, 1], pairs] > _SLIVER_M2).all(axis=1)])


def _floor_levels(
    zones: Sequence[Zone], height: np.ndarray, stacked: Iterable[Pair], storey_height_m: float
) -> np.ndarray:
    """A storey rests on the zones under it, so a tall zone with none above reaches into the next."""
    storey = np.array([zone.storey for zone in zones])
    under = defaultdict(list)
    for lower, upper in stacked:
        under[storey[upper]].append(lower)
    base = np.zeros(len(zones))
    level = (storey.min() - 1) * storey_height_m
    for number in range(storey.min(), storey.max() + 1):
        tops = [base[lower] + height[lower] for lower in under[number]]
        if number - 1 not in storey[under[number]]:
            tops.append(level + storey_height_m)
        base[storey == number] = level = max(tops)
    return np.array(
        [at if zone.base_m is None else zone.base_m for zone, at in zip(zones, base, strict=True)]
    )


def _over_a_gap(
    storey: np.ndarray,
    outlines: np.ndarray,
    stacked: Iterable[Pair],
    floors: Collection[Pair],
    unsupported: np.ndarray,
) -> set[int]:
    found = set()
    for upper in np.flatnonzero((unsupported > _SLIVER_M2) & (storey > storey.min())).tolist():
        lower = [pair[0] for pair in stacked if pair[1] == upper]
        carrying = shapely.union_all(outlines[[zone for zone in lower if (zone, upper) in floors]])
        beneath = shapely.union_all(outlines[lower]).intersection(outlines[upper]).difference(carrying)
        skipped = storey[upper] - 1 not in storey and carrying.is_empty
        if skipped or not beneath.buffer(-NEAR_MISS_M / 2).is_empty:
            found.add(upper)
    return found


Edges = tuple[np.ndarray, np.ndarray]


def _edges(outline: shapely.Polygon) -> Edges:
    """Start and end points, anticlockwise."""
    corners = shapely.get_coordinates(shapely.orient_polygons(outline))
    real = np.hypot(*np.diff(corners, axis=0).T) > 1e-9
    return corners[:-1][real], corners[1:][real]


def _facing(own: Edges, other: Edges) -> tuple[np.ndarray, np.ndarray]:
    """For each pair of edges that face each other, the length alongside and the widest gap along it."""
    origin = own[0][:, None]
    length = np.hypot(*(own[1] - own[0]).T)[:, None]
    along = (own[1] - own[0])[:, None] / length[..., None]
    across = along[..., ::-1] * [1, -1]
    # Two anticlockwise outlines run along a shared wall in opposite directions.
    far, near = (((points - origin) * along).sum(axis=2) for points in other)
    far_gap, near_gap = (((points - origin) * across).sum(axis=2) for points in other)
    begin, end = np.maximum(near, 0), np.minimum(far, length)
    slope = (far_gap - near_gap) / np.maximum(far - near, 1e-12)
    gap = np.maximum(*(np.abs(near_gap + slope * (position - near)) for position in (begin, end)))
    return np.where((end > begin) & (np.abs(slope) < 0.2), end - begin, 0.0), gap


def _by_azimuth(edges: Edges, exposed: np.ndarray) -> dict[float, float]:
    east, north = (edges[1] - edges[0]).T
    facade: dict[float, float] = defaultdict(float)
    for azimuth, length in zip(np.degrees(np.arctan2(north, -east)), exposed, strict=True):
        if length > TOUCHING_M:
            facade[float(round(azimuth) % 360)] += float(length)
    return dict(facade)
