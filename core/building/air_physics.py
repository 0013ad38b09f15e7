"""The paper's model: one node for each zone, joined by U·A. An emitter that lags adds a node of its own."""

from collections import defaultdict

import numpy as np

from ..hvac.emitters import emitter_of
from ..hvac.emitters.emitter import BODY_W_PER_M2K
from ..project.schema import Project
from .constructions import INSIDE_FILM, bare_screed
from .network import AS_STATED, Network, Scaling, air_capacitance, air_links, infiltration, u_factors
from .surfaces import Building

_MOST_ABOVE_SCREED = 0.9
"""Of a heated floor's resistance, where its U-value leaves no room for a screed."""


def air_network(project: Project, building: Building, scaling: Scaling = AS_STATED) -> Network:
    zones, emitters = len(project.zones), [emitter_of(zone) for zone in project.zones]
    surfaces = building.surfaces + building.masses
    size = zones + sum(bool(it.screed_m and it.area_m2) for it in surfaces)
    size += sum(emitter.lag_minutes > 0 for emitter in emitters)
    spare_nodes = iter(range(zones, size))
    capacity, to_outdoors, to_ground = np.zeros((3, size))
    capacity[:zones] = air_capacitance(project, building, scaling)
    to_outdoors[:zones] = infiltration(project, building, scaling)
    between, heated_m2 = np.zeros((size, size)), defaultdict[int, dict[int, float]](dict)

    factors = u_factors(project, building, scaling) + [0.0] * len(building.masses)
    for surface, factor in zip(surfaces, factors, strict=True):
        node, conductance = surface.zone, surface.conductance_w_per_k * factor / 1000
        if surface.screed_m and surface.area_m2:
            # The screed divides the floor's resistance in two, which keeps its U-value.
            node, screed = next(spare_nodes), bare_screed(surface.screed_m)
            mass = scaling.mass * project.factors.on_mass(surface.kind)
            capacity[node] = sum(part.capacity for part in screed) * mass * surface.area_m2 / 3.6e6
            upwards = surface.area_m2 / (INSIDE_FILM + sum(part.resistance for part in screed)) / 1000
            between[surface.zone, node] = upwards = max(upwards, conductance / _MOST_ABOVE_SCREED)
            conductance *= upwards / (upwards - conductance)
            heated_m2[surface.zone][node] = surface.area_m2
        if isinstance(surface.beyond, int):
            between[node, surface.beyond] += conductance
        else:
            (to_ground if surface.beyond == "ground" else to_outdoors)[node] += conductance
    for first, second, conductance in air_links(project, building, scaling):
        between[first, second] += conductance

    emitter_shares = np.zeros((size, zones))
    for zone, emitter in enumerate(emitters):
        targets = heated_m2.get(zone, {zone: 1.0})
        nodes, shares = list(targets), np.array(list(targets.values())) / sum(targets.values())
        if emitter.lag_minutes:
            body, floor_m2 = next(spare_nodes), building.floor_m2[zone]
            capacity[body] = emitter.body_kwh_per_k(floor_m2)
            between[body, nodes] = shares * BODY_W_PER_M2K * floor_m2 / 1000
            emitter_shares[body, zone] = 1.0
        else:
            emitter_shares[nodes, zone] = shares
    # Every gain indoors heats the air; there is no outer face for the sun to warm.
    gain_shares = np.hstack([np.eye(size, zones), np.eye(size, zones), np.zeros((size, 2 * zones))])
    return Network(zones, capacity, between + between.T, to_outdoors, to_ground, gain_shares, emitter_shares)
