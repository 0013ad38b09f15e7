"""Convection and radiation at the faces of a surface, in W/m²K."""

from typing import Literal

from ..project.fabric import Zone

Face = Literal["wall", "floor", "ceiling"]

RADIATION = 5.1
"""4εσT³ at room temperature, with an emittance of 0.9."""
OUTSIDE = 12.5
"""Convection of 4 + 4v (ISO 6946) in a sheltered wind of 1 m/s, plus radiation of 4.5."""

INNER_DIFFERENCE_K = 1.5
OUTER_DIFFERENCE_K = 3.0
WINDOW_DIFFERENCE_K = 8.0
"""Typical gaps between a face and the room's air: between rooms, against the outside, and at glass."""

WALTON: dict[Face, tuple[float, float]] = {
    "wall": (1.31, 1.31),
    "floor": (0.76, 1.52),
    "ceiling": (1.52, 0.76),
}
"""c in Walton's natural convection, h = c·ΔT^⅓, for a face cooler than the air and for a warmer one.
Air lies still on a cool floor and overturns under a cool ceiling."""

HEATED_FLOOR = WALTON["floor"][1] * OUTER_DIFFERENCE_K ** (1 / 3)
"""Convection from a floor that gives about 20 W/m², and so is some 3 K warmer than the air."""


def convection(face: Face, difference_k: float, zone: Zone) -> float:
    """Heated air is warmer than its faces, and cooled air colder. With both or neither, take the mean."""
    cool_face, warm_face = WALTON[face]
    factor = (cool_face + warm_face) / 2 if zone.heats == zone.cools else WALTON[face][zone.cools]
    return factor * difference_k ** (1 / 3)
