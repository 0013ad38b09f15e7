"""Flat polygons in space. Seen from the side that it faces, a polygon's corners run anticlockwise."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Self

import shapely

Point = tuple[float, float, float]
FARTHEST_M = 1e7
_LEVEL = 0.5
"""A polygon whose normal rises more than this, or falls more, is a ceiling or floor and not a wall."""


class Polygon:
    __slots__ = ("area_m2", "corners", "normal")

    def __init__(self, corners: Iterable[Point]) -> None:
        self.corners = tuple(corners)
        # Newell's sum, from the first corner so that survey coordinates lose no digits.
        x0, y0, z0 = self.corners[0]
        x = y = z = ax = ay = az = 0.0
        for corner in self.corners[1:]:
            bx, by, bz = corner[0] - x0, corner[1] - y0, corner[2] - z0
            x, y, z = x + ay * bz - az * by, y + az * bx - ax * bz, z + ax * by - ay * bx
            ax, ay, az = bx, by, bz
        length = math.hypot(x, y, z)
        self.area_m2 = length / 2
        self.normal = (x / length, y / length, z / length) if length else (0.0, 0.0, 1.0)

    @classmethod
    def rectangle(
        cls, start: Point, azimuth_deg: float, tilt_deg: float, width: float, height: float
    ) -> Self:
        """From its lower left corner, as seen from the side that it faces."""
        east, north = math.sin(math.radians(azimuth_deg)), math.cos(math.radians(azimuth_deg))
        flat, steep = math.cos(math.radians(tilt_deg)), math.sin(math.radians(tilt_deg))
        x, y, z = start
        return cls(
            (x - north * right - east * flat * up, y + east * right - north * flat * up, z + steep * up)
            for right, up in ((0, 0), (width, 0), (width, height), (0, height))
        )

    def inset(self, right: float, up: float, width: float, height: float) -> "Polygon":
        """A rectangle in its plane, placed from its lower left corner."""
        way = self.azimuth_deg, self.tilt_deg
        _, across, _, upwards = Polygon.rectangle((0, 0, 0), *way, 1, 1).corners
        corner = min(self.corners, key=lambda point: _dot(point, across) + _dot(point, upwards))
        start = Polygon.rectangle(corner, *way, right, up).corners[2]
        return Polygon.rectangle(start, *way, width, height)

    def reversed(self) -> "Polygon":
        return Polygon(self.corners[::-1])

    def facing(self, up: bool) -> "Polygon":
        """Itself or its reverse, for a roof or floor whose corners may run the wrong way."""
        return self.reversed() if self.normal[2] * (1 if up else -1) < -1e-6 else self

    @property
    def faces_up(self) -> bool:
        return self.normal[2] > _LEVEL

    @property
    def faces_down(self) -> bool:
        return self.normal[2] < -_LEVEL

    @property
    def azimuth_deg(self) -> float:
        return math.degrees(math.atan2(self.normal[0], self.normal[1])) % 360

    @property
    def tilt_deg(self) -> float:
        return math.degrees(math.acos(max(-1.0, min(1.0, self.normal[2]))))

    @property
    def middle(self) -> Point:
        x, y, z = (sum(axis) / len(self.corners) for axis in zip(*self.corners, strict=True))
        return x, y, z

    @property
    def bottom_m(self) -> float:
        return min(corner[2] for corner in self.corners)

    @property
    def top_m(self) -> float:
        return max(corner[2] for corner in self.corners)

    def in_plan(self) -> shapely.Geometry:
        outline = shapely.polygons([corner[:2] for corner in self.corners])
        return outline if outline.is_valid else shapely.make_valid(outline, method="structure")


def enclosed_m3(shell: list[Polygon]) -> float | None:
    """Between floors and ceilings, so a gap in a wall does no harm. None if their plans differ in area."""
    base = min((face.bottom_m for face in shell), default=0.0)
    plan_m2 = uncovered_m2 = volume = 0.0
    for face in shell:
        x, y, z = face.corners[0]
        for (ax, ay, az), (bx, by, bz) in pairwise(face.corners[1:]):
            shadow = ((ax - x) * (by - y) - (ay - y) * (bx - x)) / 2
            plan_m2, uncovered_m2 = plan_m2 + abs(shadow), uncovered_m2 + shadow
            volume += shadow * ((z + az + bz) / 3 - base)
    return volume if volume > 0 and abs(uncovered_m2) < 0.01 * plan_m2 else None


def _dot(first: Point, second: Point) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]
