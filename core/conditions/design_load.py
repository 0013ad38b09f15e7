"""What a zone loses on a cold design day, for equipment whose size is not stated."""

from dataclasses import replace

import numpy as np

from ..building.network import AIR_KWH_PER_M3K
from ..building.surfaces import Building
from ..project.schedules import values_of
from ..project.schema import Project

WINTER_K = 39.0
"""Indoors against outdoors, on a temperate climate's design day."""
OVERSIZING = 1.15
_ROOM_C = 21.0
_REHEAT_W_PER_M2 = 20.0
"""For recovering from a setback. It also gives a room with no outer surface an emitter."""


def design_heating_kw(project: Project, building: Building, coldest_c: float) -> np.ndarray:
    """By zone. `coldest_c` takes the design day's place where the weather is colder still."""
    l_per_s = np.array([max(values_of(zone.ventilation_l_per_s)) * zone.multiplier for zone in project.zones])
    to_outdoors = losses_kw_per_k(project, building) + 3.6 * l_per_s * AIR_KWH_PER_M3K
    to_ground = np.zeros(len(project.zones))
    for surface in building.surfaces:
        if surface.beyond == "ground":
            to_ground[surface.zone] += surface.conductance_w_per_k / 1000
    steady_kw = to_outdoors * max(WINTER_K, _ROOM_C - coldest_c)
    steady_kw += to_ground * max(_ROOM_C - project.envelope.ground_temperature_c, 0)
    return OVERSIZING * steady_kw + _REHEAT_W_PER_M2 * building.floor_m2 / 1000


def losses_kw_per_k(project: Project, building: Building) -> np.ndarray:
    """Each zone's conductance to outdoor air, when it leaks the most."""
    leakiest = np.array([max(values_of(zone.air_changes_factor)) for zone in project.zones])
    losses = leakage(project, replace(building, air_changes_factor=leakiest))
    for surface in building.surfaces:
        if surface.beyond == "outdoors":
            losses[surface.zone] += surface.conductance_w_per_k / 1000
    return losses + _through_buffers(project, building, losses)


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
