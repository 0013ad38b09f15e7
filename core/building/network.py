"""The one kind of thermal network that both kinds of physics build. Units are kW, kWh, K and hours."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..project.schema import Project
from .openings import door_w_per_k
from .surfaces import Building

AIR_KWH_PER_M3K = 1.293 * 2.792e-4
GAIN_KINDS = ("air", "radiant", "on_walls", "on_roof")


@dataclass(frozen=True)
class Network:
    """C dT/dt = −L T + to_outdoors·T_outdoor + to_ground·T_ground + gains + heating − cooling.

    The first `zone_count` nodes are zone air, in the project's order. Cooling acts on them.
    """

    zone_count: int
    capacitance: np.ndarray
    between: np.ndarray
    """Symmetric conductances between nodes, zero on the diagonal."""
    to_outdoors: np.ndarray
    to_ground: np.ndarray
    gain_shares: np.ndarray
    """The share of each gain that reaches each node; columns run over `GAIN_KINDS`, then zones."""
    emitter_shares: np.ndarray = field(default_factory=lambda: np.zeros(0))
    """The share of each zone's heating (columns) that enters each node. Absent, all enters its air."""

    def __post_init__(self) -> None:
        if self.emitter_shares.ndim == 1:
            object.__setattr__(self, "emitter_shares", np.eye(len(self.capacitance), self.zone_count))

    def on_air(self) -> "Network":
        """The same nodes and links, with all equipment acting on the air."""
        return replace(self, emitter_shares=np.zeros(0))

    @cached_property
    def has_emitter(self) -> np.ndarray:
        """By zone, whether any of its heating enters another node than its air."""
        return self.emitter_shares.diagonal() != 1

    @property
    def has_wall_nodes(self) -> bool:
        return len(self.capacitance) > self.zone_count

    @property
    def laplacian(self) -> np.ndarray:
        return np.diag(self.between.sum(axis=1) + self.to_outdoors + self.to_ground) - self.between

    @cached_property
    def settled(self) -> np.ndarray:
        """How far each node finally moves (rows) when one zone's air is held 1 K warmer (columns)."""
        zones, laplacian = self.zone_count, self.laplacian
        inner = np.linalg.solve(laplacian[zones:, zones:], -laplacian[zones:, :zones])
        return np.vstack([np.eye(zones), inner])

    @cached_property
    def zone_to_zone(self) -> np.ndarray:
        """Steady air-to-air conductances: the paper's α_ij."""
        through = self.between[: self.zone_count] @ self.settled
        np.fill_diagonal(through, 0)
        return (through + through.T) / 2

    @cached_property
    def zone_to_outside(self) -> np.ndarray:
        """Steady conductance from each zone's air to outdoors and ground: the paper's α_i0."""
        return (self.to_outdoors + self.to_ground) @ self.settled

    @property
    def zone_laplacian(self) -> np.ndarray:
        """The steady load in each zone (rows) when one zone's air is held 1 K warmer (columns)."""
        return np.diag(self.zone_to_zone.sum(axis=1) + self.zone_to_outside) - self.zone_to_zone


@dataclass(frozen=True)
class Scaling:
    """Factors on the building, for asking what its inputs' errors would do. Fitted factors apply as well."""

    exterior_u: float = 1.0
    interior_u: float = 1.0
    """On partitions, doors and links."""
    infiltration: float = 1.0
    convection: float = 1.0
    mass: float = 1.0
    floor_u: float = 1.0
    """On floors and ceilings between zones."""


AS_STATED = Scaling()


@dataclass(frozen=True)
class Air:
    """The air at the site. "air" physics keeps the paper's density, which is that at 0 °C at sea level."""

    outdoor_c: float = 10.0
    elevation_m: float = 0.0

    def density_ratio(self, temperature_c: float) -> float:
        """To the paper's density: an ideal gas in the standard atmosphere."""
        return (1 - 2.25577e-5 * self.elevation_m) ** 5.2559 * 273.15 / (273.15 + temperature_c)


def u_factors(project: Project, building: Building, scaling: Scaling) -> list[float]:
    """What multiplies the U-value of each surface."""
    fitted, names = project.factors, project.zone_names
    inner = {"interior_wall": scaling.interior_u, "interior_floor": scaling.floor_u}
    return [
        inner.get(surface.kind, scaling.exterior_u)
        * fitted.on_u(surface.kind, names[surface.zone], surface.neighbour is not None)
        for surface in building.surfaces
    ]


def air_capacitance(project: Project, building: Building, scaling: Scaling) -> np.ndarray:
    factor = project.envelope.air_capacitance_multiplier * scaling.mass * project.factors.contents
    return building.volume_m3 * AIR_KWH_PER_M3K * factor


def infiltration(project: Project, building: Building, scaling: Scaling) -> np.ndarray:
    fitted = project.factors
    changes = [zone.air_changes_per_hour * fitted.on_infiltration(zone.name) for zone in project.zones]
    volume_m3 = building.volume_m3 * building.air_changes_factor
    return np.array(changes) * volume_m3 * AIR_KWH_PER_M3K * scaling.infiltration


def air_links(project: Project, building: Building, scaling: Scaling) -> list[tuple[int, int, float]]:
    """Conductances straight from one zone's air to another's."""
    index = {name: column for column, name in enumerate(project.zone_names)}
    stated = [(link.zones, link.conductance_w_per_k) for link in project.links]
    stated += [(door.zones, door_w_per_k(door)) for door in building.doors]
    fitted = project.factors
    links = [
        (pair, w_per_k * fitted.links * max(project.zones[index[name]].multiplier for name in pair))
        for pair, w_per_k in stated
    ]
    links += [
        (link.zones, link.conductance_w_per_k) for link in fitted.doors if index.keys() >= {*link.zones}
    ]
    return [(index[a], index[b], w_per_k * scaling.interior_u / 1000) for (a, b), w_per_k in links]
