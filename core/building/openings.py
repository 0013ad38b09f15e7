"""Air that passes between zones through doors and openings."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from ..messages import Notice, Quantity, listed
from ..project.schema import Project
from ..project.surfaces import Door

if TYPE_CHECKING:
    from .surfaces import Surface

DISCHARGE_COEFFICIENT = 0.65
"""That of `IBPSA.Airflow.Multizone.DoorOpen` in the Modelica IBPSA library, whose flow equation this is."""
TYPICAL_DIFFERENCE_K = 1.5
"""The network is linear, so the flow is that at one difference: half of a usual setback."""
_GRAVITY_M_PER_S2 = 9.81
_SAME_M = 0.005
_ROOM_K = 294.0
_AIR_J_PER_M3K = 1.2 * 1005


def door_w_per_k(door: Door) -> float:
    """Warm air leaves by the upper half and cool air enters by the lower: V = Cd/3 · w·h · √(g·h·ΔT/T)."""
    speed = math.sqrt(_GRAVITY_M_PER_S2 * door.height_m * TYPICAL_DIFFERENCE_K / _ROOM_K)
    flow_m3_per_s = DISCHARGE_COEFFICIENT / 3 * door.width_m * door.height_m * speed
    return _AIR_J_PER_M3K * flow_m3_per_s * door.open_share


def doors_in_walls(project: Project, surfaces: Iterable[Surface], height_m: np.ndarray) -> list[Door]:
    """Each door, no wider than the wall between its zones allows. Without such a wall or floor it is shut."""
    index = {name: number for number, name in enumerate(project.zone_names)}
    room_m: dict[frozenset[int], float] = defaultdict(float)
    for surface in surfaces if project.doors else ():
        if surface.neighbour is not None and surface.area_m2 > 0:
            sides = surface.zone, surface.neighbour
            copies = max(project.zones[side].multiplier for side in sides)
            # An opening in a floor, such as a stairwell, has no wall to be measured against.
            is_wall = surface.kind == "interior_wall"
            room_m[frozenset(sides)] += (
                surface.area_m2 / copies / height_m[list(sides)].min() if is_wall else math.inf
            )
    fitting = []
    for door in project.doors:
        pair = frozenset(index[name] for name in door.zones)
        width_m = min(door.width_m, room_m[pair])
        room_m[pair] -= width_m
        fitting.append(
            door if width_m > door.width_m - _SAME_M else door.model_copy(update={"width_m": width_m})
        )
    return fitting


def door_notices(stated: Iterable[Door], fitting: Iterable[Door]) -> Iterator[Notice]:
    for door, fits in zip(stated, fitting, strict=True):
        if not fits.width_m:
            sentence = (
                "The door between {zones} has no wall to be in, so it passes no heat. Move the rooms "
                "together, remove the door, or state a link instead."
            )
            yield Notice("door_without_wall", sentence, zones=listed(door.zones))
        elif fits is not door:
            sentence = (
                "The door between {zones} is wider than its wall, so only {width} of it counts. Narrow it."
            )
            yield Notice(
                "door_without_wall",
                sentence,
                zones=listed(door.zones),
                width=Quantity(fits.width_m, "length"),
            )
