"""The paper's model: one node for each zone, joined by U·A."""

import numpy as np

from ..project.schema import Project
from .network import AS_STATED, Network, Scaling, air_capacitance, air_links, infiltration, u_factors
from .surfaces import Building


def air_network(project: Project, building: Building, scaling: Scaling = AS_STATED) -> Network:
    zones = len(project.zones)
    between = np.zeros((zones, zones))
    outside = {"outdoors": infiltration(project, building, scaling), "ground": np.zeros(zones)}
    for surface, factor in zip(building.surfaces, u_factors(project, building, scaling), strict=True):
        conductance = surface.conductance_w_per_k * factor / 1000
        if isinstance(surface.beyond, int):
            between[surface.zone, surface.beyond] += conductance
        else:
            outside[surface.beyond][surface.zone] += conductance
    for first, second, conductance in air_links(project, scaling):
        between[first, second] += conductance
    # Every gain indoors heats the air; there is no outer face for the sun to warm.
    gain_shares = np.hstack([np.eye(zones), np.eye(zones), np.zeros((zones, 2 * zones))])
    capacity = air_capacitance(project, building, scaling)
    return Network(zones, capacity, between + between.T, outside["outdoors"], outside["ground"], gain_shares)
