"""Air that passes between zones through doors and openings."""

import math

from ..project.surfaces import Door

DISCHARGE_COEFFICIENT = 0.65
"""That of `IBPSA.Airflow.Multizone.DoorOpen` in the Modelica IBPSA library, whose flow equation this is."""
TYPICAL_DIFFERENCE_K = 1.5
"""The network is linear, so the flow is that at one difference: half of a usual setback."""
_GRAVITY_M_PER_S2 = 9.81
_ROOM_K = 294.0
_AIR_J_PER_M3K = 1.2 * 1005


def door_w_per_k(door: Door) -> float:
    """Warm air leaves by the upper half and cool air enters by the lower: V = Cd/3 · w·h · √(g·h·ΔT/T)."""
    speed = math.sqrt(_GRAVITY_M_PER_S2 * door.height_m * TYPICAL_DIFFERENCE_K / _ROOM_K)
    flow_m3_per_s = DISCHARGE_COEFFICIENT / 3 * door.width_m * door.height_m * speed
    return _AIR_J_PER_M3K * flow_m3_per_s * door.open_share
