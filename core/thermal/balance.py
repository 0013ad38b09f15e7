"""The load that each zone must have had, to follow its logged temperature. It is linear, so it is quick."""

from dataclasses import dataclass, replace

import numpy as np

from ..building.network import GAIN_KINDS, Network
from ..conditions.hours import Hours
from ..conditions.steps import Conditions
from .dynamics import modes_of


@dataclass(frozen=True)
class Drivers:
    """What acts on the network, as means by the hour."""

    air_c: np.ndarray
    rise_k: np.ndarray
    """Of each zone's air over the hour."""
    outdoor_c: np.ndarray
    ground_c: float
    gains_kw: np.ndarray
    """In the order of `Network.gain_shares`."""

    @classmethod
    def of(cls, conditions: Conditions, hours: Hours, air_c: np.ndarray, rise_k: np.ndarray) -> "Drivers":
        gains_kw, ground_c = (
            np.hstack(conditions.gains_by_kind()),
            conditions.project.envelope.ground_temperature_c,
        )
        return cls(air_c, rise_k, hours.means(conditions.outdoor_c), ground_c, hours.means(gains_kw))

    @property
    def sources(self) -> np.ndarray:
        return np.column_stack([self.outdoor_c, np.full(len(self.outdoor_c), self.ground_c), self.gains_kw])

    def plus(self, kind: str, kw: np.ndarray) -> "Drivers":
        """With more of one of `GAIN_KINDS` in each zone."""
        return replace(self, gains_kw=self.gains_kw + np.hstack([kw * (kind == one) for one in GAIN_KINDS]))


class Balance:
    """A network whose `given` zones follow known temperatures. The rest follows from them."""

    def __init__(self, network: Network, given: np.ndarray) -> None:
        self.network, self.given = network, np.flatnonzero(given)
        rest = np.setdiff1d(np.arange(len(network.capacitance)), self.given)
        laplacian, among = network.laplacian, network.between[np.ix_(rest, rest)]
        # To the rest of the network, a zone whose temperature is given is a boundary like the outdoors.
        outwards = laplacian.diagonal()[rest] - among.sum(axis=1)
        modes = modes_of(Network(0, network.capacitance[rest], among, outwards, 0 * outwards, np.zeros(0)))
        self.rates, self.shapes = modes.rates_per_hour.clip(1e-9), modes.shapes
        self.direct = laplacian[np.ix_(self.given, self.given)]
        self.coupling = network.between[np.ix_(self.given, rest)] @ self.shapes
        sources = np.column_stack([network.to_outdoors, network.to_ground, network.gain_shares])
        self.to_air, self.to_modes = sources[self.given].T, sources[rest].T @ self.shapes

    def loads_kw(self, drivers: Drivers) -> np.ndarray:
        """By hour and zone: positive heating, negative cooling, zero where the zone is not given."""
        air, sources = drivers.air_c[:, self.given], drivers.sources
        stored = drivers.rise_k[:, self.given] * self.network.capacitance[self.given]
        held = stored + air @ self.direct - sources @ self.to_air
        modes = _lagged((air @ self.coupling + sources @ self.to_modes) / self.rates, self.rates)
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


def _lagged(target: np.ndarray, rates: np.ndarray) -> np.ndarray:
    """Each hour's mean of first-order lags behind `target`, which start as if the first day had repeated."""
    decay, moved = np.exp(-rates), -np.expm1(-rates)
    day = target[:24]
    weights = decay ** np.arange(len(day))[::-1, None]
    state = (weights * day).sum(axis=0) / weights.sum(axis=0)
    behind = np.empty_like(target)
    for step, aim in enumerate(target):
        behind[step] = gap = state - aim
        state = aim + decay * gap
    return target + behind * (moved / rates)
