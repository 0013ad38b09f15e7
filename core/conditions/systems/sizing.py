"""The design airflow of a zone that states none, from a temperate climate's design days."""

from dataclasses import replace

import numpy as np

from ...building.network import AIR_KWH_PER_M3K
from ...building.surfaces import Building
from ...project.schedules import values_of
from ...project.schema import Project
from ..gains import share_taken

_SUMMER_K, _WINTER_K = 10.0, 39.0
"""Outdoors against indoors, on the design days."""
_COOLING_SUPPLY_K, _HEATING_SUPPLY_K = 11.0, 19.0
"""Supply air against the room: 13 and 40 °C."""
_PEAK_SUN_W_PER_M2 = {0: 120.0, 90: 680.0, 180: 500.0}
"""Through clear glass on a clear summer's day, by the window's angle from the nearer pole."""
_SUN_AT_PEAK = 0.4
"""The rest is shaded, or stored until the peak has passed."""
_PULL_DOWN_W_PER_M2K, _WARMEST_MORNING_K = 5.0, 3.0
"""What a room's surfaces give back, per area of floor, when a night's setback ends."""
_OVERSIZING = 1.15


def sized_airflow(project: Project, building: Building) -> np.ndarray:
    """In kW/K of heat capacity flow, by zone."""
    leakiest = np.array([max(values_of(zone.air_changes_factor)) for zone in project.zones])
    losses = leakage(project, replace(building, air_changes_factor=leakiest))
    sun = np.zeros(len(project.zones))
    pole = 180 if project.site and project.site.latitude_deg < 0 else 0
    for surface in building.surfaces:
        if surface.beyond == "outdoors":
            losses[surface.zone] += surface.conductance_w_per_k / 1000
        for azimuth, _, share in surface.facing if surface.kind == "window" else ():
            angle = abs((azimuth - pole + 180) % 360 - 180)
            peak = np.interp(angle, list(_PEAK_SUN_W_PER_M2), list(_PEAK_SUN_W_PER_M2.values()))
            sun[surface.zone] += surface.area_m2 * share * share_taken(project, surface) * peak / 1000
    losses += _through_buffers(project, building, losses)
    gains = np.array([max(values_of(zone.internal_gains_w_per_m2)) for zone in project.zones])
    setbacks_k = np.array([np.ptp(list(values_of(zone.cooling_setpoint_c or 0))) for zone in project.zones])
    morning = _PULL_DOWN_W_PER_M2K * setbacks_k.clip(max=_WARMEST_MORNING_K) * building.floor_m2 / 1000
    afternoon = _SUN_AT_PEAK * sun + _SUMMER_K * losses
    cooling = gains * building.floor_m2 / 1000 + np.maximum(morning, afternoon)
    return _OVERSIZING * np.maximum(cooling / _COOLING_SUPPLY_K, _WINTER_K * losses / _HEATING_SUPPLY_K)


def _through_buffers(project: Project, building: Building, losses: np.ndarray) -> np.ndarray:
    """Each zone's conductance to outdoors by way of the attics, plenums and garages beside it."""
    shared = np.zeros((len(losses), len(losses)))
    for surface in building.surfaces:
        if surface.neighbour is not None:
            shared[surface.zone, surface.neighbour] += surface.conductance_w_per_k / 1000
    equipped = np.array([zone.equipped for zone in project.zones])
    to_buffers = (shared + shared.T) * np.outer(equipped, ~equipped)
    return to_buffers @ (losses / np.maximum(losses + to_buffers.sum(axis=0), 1e-9))


def leakage(project: Project, building: Building, least_changes_per_hour: float = 0.0) -> np.ndarray:
    changes = np.array([zone.air_changes_per_hour for zone in project.zones]) * building.air_changes_factor
    return np.maximum(changes, least_changes_per_hour) * building.volume_m3 * AIR_KWH_PER_M3K
