"""What the plan and the 3-D view show of each imported zone. No result depends on it."""

from collections import defaultdict
from itertools import compress
from typing import Any

import numpy as np
import shapely

from ...project.fabric import MAX_CORNERS
from .model import Model
from .polygons import Polygon

MAX_SHOWN_CORNERS = 100_000
_GRID_M = 0.01
_SAME_STOREY_M = 1.5


def shells_of(model: Model) -> list[list[Polygon]]:
    """The polygons round each space, without those that have it on both sides."""
    return Model("", spaces=model.spaces, faces=[it for it in model.faces if it.beyond != it.space]).shells()


def footprint(shell: list[Polygon]) -> shapely.Geometry:
    """What lies under a zone. Without floors or ceilings, the hull of its walls."""
    flat = [face.in_plan() for face in shell if face.faces_down] or [
        face.in_plan() for face in shell if face.faces_up
    ]
    closed = (
        shapely.union_all(shapely.buffer(flat, _GRID_M, join_style="mitre")) if flat else shapely.Polygon()
    )
    outline = closed.buffer(-_GRID_M, join_style="mitre")
    if outline.area < 0.04:
        corners = shapely.multipoints([corner[:2] for face in shell for corner in face.corners])
        outline = corners.convex_hull
    if outline.area < 0.04:
        outline = outline.centroid.buffer(0.5, cap_style="square")
    return outline


def turn_walls_outwards(model: Model, footprints: list[shapely.Geometry]) -> None:
    """An outer wall whose corners run the wrong way would take the sun of the opposite side."""
    for face in model.faces:
        if face.kind == "wall" and face.beyond == "outdoors":
            (x, y, _), (east, north, _) = face.polygon.middle, face.polygon.normal
            steps = np.array([0.05, -0.05])
            ahead, behind = shapely.contains_xy(footprints[face.space], x + east * steps, y + north * steps)
            if ahead and not behind and abs(face.polygon.normal[2]) < 0.01:
                face.polygon = face.polygon.reversed()
                sentence = "Outer walls that faced into their own room are turned round: in {names}."
                model.account.assumed("walls_turned", sentence, model.spaces[face.space].name)


def shapes(model: Model, shells: list[list[Polygon]]) -> list[dict[str, Any]]:
    """Each zone's keys for display. The plan shows it on the level where most of its floor lies."""
    shells = _dummies_brought_near(model, shells)
    levels = [_main_level(shell) for shell in shells]
    plans = [
        footprint([it for it in shell if not it.faces_down or abs(it.bottom_m - level) < _SAME_STOREY_M])
        for shell, level in zip(shells, levels, strict=True)
    ]
    windows: list[list[Polygon]] = [[] for _ in shells]
    for face in model.faces:
        windows[face.space] += [it.polygon for it in face.openings if it.glazed and face.beyond == "outdoors"]
    tables = list(map(_shape, shells, plans, _storeys(model, levels, plans), windows))
    for key, what in (("windows_m", "windows"), ("faces_m", "sloped and stepped shapes")):
        shown = [polygon for table in tables for polygon in (*table["faces_m"], *table["windows_m"])]
        if sum(map(len, shown)) > MAX_SHOWN_CORNERS:
            tables = [table | {key: []} for table in tables]
            model.account.left_out(f"view_{key}", "From the 3-D view alone, its many {what}.", what=what)
    return tables


def _shape(shell: list[Polygon], plan: shapely.Geometry, storey: int, glass: list[Polygon]) -> dict[str, Any]:
    base = min(face.bottom_m for face in shell)
    height = max(face.top_m for face in shell) - base
    outline, *others = _outlines(plan)
    has_hole = shapely.get_num_interior_rings(shapely.get_parts(plan)).any()
    is_prism = not has_hole and all(_fits_prism(face, base, height) for face in shell)
    return {
        "storey": storey,
        "polygon_m": outline,
        "base_m": round(base, 2),
        "height_m": round(min(max(height, 0.05), 500), 2),
        "more_polygons_m": others[:500],
        "faces_m": [] if is_prism else _rounded(shell),
        "windows_m": _rounded(glass),
    }


