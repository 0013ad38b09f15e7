"""Joining storeys. Many models leave the floors between them adiabatic, which hides a pilot's error."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ...messages import Quantity
from .model import Face, Model

_THICKEST_FLOOR_M = 1.0
_TALLEST_STOREY_M = 8.0
_LEAST_M2 = 0.1


def join_floors(model: Model) -> None:
    """Each adiabatic floor meets the adiabatic ceilings under it.

    A storey with a multiplier stands for a stack. Its lowest copy meets the storey below, however far down
    that is drawn, and its other copies lie on the top of its own storey.
    """
    floors, ceilings = (
        [face for face in model.faces if face.beyond == "nothing" and face.kind == kind]
        for kind in ("floor", "ceiling")
    )
    plans = {id(face): face.polygon.in_plan() for face in floors + ceilings}
    free, joined_m2 = dict(plans), 0.0
    for stacked, _, floor, ceiling in sorted(
        _candidates(model, floors, ceilings, plans), key=lambda it: it[:2]
    ):
        counts = [model.spaces[face.space].multiplier for face in (floor, ceiling)]
        outlines = plans if stacked else free
        overlap = shapely.intersection(outlines[id(floor)], outlines[id(ceiling)])
        copies = counts[0] - 1 if stacked else min(counts)
        left = [
            face.share * face.polygon.area_m2 * count
            for face, count in zip((floor, ceiling), counts, strict=True)
        ]
        area = min(overlap.area, min(left) / copies)
        if area < _LEAST_M2:
            continue
        for face, count in zip((floor, ceiling), counts, strict=True):
            face.share -= area * copies / count / face.polygon.area_m2
            free[id(face)] = shapely.difference(free[id(face)], overlap)
        share, stated = area / floor.polygon.area_m2, copies if max(counts) > 1 else None
        model.joins.append(replace(floor, beyond=ceiling.space, openings=[], share=share, copies=stated))
        joined_m2 += area * copies
    if joined_m2:
        model.account.assumed(
            "floors_joined",
            "{area} of floor that the model left adiabatic is joined to the storey below: under {names}.",
            *(model.spaces[face.space].name for face in model.joins),
            area=Quantity(joined_m2, "area", ",.0f"),
        )


def _candidates(
    model: Model, floors: list[Face], ceilings: list[Face], plans: dict[int, shapely.Geometry]
) -> Iterator[tuple[bool, float, Face, Face]]:
    """Whether the two meet only within a stack, the height between them, the floor and the ceiling."""
    if not floors or not ceilings:
        return
    levels = [np.array([face.polygon.middle[2] for face in faces]) for faces in (floors, ceilings)]
    counts = [
        np.array([model.spaces[face.space].multiplier for face in faces]) for faces in (floors, ceilings)
    ]
    tree = shapely.STRtree([plans[id(face)] for face in ceilings])
    upper, lower = tree.query([plans[id(face)] for face in floors])
    gaps, most = levels[0][upper] - levels[1][lower], np.maximum(counts[0][upper], counts[1][lower])
    below = (gaps > -0.05) & (gaps <= _THICKEST_FLOOR_M + (most - 1) * _TALLEST_STOREY_M)
    stacked = (
        (gaps <= -0.05) & (gaps > -_TALLEST_STOREY_M) & (most > 1) & (counts[0][upper] == counts[1][lower])
    )
    for pair in np.flatnonzero(below | stacked):
        floor, ceiling = floors[upper[pair]], ceilings[lower[pair]]
        if floor.space != ceiling.space:
            yield bool(stacked[pair]), round(abs(gaps[pair]), 3), floor, ceiling
