"""The load that each zone must have had, to follow its logged temperature. It is linear, so it is quick."""

from dataclasses import dataclass, replace

import numpy as np

from ..building.network import GAIN_KINDS, Network
from ..conditions.hours import Hours
from ..conditions.steps import Conditions
from .dynamics import modes_of

_ARRIVED_SHARE, _MOST_HOURS_AHEAD = 0.3, 8
"""An emitter's load is fitted over the hours that this share of a step in it takes to reach the air."""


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

    def __init__(self, network: Network, given: np.ndarray, heated: np.ndarray | bool = False) -> None:
        """The loads of the `heated` zones pass through their emitters. All others act on the air."""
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
        self.emitting = np.flatnonzero((network.has_emitter & heated)[self.given])
        """Places in `given`."""
        shares = network.emitter_shares[:, self.given[self.emitting]]
        self._emitted_to_air, self._emitted_to_modes = shares[self.given], self.shapes.T @ shares[rest]

    def loads_kw(self, drivers: Drivers) -> np.ndarray:
        """By hour and zone: positive heating, negative cooling, zero where the zone is not given."""
        air, sources = drivers.air_c[:, self.given], drivers.sources
        stored = drivers.rise_k[:, self.given] * self.network.capacitance[self.given]
        held = stored + air @ self.direct - sources @ self.to_air
        loads = np.zeros(drivers.air_c.shape)
        loads[:, self.given] = held - self.modes(drivers) @ self.coupling.T
        return self.through_emitters(loads)

    def modes(self, drivers: Drivers, push: np.ndarray | float = 0.0) -> np.ndarray:
        """By hour, the mean amplitudes of the other nodes' modes. `push` is further heat, in modal form."""
        from_air = drivers.air_c[:, self.given] @ self.coupling
        return _lagged((from_air + drivers.sources @ self.to_modes + push) / self.rates, self.rates)

    def through_emitters(self, on_air_kw: np.ndarray) -> np.ndarray:
        """The hourly loads that bring this much heat to each zone's air, late and partly via other zones.

        Inverting a slab exactly would amplify any noise. So each hour's load is the one that, if it lasted,
        would best give the next few hours' heat (Beck's sequential function specification).
        """
        if not len(self.emitting):
            return on_air_kw
        wanted, own, rates = on_air_kw[:, self.given], self.emitting, self.rates
        decay, mean_decay = np.exp(-rates), -np.expm1(-rates) / rates
        left = mean_decay * decay ** np.arange(_MOST_HOURS_AHEAD)[:, None]
        free = self.coupling * left[:, None]
        stepped = self._emitted_to_air + (self.coupling - free) / rates @ self._emitted_to_modes
        steady = self._steady_shares()[own][:, own]
        arrived = stepped[:, own].diagonal(axis1=1, axis2=2) / steady.diagonal()
        ahead = np.vstack([np.ones(len(own), dtype=bool), arrived[:-1] < _ARRIVED_SHARE])
        gain = np.linalg.pinv(stepped[:, own][ahead])
        coming = np.pad(wanted[:, own], ((0, _MOST_HOURS_AHEAD - 1), (0, 0)), "edge")
        coming = np.lib.stride_tricks.sliding_window_view(coming, _MOST_HOURS_AHEAD, axis=0).swapaxes(1, 2)
        emitted, from_state = coming[:, ahead] @ gain.T, gain @ free[:, own][ahead]

        states, push = np.empty((len(wanted), len(rates))), self._emitted_to_modes * mean_decay[:, None]
        state = self._emitted_to_modes @ np.linalg.solve(steady, wanted[:24, own].mean(axis=0)) / rates
        for hour in range(len(wanted)):
            states[hour] = state
            emitted[hour] -= from_state @ state
            state = decay * state + push @ emitted[hour]
        loads = on_air_kw.copy()
        loads[:, self.given] -= states @ free[0].T + emitted @ stepped[0].T
        loads[:, self.given[own]] = emitted
        return loads

    def blur(self, hours: int) -> np.ndarray:
        """By hour and zone, what `through_emitters` makes of a kWh that each zone had in the middle hour."""
        rates, own = self.rates, self.given[self.emitting]
        decay, mean_decay = np.exp(-rates), -np.expm1(-rates) / rates
        lagging = np.vstack([(1 - mean_decay) / rates, mean_decay**2 * decay ** np.arange(hours)[:, None]])
        on_air_kw = np.zeros((2 * hours + 1, self.network.zone_count))
        on_air_kw[hours] = 1.0
        on_air_kw[hours, self.given] += self._emitted_to_air.sum(axis=1)
        on_air_kw[hours, own] -= 1.0
        on_air_kw[hours:, self.given] += lagging * self._emitted_to_modes.sum(axis=1) @ self.coupling.T
        return self.through_emitters(on_air_kw)

    def steady_through_emitters(self) -> np.ndarray:
        """Each zone's load (rows) per kW that one zone's air needs for a long time (columns)."""
        loads = np.eye(self.network.zone_count)
        loads[np.ix_(self.given, self.given)] = np.linalg.inv(self._steady_shares())
        return loads

    def _steady_shares(self) -> np.ndarray:
        """The share of each given zone's load (columns) that finally reaches each one's air."""
        shares = np.eye(len(self.given))
        shares[:, self.emitting] = self._emitted_to_air + self.coupling / self.rates @ self._emitted_to_modes
        return shares

    def stiffness_kw_per_k(self, hours: float) -> np.ndarray:
        """By zone, the mean load that holds its air 1 K warmer for some hours."""
        followed = 1 + np.expm1(-self.rates * hours) / (self.rates * hours)
        stiffness = np.ones(self.network.zone_count)
        stiffness[self.given] = self.network.capacitance[self.given] / hours + self.direct.diagonal()
        stiffness[self.given] -= self.coupling**2 @ (followed / self.rates)
        return stiffness

    def steady_kw_per_k(self) -> tuple[np.ndarray, np.ndarray]:
        """What each zone's air needs as each zone (columns) is held warmer, and as the outdoors is."""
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
