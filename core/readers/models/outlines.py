"""What the plan and the 3-D view show of each imported zone. No result depends on it."""

from collections import defaultdict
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


def footprint(shell: list[Polygon], area_m2: float) -> shapely.Geometry:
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
        outline = outline.centroid.buffer(max(area_m2, 0.04) ** 0.5 / 2, cap_style="square")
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


def shapes(
    model: Model, shells: list[list[Polygon]], footprints: list[shapely.Geometry]
) -> list[dict[str, Any]]:
    """Each zone's keys for display."""
    bases = [min(face.bottom_m for face in shell) for shell in shells]
    windows: list[list[Polygon]] = [[] for _ in shells]
    for face in model.faces:
        if face.beyond == "outdoors":
            windows[face.space] += [it.polygon for it in face.openings if it.glazed]
    tables = []
    for shell, plan, base, storey, glass in zip(
        shells, footprints, bases, _storeys(model, bases, footprints), windows, strict=True
    ):
        height = max(face.top_m for face in shell) - base
        outline, *others = _outlines(plan)
        prism = not shapely.get_num_interior_rings(shapely.get_parts(plan)).any() and all(
            _fits_prism(face, base, height) for face in shell
        )
        tables.append(
            {
                "storey": storey,
                "polygon_m": outline,
                "base_m": round(base, 2),
                "height_m": round(min(max(height, 0.05), 500), 2),
                "more_polygons_m": others[:500],
                "faces_m": [] if prism else _rounded(shell),
                "windows_m": _rounded(glass),
            }
        )
    for key, what in (("windows_m", "windows"), ("faces_m", "sloped and stepped shapes")):
        if (
            sum(len(it) for table in tables for it in table["faces_m"] + table["windows_m"])
            > MAX_SHOWN_CORNERS
        ):
            tables = [table | {key: []} for table in tables]
            model.account.left_out(
                f"view_{key}", "From the 3-D view alone: {what}, as there are too many.", what=what
            )
    return tables


def _fits_prism(face: Polygon, base: float, height: float) -> bool:
    level = base + height * face.faces_up
    return abs(face.normal[2]) < 0.01 or max(abs(corner[2] - level) for corner in face.corners) < 0.05


def _rounded(polygons: list[Polygon]) -> list[Any]:
    return [[[round(value, 2) + 0.0 for value in corner] for corner in it.corners] for it in polygons]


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