def _main_level(shell: list[Polygon]) -> float:
    areas: dict[float, float] = defaultdict(float)
    for face in shell:
        areas[round(face.bottom_m, 1)] += face.area_m2 * face.faces_down
    return min(areas, key=lambda level: (-round(areas[level], 1), level))


def _dummies_brought_near(model: Model, shells: list[list[Polygon]]) -> list[list[Polygon]]:
    """Some models park tiny zones, for ducts, far away. There they would shrink the building to a speck."""
    middles = np.array([np.mean([face.middle for face in shell], axis=0) for shell in shells])
    real = np.array([(space.area_m2 or 0) >= 1 for space in model.spaces])
    corners = [it for shell in compress(shells, real) for face in shell for it in face.corners]
    if not corners:
        return shells
    low, high = np.min(corners, axis=0), np.max(corners, axis=0)
    far = ~real & (np.abs(middles - middles.clip(low, high)).max(axis=1) > 3)
    shells = list(shells)
    for count, number in enumerate(np.flatnonzero(far)):
        east, north = np.array([high[0] + 2, low[1] + 1 + 2 * count]) - middles[number, :2]
        moved = ([(x + east, y + north, z) for x, y, z in face.corners] for face in shells[number])
        shells[number] = list(map(Polygon, moved))
    return shells


def _fits_prism(face: Polygon, base: float, height: float) -> bool:
    level = base + height * face.faces_up
    return abs(face.normal[2]) < 0.01 or max(abs(corner[2] - level) for corner in face.corners) < 0.05


def _rounded(polygons: list[Polygon]) -> list[Any]:
    return [[[round(float(value), 2) + 0.0 for value in corner] for corner in it.corners] for it in polygons]


def _outlines(plan: shapely.Geometry) -> list[list[list[float]]]:
    """Its parts without their holes, the largest first."""
    rings = []
    for part in shapely.get_parts(plan):
        outline, tolerance = shapely.Polygon(part.exterior), _GRID_M
        while len((outline := outline.simplify(tolerance)).exterior.coords) > MAX_CORNERS:
            tolerance *= 2
        rings += [it for it in shapely.get_parts(shapely.set_precision(outline, _GRID_M)) if it.area > 0.02]
    rings = sorted(rings, key=lambda ring: -ring.area) or [plan.envelope.buffer(0.1, join_style="mitre")]
    return [
        (shapely.get_coordinates(ring.exterior)[:-1].round(2) + 0.0).tolist()[:MAX_CORNERS] for ring in rings
    ]


def _storeys(model: Model, bases: list[float], footprints: list[shapely.Geometry]) -> list[int]:
    """Close floor levels share a storey unless they cover each other. 0 is the first above ground."""
    levels = defaultdict(list)
    for number, base in enumerate(bases):
        levels[round(base, 1)].append(number)
    cores = shapely.buffer(footprints, -0.3, join_style="mitre")
    storeys, members, start, count = [0] * len(bases), list[int](), -np.inf, -1
    for level, zones in sorted(levels.items()):
        if (
            level - start > _SAME_STOREY_M
            or shapely.STRtree(cores[members]).query(cores[zones], "intersects").size
        ):
            members, start, count = [], level, count + 1
        members += zones
        for zone in zones:
            storeys[zone] = count
    exposed: dict[int, float] = defaultdict(float)
    for face in model.faces:
        if face.kind == "wall":
            exposed[storeys[face.space]] += face.polygon.area_m2 * {"outdoors": 1, "ground": -1}.get(
                str(face.beyond), 0
            )
    ground = min((storey for storey, area in exposed.items() if area > 0), default=0)
    return [min(max(storey - ground, -10), 200) for storey in storeys]
