"""The controller's model: how zone loads answer to a change in some zones' temperatures."""

from dataclasses import dataclass

import numpy as np

from ..thermal.dynamics import Dynamics

MEMORY_HOURS = (0.5, 2.5, 10.0, 36.0)
"""Time constants of the exponentials that stand in for the walls."""
_FITTED_HOURS = 120
_NEGLIGIBLE = 1e-7
_NEGLIGIBLE_WITH_MASS = 1e-3


@dataclass(frozen=True)
class Response:
    """With x the free zones' departure from the baseline temperature at each step boundary:

    change in load over step k = now·x[k+1] + before·x[k] + recall·m[k]
    m[k+1] = fading·(m[k] + (x[k+1] − x[k])[source])

    Rows are zones; every zone that is not free is held. The memories m stand for the heat in walls, and
    are fitted to the plant's step response. A network without wall nodes needs none, and is then exact.
    """

    now: np.ndarray
    before: np.ndarray
    recall: np.ndarray
    fading: np.ndarray
    source: np.ndarray
    owed_kwh: np.ndarray
    """The heat that each memory will still draw from the equipment, in all."""

    def of_zones(self, zones: np.ndarray) -> "Response":
        rows = self.now[zones], self.before[zones], self.recall[zones]
        return Response(*rows, self.fading, self.source, self.owed_kwh)

    def remember(self, memory: np.ndarray, rise: np.ndarray) -> np.ndarray:
        return self.fading * (memory + rise[self.source])

    def settled_memory(self, temperature: np.ndarray) -> np.ndarray:
        """The memory after these temperatures, by boundary and free zone, have repeated for ever."""
        rises = np.diff(temperature, axis=0)[:, self.source]
        ages = np.arange(len(rises), 0, -1)[:, None]
        return (self.fading**ages * rises).sum(axis=0) / (1 - self.fading ** len(rises))


def response_of(dynamics: Dynamics, free: np.ndarray, airflow_kw_per_k: np.ndarray) -> Response:
    """Ventilation is taken as steady, at each zone's `airflow_kw_per_k`."""
    network = dynamics.modes.network
    steady = network.zone_laplacian[:, free]
    has_mass = network.has_wall_nodes
    loads = _step_response(dynamics, free, round(_FITTED_HOURS / dynamics.step_hours) if has_mass else 1)
    fading = np.exp(-dynamics.step_hours / np.array(MEMORY_HOURS if has_mass else ()))
    fading = fading[fading > 0.01]
    decays = fading ** np.arange(1, len(loads))[:, None]
    recall = np.einsum("pk,kzf->zpf", np.linalg.pinv(decays), loads[1:] - steady).reshape(len(steady), -1)

    # Far zones' coefficients are tiny, and would make the linear program dense.
    cutoff = (_NEGLIGIBLE_WITH_MASS if has_mass else _NEGLIGIBLE) * np.abs(loads[0]).max(axis=0)
    source = np.tile(np.arange(len(free)), len(fading))
    near = (np.abs(loads[0]) > cutoff) | (np.abs(steady) > cutoff)
    fading = np.repeat(fading, len(free))
    owed = recall.sum(axis=0) * dynamics.step_hours / (1 - fading)
    vented = np.diag(airflow_kw_per_k / 2)[:, free]
    now, before = loads[0] * near + vented, (steady - loads[0]) * near + vented
    return Response(now, before, recall * near[:, source], fading, source, owed)


def _step_response(dynamics: Dynamics, free: np.ndarray, steps: int) -> np.ndarray:
    """Loads by step, zone and free zone, when that free zone rises 1 K in the first step and stays there."""
    zones = dynamics.zones
    ramps = np.full(zones, dynamics.uses_ramps)
    ramps[free] = False
    solved = np.flatnonzero(np.concatenate([np.ones(zones), ramps]))
    gain = np.linalg.inv(dynamics.direct[solved][:, solved])
    # A row for each free zone's state: the thin products are a third quicker that way round.
    states, wanted = np.zeros((len(free), len(dynamics.decay))), gain[:, free].T
    feedback, drive = dynamics.observe[solved].T @ gain.T, dynamics.drive.T[solved]
    loads = np.empty((steps, zones, len(free)))
    for step in range(steps):
        inputs = wanted - states @ feedback
        states = dynamics.decay * states + inputs @ drive
        loads[step] = inputs[:, :zones].T
    return loads
