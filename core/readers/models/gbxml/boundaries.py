"""What a surface's place says of it, where its label leaves that open or repeats another surface."""

import math
from collections import defaultdict

import shapely

from ..model import Face, Model
from ..outlines import footprint
from ..polygons import Polygon

_SAME_LEVEL_M = 0.3
_THICKEST_M = 0.5
"""Of a wall or floor between two spaces that are drawn to their inner faces."""


def without_repeats(model: Model, names: dict[int, str]) -> None:
    """`names` is by each face's `id`. A partition may be repeated from its other side."""
    alike: dict[tuple[frozenset[object], float], list[Face]] = defaultdict(list)
    kept = []
    for face in model.faces:
        group = alike[frozenset((face.space, face.beyond)), round(face.polygon.area_m2, 2)]
        reach = _THICKEST_M if isinstance(face.beyond, int) and face.beyond != face.space else 0.01
        first = next((other for other in group[-50:] if _coincide(face.polygon, other.polygon, reach)), None)
        if first is None:
            group.append(face)
            kept.append(face)
        else:
            first.openings = first.openings or face.openings
            sentence = "The surfaces {names} repeat others, and count once."
            model.account.assumed("repeated_surfaces", sentence, names[id(face)])
    model.faces = kept


def _coincide(one: Polygon, other: Polygon, reach_m: float) -> bool:
    """Whether each corner has one of the other's straight across from it."""
    if one.area_m2 < 0.01 or math.dist(one.middle, other.middle) > reach_m:
        return False
    shift = sum((a - b) * n for a, b, n in zip(other.middle, one.middle, one.normal, strict=True))
    moved = ([c + shift * n for c, n in zip(corner, one.normal, strict=True)] for corner in one.corners[:20])
    return all(any(math.dist(corner, theirs) < 0.01 for theirs in other.corners) for corner in moved)


class Places:
    """Where each space lies: its plan, and its lowest and highest points."""

    def __init__(self, model: Model) -> None:
        self._model = model
        shells = model.shells()
        self._plans = [footprint(shell) if shell else shapely.Polygon() for shell in shells]
        self._tree = shapely.STRtree(self._plans)
        self._spans = [
            (min(it.bottom_m for it in shell), max(it.top_m for it in shell)) if shell else (0.0, 0.0)
            for shell in shells
        ]
        self._lowest_m = min(face.polygon.bottom_m for face in model.faces)

    def settle_own_sides(self, face: Face) -> None:
        """A face with one space on both sides is within it, unless it is that space's floor, roof or edge."""
        (bottom, top), level = self._spans[face.space], face.polygon.middle[2]
        if face.kind == "wall":
            on_edge = sum(face.space in self._beside(face, way * 0.1) for way in (1, -1)) == 1
        else:
            on_edge = top - bottom > 2 * _SAME_LEVEL_M and not bottom + 0.05 < level < top - 0.05
            if on_edge:
                self._set_level(face)
        if on_edge:
            face.beyond = "nothing"
            if face.kind == "floor" and level < self._lowest_m + _SAME_LEVEL_M:
                self._put_outside(face)

    def settle_unlabelled(self, face: Face) -> None:
        """With no space beyond it, a face is an outer one. Otherwise it is left to be joined."""
        if face.kind != "wall":
            self._set_level(face)
        beyond = set().union(
            *(self._beside(face, way * reach) for way in (1, -1) for reach in (0.05, _THICKEST_M))
        )
        if not beyond - {face.space}:
            self._put_outside(face)

    def _set_level(self, face: Face) -> None:
        is_ceiling = face.polygon.middle[2] > sum(self._spans[face.space]) / 2
        face.kind, face.polygon = "ceiling" if is_ceiling else "floor", face.polygon.facing(up=is_ceiling)

    def _put_outside(self, face: Face) -> None:
        on_ground = face.kind == "floor" and face.polygon.bottom_m < max(self._lowest_m, 0) + _SAME_LEVEL_M
        # Below zero lies the ground, unless the whole model does.
        buried = face.polygon.top_m < 0.05 < max(top for _, top in self._spans)
        face.beyond = "ground" if on_ground or buried else "outdoors"
        face.needs_soil = face.beyond == "ground"
        sentence = (
            "Surfaces whose type does not say what lies beyond them face outdoors or the ground where no "
            "space does: in {names}. If the model is a part of a building, make them adiabatic."
        )
        self._model.account.assumed("outside_by_place", sentence, self._model.spaces[face.space].name)

    def _beside(self, face: Face, distance_m: float) -> set[int]:
        """The spaces that hold the point at that distance in front of the face."""
        x, y, z = face.polygon.middle
        if face.kind != "wall" and not (plan := face.polygon.in_plan()).is_empty:
            x, y = plan.representative_point().coords[0]
        x, y, z = (at + distance_m * way for at, way in zip((x, y, z), face.polygon.normal, strict=True))
        found = self._tree.query(shapely.Point(x, y), predicate="within")
        return {int(space) for space in found if self._spans[space][0] < z < self._spans[space][1]}
