"""The load that each zone must have had, to follow its logged temperature. It is linear, so it is quick."""

from dataclasses import dataclass

import numpy as np

from ...building.network import Network
from ...thermal.dynamics import modes_of


@dataclass(frozen=True)
class Drivers:
    """What acts on the network, as means by step."""

    step_hours: float
    air_c: np.ndarray
    rise_k: np.ndarray
    """Of each zone's air over the step."""
    outdoor_c: np.ndarray
    ground_c: float
    gains_kw: np.ndarray
    """In the order of `Network.gain_shares`."""


class Balance:
    """A network whose `given` zones follow known temperatures. The rest follows from them."""

    def __init__(self, network: Network, given: np.ndarray) -> None:
        self.network, self.given = network, np.flatnonzero(given)
        rest = np.setdiff1d(np.arange(len(network.capacitance)), self.given)
        laplacian, among = network.laplacian, network.between[np.ix_(rest, rest)]
        # To the rest of the network, a zone whose temperature is given is a boundary like the outdoors.
        outwards = laplacian.diagonal()[rest] - among.sum(axis=1)
        modes = modes_of(Network(0, network.capacitance[rest], among, outwards, 0 * outwards, np.zeros(0)))
        self.rates, shapes = modes.rates_per_hour.clip(1e-9), modes.shapes
        self.direct = laplacian[np.ix_(self.given, self.given)]
        self.coupling = network.between[np.ix_(self.given, rest)] @ shapes
        sources = np.column_stack([network.to_outdoors, network.to_ground, network.gain_shares])
        self.to_air, self.to_modes = sources[self.given].T, sources[rest].T @ shapes

    def loads_kw(self, drivers: Drivers) -> np.ndarray:
        """By step and zone: positive heating, negative cooling, zero where the zone is not given."""
        air, hours = drivers.air_c[:, self.given], drivers.step_hours
        ground = np.full(len(air), drivers.ground_c)
        sources = np.column_stack([drivers.outdoor_c, ground, drivers.gains_kw])
        stored = drivers.rise_k[:, self.given] * self.network.capacitance[self.given] / hours
        held = stored + air @ self.direct - sources @ self.to_air
        modes = _lagged((air @ self.coupling + sources @ self.to_modes) / self.rates, self.rates, hours)
        loads = np.zeros(drivers.air_c.shape)
        loads[:, self.given] = held - modes @ self.coupling.T
        return loads

    def stiffness_kw_per_k(self, hours: float) -> np.ndarray:
        """By zone, the mean load that holds its air 1 K warmer for some hours."""
        followed = 1 + np.expm1(-self.rates * hours) / (self.rates * hours)
        stiffness = np.ones(self.network.zone_count)
        stiffness[self.given] = self.network.capacitance[self.given] / hours + self.direct.diagonal()
        stiffness[self.given] -= self.coupling**2 @ (followed / self.rates)
        return stiffness

    def steady_kw_per_k(self) -> tuple[np.ndarray, np.ndarray]:
        """What each zone's load gains as each zone (columns) is held warmer, and as the outdoors is."""
        zones, through = self.network.zone_count, self.coupling / self.rates
        indoors, outdoors = np.zeros((zones, zones)), np.zeros(zones)
        indoors[np.ix_(self.given, self.given)] = self.direct - through @ self.coupling.T
        outdoors[self.given] = -self.to_air[0] - through @ self.to_modes[0]
        return indoors, outdoors


def _lagged(target: np.ndarray, rates: np.ndarray, step_hours: float) -> np.ndarray:
    """Each step's mean of first-order lags behind `target`, which start as if the first day had repeated."""
    exponent = rates * step_hours
    decay, moved = np.exp(-exponent), -np.expm1(-exponent)
    day = target[: max(round(24 / step_hours), 1)]
    weights = decay ** np.arange(len(day))[::-1, None]
    state = (weights * day).sum(axis=0) / weights.sum(axis=0)
    behind = np.empty_like(target)
    for step, aim in enumerate(target):
        behind[step] = gap = state - aim
        state = aim + decay * gap
    return target + behind * (moved / exponent)
