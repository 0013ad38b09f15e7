"""Each zone as polygons in space, for a 3-D view."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
import shapely

from ..project.checks import TOUCHING_M
from ..project.fabric import Zone
from ..project.schema import Project
from .drawing import wall_facing
from .geometry import measure

Kind = Literal["wall", "floor", "roof", "window"]


class Face(NamedTuple):
    """Seen from outside its zone, the corners run anticlockwise. It may be concave."""

    zone: int
    kind: Kind
    corners_m: np.ndarray


def faces_of(project: Project) -> list[Face]:
    """A drawn zone is a prism, whatever its roof's slope, with a band of window along each outer wall."""
    if not project.zones:
        return []
    geometry, faces = measure(project.zones, project.envelope.storey_height_m), []
    for index, zone in enumerate(project.zones):
        base, height = geometry.base_m[index], geometry.height_m[index]
        shell = [np.array(corners) for corners in zone.faces_m] or [
            face
            for outline in (zone.polygon_m, *zone.more_polygons_m)
            for face in _prism(outline, base, height)
        ]
        faces += [Face(index, _kind(corners), corners) for corners in shell]
        windows = _bands(project, zone, base, height) if zone.drawn else map(np.array, zone.windows_m)
        faces += [Face(index, "window", corners) for corners in windows]
    return faces


def _ring(outline: Sequence[tuple[float, float]]) -> np.ndarray:
    return shapely.get_coordinates(shapely.orient_polygons(shapely.Polygon(outline)))


def _upright(start: np.ndarray, end: np.ndarray, bottom: float, top: float) -> np.ndarray:
    return np.array([[*start, bottom], [*end, bottom], [*end, top], [*start, top]])


def _prism(outline: Sequence[tuple[float, float]], base: float, height: float) -> Iterator[np.ndarray]:
    ring = _ring(outline)
    yield np.column_stack([ring[:0:-1], np.full(len(ring) - 1, base)])
    yield np.column_stack([ring[:-1], np.full(len(ring) - 1, base + height)])
    yield from (_upright(start, end, base, base + height) for start, end in pairwise(ring))


def _kind(corners: np.ndarray) -> Kind:
    around = corners - corners[0]
    normal = np.cross(around[:-1], around[1:]).sum(axis=0)
    if abs(normal[2]) <= 0.5 * np.linalg.norm(normal):
        return "wall"
    return "roof" if normal[2] > 0 else "floor"


def _bands(project: Project, zone: Zone, base: float, height: float) -> Iterator[np.ndarray]:
    if not zone.window_to_wall and not zone.facades:
        return
    own = shapely.Polygon(zone.polygon_m).buffer(2 * TOUCHING_M)
    others = np.array(
        [shapely.Polygon(it.polygon_m) for it in project.zones if it.storey == zone.storey and it is not zone]
    )
    covered = shapely.union_all(shapely.buffer(others[shapely.intersects(others, own)], 1.5 * TOUCHING_M))
    for start, end in pairwise(_ring(zone.polygon_m)):
        east, north = end - start
        _, glazed, _ = wall_facing(zone, float(np.degrees(np.arctan2(north, -east))))
        for part in shapely.get_parts(shapely.LineString([start, end]).difference(covered)) if glazed else ():
            if part.length > 10 * TOUCHING_M:
                first, last = shapely.get_coordinates(part)[[0, -1]]
                yield _upright(
                    first, last, base + height * (1 - glazed) / 2, base + height * (1 + glazed) / 2
                )
