"""A network's exact response over one step, from the matrix exponential in its eigenvector basis.

Weather and gains are constant within a step. A zone's equipment delivers a mean load, plus a ramp that
sums to zero. The ramp lets a thermostat hold both the zone's final and its mean temperature, so a held
zone answers to its neighbours' mean temperature, energy is conserved and Theorem 1 holds to rounding.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..building.network import Network


@dataclass(frozen=True)
class Modes:
    """The network as independent decays. A state is a vector of their amplitudes."""

    network: Network
    rates_per_hour: np.ndarray
    shapes: np.ndarray
    """Node temperatures (rows) of each mode (columns)."""

    def state_of(self, node_temperatures: np.ndarray) -> np.ndarray:
        return self.shapes.T @ (self.network.capacitance * node_temperatures)

    def on_air(self) -> "Modes":
        """As `Network.on_air`. The modes themselves do not depend on where heat enters."""
        return replace(self, network=self.network.on_air())


def modes_of(network: Network) -> Modes:
    scale = network.capacitance**-0.5
    symmetric = network.laplacian * scale * scale[:, None]
    try:
        rates, vectors = np.linalg.eigh(symmetric)
    except np.linalg.LinAlgError:
        # Divide and conquer can fail on the repeated rates of a building with identical rooms.
        from scipy.linalg import eigh

        rates, vectors = eigh(symmetric, driver="evr")
    return Modes(network, rates.clip(0), vectors * scale[:, None])


class Dynamics:
    """With u = [mean loads on the air, their ramps, heat to the emitters]
    and y = [zones' final temperatures, their means]:

    y = observe·state + push_seen·push + direct·u
    next state = decay·state + push_kept·push + drive·u

    where `push` is the weather and gains in modal form.
    """

    def __init__(self, modes: Modes, step_hours: float) -> None:
        self.modes, self.step_hours = modes, step_hours
        self.zones = modes.network.zone_count
        # Wall nodes break the theorem anyway, and doing without ramps halves the work.
        self.uses_ramps = not (modes.network.has_wall_nodes or modes.network.has_emitter.any())
        self.air = modes.shapes[: self.zones]
        self.decay, first, second, third = _phi_functions(modes.rates_per_hour * step_hours)
        self.push_kept = step_hours * first
        self.observe = np.vstack([self.air * self.decay, self.air * first])
        self.push_seen = step_hours * np.vstack([self.air * first, self.air * second])
        ramp_seen = step_hours * np.vstack([self.air * (2 * second - first), self.air * (2 * third - second)])
        emitted = self.air
        if modes.network.has_emitter.any():
            emitted = modes.network.emitter_shares.T @ modes.shapes
        self.direct = np.hstack(
            [self.push_seen @ self.air.T, ramp_seen @ self.air.T, self.push_seen @ emitted.T]
        )
        self.drive = np.vstack(
            [self.push_seen[: self.zones], ramp_seen[: self.zones], emitted * self.push_kept]
        ).T

    def on_air(self) -> "Dynamics":
        """As `Network.on_air`."""
        return (
            Dynamics(self.modes.on_air(), self.step_hours) if self.modes.network.has_emitter.any() else self
        )


def _phi_functions(h: np.ndarray) -> list[np.ndarray]:
    """exp(−h) and its first three averages: φ_n = Σ (−h)^j / (j + n)!."""
    phis = [np.exp(-h)]
    slow = h < 0.1
    for order in (1, 2, 3):
        # The recurrence cancels badly for slow modes, where the series converges at once.
        series = sum((-h.clip(0, 0.1)) ** power / math.factorial(power + order) for power in range(10))
        phis.append(np.where(slow, series, (1 / math.factorial(order - 1) - phis[-1]) / h.clip(0.1)))
    return phis
