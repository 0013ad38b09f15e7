"""The mean temperature of each zone's surfaces, which a sensor feels beside that of the air."""

import numpy as np

from ..building.network import Air
from ..building.surface_physics import network_with_faces
from ..conditions.hours import Hours
from ..conditions.steps import Conditions
from .balance import Balance, Drivers


def mean_radiant_c(
    conditions: Conditions, air_c: np.ndarray, heating_kw: np.ndarray, sun_kw: np.ndarray | None = None
) -> np.ndarray:
    """Weighted by area, on a building with "surfaces" physics. Arrays are by hour and zone.

    `heating_kw` warms the faces where there is an emitter, and `sun_kw` is any that the conditions lack.
    """
    project, hours = conditions.project, Hours.of(conditions)
    air = Air(float(conditions.outdoor_c.mean()), project.envelope.elevation_m)
    network, faces = network_with_faces(project, conditions.building, air)
    zones = network.zone_count
    balance = Balance(network, np.arange(len(network.capacitance)) < zones)
    area_m2 = np.zeros((zones, len(network.capacitance)))
    for face in faces:
        area_m2[face.zone, face.node] += face.area_m2
    total_m2 = area_m2.sum(axis=1)
    drivers = Drivers.of(conditions, hours, air_c, 0 * air_c)
    drivers = drivers if sun_kw is None else drivers.plus("radiant", sun_kw)
    modes = balance.modes(drivers, heating_kw @ network.emitter_shares[zones:].T @ balance.shapes)
    radiant_c = modes @ (area_m2[:, zones:] @ balance.shapes).T / np.maximum(total_m2, 1e-9)
    return np.where(total_m2 > 0, radiant_c, air_c)
