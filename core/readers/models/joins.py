"""Many models leave floors between storeys adiabatic, and some partitions. That hides a pilot's error."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ...messages import Quantity
from .model import Face, FaceKind, Model

_THICKEST_FLOOR_M = 1.0
_THICKEST_WALL_M = 0.5
_TALLEST_STOREY_M = 8.0
_LEAST_M2 = 0.1


def join_adiabatic(model: Model) -> None:
    """Adiabatic faces that lie against each other become shared ones, with the construction of the first."""
    floors, ceilings, walls = (_adiabatic(model, kind) for kind in ("floor", "ceiling", "wall"))
    _join_floors(model, floors, ceilings)
    for near, far, area in _facing_walls(walls):
        _join(model, near, far, area, min(_copies(model, near), _copies(model, far)))
    for id, kind, sentence in (
        ("floors_joined", "floor", "{area} of adiabatic floor is joined to the storey below: under {names}."),
        ("walls_joined", "wall", "{area} of adiabatic wall is joined to the zone beyond: in {names}."),
    ):
        if joins := [face for face in model.joins if face.kind == kind]:
            area = sum(face.share * face.polygon.area_m2 * (face.copies or 1) for face in joins)
            names = (model.spaces[face.space].name for face in joins)
            model.account.assumed(id, sentence, *names, area=Quantity(area, "area", ",.0f"))


def _adiabatic(model: Model, kind: FaceKind) -> list[Face]:
    faces = (face for face in model.faces if face.beyond == "nothing" and face.kind == kind)
    return [face for face in faces if kind != "wall" or abs(face.polygon.normal[2]) < 0.5]


def _copies(model: Model, face: Face) -> int:
    return model.spaces[face.space].multiplier


def _join(model: Model, near: Face, far: Face, area_m2: float, copies: int) -> None:
    whole = [face.polygon.area_m2 * _copies(model, face) for face in (near, far)]
    area_m2 = min(area_m2, near.share * whole[0] / copies, far.share * whole[1] / copies)
    if area_m2 >= _LEAST_M2:
        near.share -= area_m2 * copies / whole[0]
        far.share -= area_m2 * copies / whole[1]
        stated = copies if max(_copies(model, near), _copies(model, far)) > 1 else None
        share = area_m2 / near.polygon.area_m2
        model.joins.append(replace(near, beyond=far.space, openings=[], share=share, copies=stated))


def _join_floors(model: Model, floors: list[Face], ceilings: list[Face]) -> None:
    """A storey with a multiplier stands for a stack.

    Its lowest copy meets the storey below, however far down that is drawn. The others lie on its own top.
    """
    if not floors or not ceilings:
        return
    plans = [np.array([face.polygon.in_plan() for face in faces]) for faces in (floors, ceilings)]
    upper, lower = shapely.STRtree(plans[1]).query(plans[0])
    gaps = _levels(floors)[upper] - _levels(ceilings)[lower]
    above, under = (
        np.array([_copies(model, face) for face in faces])[chosen]
        for faces, chosen in ((floors, upper), (ceilings, lower))
    )
    reach = _THICKEST_FLOOR_M + (np.maximum(above, under) - 1) * _TALLEST_STOREY_M
    resting = (gaps > -0.05) & (gaps <= reach)
    stacked = (gaps <= -0.05) & (gaps > -_TALLEST_STOREY_M) & (above > 1) & (above == under)
    for chosen, copies in ((resting, np.minimum(above, under)), (stacked, above - 1)):
        free_floors, free_ceilings = (outlines.copy() for outlines in plans)
        # The nearest first, and what it covers is hidden from those further off.
        for pair in sorted(np.flatnonzero(chosen), key=lambda pair: round(abs(gaps[pair]), 3)):
            floor, ceiling = upper[pair], lower[pair]
            overlap = shapely.intersection(free_floors[floor], free_ceilings[ceiling])
            if overlap.area >= _LEAST_M2 and floors[floor].space != ceilings[ceiling].space:
                _join(model, floors[floor], ceilings[ceiling], overlap.area, int(copies[pair]))
                free_floors[floor] -= overlap
                free_ceilings[ceiling] -= overlap


def _levels(faces: list[Face]) -> np.ndarray:
    return np.array([face.polygon.middle[2] for face in faces])


def _facing_walls(walls: list[Face]) -> Iterator[tuple[Face, Face, float]]:
    """Each two that face each other across no more than a wall's thickness, and the area that they share."""
    if not walls:
        return
    corners = [np.array(face.polygon.corners) for face in walls]
    low, high = (np.array([bound(it, axis=0) for it in corners]) for bound in (np.min, np.max))
    boxes = shapely.box(*(low[:, :2] - _THICKEST_WALL_M / 2).T, *(high[:, :2] + _THICKEST_WALL_M / 2).T)
    one, other = shapely.STRtree(boxes).query(boxes)
    normals = np.array([face.polygon.normal for face in walls])
    opposed = (normals[one] * normals[other]).sum(axis=1) < -math.cos(math.radians(1))
    level = np.minimum(high[one, 2], high[other, 2]) > np.maximum(low[one, 2], low[other, 2])
    for near, far in sorted(np.column_stack([one, other])[opposed & level & (one < other)].tolist()):
        gap = (corners[far].mean(axis=0) - corners[near][0]) @ normals[near]
        if walls[near].space != walls[far].space and -0.05 < gap <= _THICKEST_WALL_M:
            along = np.cross((0, 0, 1), normals[near])
            axes = np.column_stack([along, np.cross(normals[near], along)]) / np.linalg.norm(along)
            flat = shapely.make_valid([shapely.Polygon(corners[side] @ axes) for side in (near, far)])
            yield walls[near], walls[far], shapely.intersection(*flat).area
