"""Rooms traced to the inside faces of their walls, moved out to the walls' centre lines."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from ..checks import TOUCHING_M

Outline = Sequence[Sequence[float]]
_PARALLEL = np.cos(np.radians(5))
_GRID_M = 1e-4


def joined(outlines: Mapping[str, Outline], thickest_wall_m: float) -> dict[str, list[list[float]]]:
    """The new outlines of those rooms of one storey that face another across a wall. Outer walls stay."""
    rooms = shapely.orient_polygons([shapely.Polygon(outline) for outline in outlines.values()])
    rings = [shapely.get_coordinates(shapely.simplify(room, _GRID_M)) for room in rooms]
    owner = np.repeat(np.arange(len(rings)), [len(ring) - 1 for ring in rings])
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])
    moved = edges.copy()
    for wall in _walls(edges, owner, thickest_wall_m):
        moved[wall] = _on_centre_line(edges[wall])

    changed = {}
    for index, name in enumerate(outlines):
        own = owner == index
        if np.abs(moved[own] - edges[own]).max() > TOUCHING_M / 2:
            rooms[index] = _clear_of(_room(moved[own], 2 * thickest_wall_m), rooms[:index])
            changed[name] = shapely.get_coordinates(rooms[index].exterior)[:-1].round(4).tolist()
    return changed


def _directions(edges: np.ndarray) -> np.ndarray:
    spans = edges[:, 1] - edges[:, 0]
    return spans / np.hypot(*spans.T)[:, None]


def _cross(one: np.ndarray, other: np.ndarray) -> np.ndarray:
    return one[..., 0] * other[..., 1] - one[..., 1] * other[..., 0]


def _walls(edges: np.ndarray, owner: np.ndarray, thickest_m: float) -> list[list[int]]:
    """Groups of edges that are faces of one wall, where that wall has a gap."""
    lines, along = shapely.linestrings(edges), _directions(edges)
    one, other = shapely.STRtree(lines).query(lines, predicate="dwithin", distance=1.5 * thickest_m)
    offsets = edges[other] - edges[one, :1]
    reach = np.einsum("pej,pj->pe", offsets, along[one])
    alongside = np.minimum(reach[:, 0], shapely.length(lines[one])) - np.maximum(reach[:, 1], 0)
    nearest = shapely.get_coordinates(shapely.shortest_line(lines[one], lines[other])).reshape(-1, 2, 2)
    gap = _cross(nearest[:, 1] - nearest[:, 0], along[one])
    opposed = (owner[one] != owner[other]) & ((along[one] * along[other]).sum(axis=1) < -_PARALLEL)
    opposed &= (gap > -TOUCHING_M) & (gap <= thickest_m + _GRID_M)
    beside = opposed & (alongside > 10 * TOUCHING_M)
    facing, parted = one[beside], one[beside & (gap > TOUCHING_M)]
    # Faces that pass each other only at a crossing belong to one wall too, or the rooms would not meet there.
    linked = opposed & np.isin(one, facing) & np.isin(other, facing)
    wall_of = np.arange(len(edges))
    for first, second in zip(one[linked], other[linked], strict=True):
        wall_of[wall_of == wall_of[second]] = wall_of[first]
    return [np.flatnonzero(wall_of == wall).tolist() for wall in np.unique(wall_of[parted])]


def _on_centre_line(faces: np.ndarray) -> np.ndarray:
    """The faces of one wall, all on the line midway between its two sides."""
    lengths, directions = np.hypot(*(faces[:, 1] - faces[:, 0]).T), _directions(faces)
    along = directions[lengths.argmax()]
    side, across = directions @ along > 0, np.array([along[1], -along[0]])
    offsets = faces.mean(axis=1) @ across
    centre = np.mean([np.average(offsets[own], weights=lengths[own]) for own in (side, ~side)])
    return faces + (centre - faces @ across)[..., None] * across


def _room(edges: np.ndarray, farthest_m: float) -> shapely.Polygon:
    """Each edge runs on to meet the next, or steps across to it where they would meet far away."""
    corners, along = [], _directions(edges)
    for index, start in enumerate(edges[:, 0]):
        end, turn = edges[index - 1, 1], _cross(along[index - 1], along[index])
        run = _cross(start - end, along[index]) / turn if abs(turn) > 1e-6 else np.inf
        corners += [end + run * along[index - 1]] if abs(run) <= farthest_m else [end, start]
    return shapely.Polygon(corners)


def _clear_of(room: shapely.Polygon, others: np.ndarray) -> shapely.Polygon:
    """The room as one simple outline, without what `others` have taken."""
    room = shapely.make_valid(room, method="structure")
    taken = others[shapely.intersects(others, shapely.buffer(room, -TOUCHING_M / 4))]
    parts = shapely.get_parts(shapely.difference(room, shapely.union_all(taken)) if len(taken) else room)
    return shapely.simplify(max(parts, key=shapely.area), _GRID_M)
