"""The design airflow of a zone that states none, from a temperate climate's design days."""

import numpy as np

from ...building.surfaces import Building
from ...project.schedules import values_of
from ...project.schema import Project
from ..design_load import OVERSIZING, WINTER_K, losses_kw_per_k
from ..gains import share_taken

_SUMMER_K = 10.0
"""Outdoors against indoors, on the design day."""
_COOLING_SUPPLY_K, _HEATING_SUPPLY_K = 11.0, 19.0
"""Supply air against the room: 13 and 40 °C."""
_PEAK_SUN_W_PER_M2 = {0: 120.0, 90: 680.0, 180: 500.0}
"""Through clear glass on a clear summer's day, by the window's angle from the nearer pole."""
_SUN_AT_PEAK = 0.4
"""The rest is shaded, or stored until the peak has passed."""
_PULL_DOWN_W_PER_M2K, _WARMEST_MORNING_K = 5.0, 3.0
"""What a room's surfaces give back, per area of floor, when a night's setback ends."""


def sized_airflow(project: Project, building: Building) -> np.ndarray:
    """In kW/K of heat capacity flow, by zone."""
    losses = losses_kw_per_k(project, building)
    sun = np.zeros(len(project.zones))
    pole = 180 if project.site and project.site.latitude_deg < 0 else 0
    for surface in building.surfaces:
        for azimuth, _, share in surface.facing if surface.kind == "window" else ():
            angle = abs((azimuth - pole + 180) % 360 - 180)
            peak = np.interp(angle, list(_PEAK_SUN_W_PER_M2), list(_PEAK_SUN_W_PER_M2.values()))
            sun[surface.zone] += surface.area_m2 * share * share_taken(project, surface) * peak / 1000
    gains = np.array([max(values_of(zone.internal_gains_w_per_m2)) for zone in project.zones])
    setbacks_k = np.array([np.ptp(list(values_of(zone.cooling_setpoint_c or 0))) for zone in project.zones])
    morning = _PULL_DOWN_W_PER_M2K * setbacks_k.clip(max=_WARMEST_MORNING_K) * building.floor_m2 / 1000
    afternoon = _SUN_AT_PEAK * sun + _SUMMER_K * losses
    cooling = gains * building.floor_m2 / 1000 + np.maximum(morning, afternoon)
    return OVERSIZING * np.maximum(cooling / _COOLING_SUPPLY_K, WINTER_K * losses / _HEATING_SUPPLY_K)
