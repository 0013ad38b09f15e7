"""The controller's model: how zone loads answer to a change in some zones' temperatures."""

from dataclasses import dataclass

import numpy as np

from ..building.network import Network
from ..thermal.dynamics import Dynamics

MEMORY_HOURS = (0.5, 2.5, 10.0, 36.0)
"""Time constants of the exponentials that stand in for the walls."""
EMITTER_MEMORY_HOURS = (0.15, 0.4, 1.0, 2.5, 6.0, 15.0, 36.0)
"""A screed's heat arrives after a delay, which takes more of them to follow."""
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

    Solving for the heat that takes a room along given temperatures through a lagging emitter is unstable.
    So such an emitter's heat over step k is a further entry of x[k+1], and a further row. Its zone's own
    row is what the air still needs, which only cooling can supply.
    """

    now: np.ndarray
    before: np.ndarray
    recall: np.ndarray
    fading: np.ndarray
    source: np.ndarray
    owed_kwh: np.ndarray
    """The heat that each memory will still draw from the equipment, in all."""

    def of_rows(self, chosen: np.ndarray) -> "Response":
        rows = self.now[chosen], self.before[chosen], self.recall[chosen]
        return Response(*rows, self.fading, self.source, self.owed_kwh)

    def remember(self, memory: np.ndarray, rise: np.ndarray) -> np.ndarray:
        return self.fading * (memory + rise[self.source])

    def coasting(self, start: np.ndarray, memory: np.ndarray, steps: int) -> tuple[np.ndarray, float]:
        """The changes in load by step, and the heat owed at the end, if x is zero from the next boundary."""
        memories = (memory - start[self.source]) * self.fading ** np.arange(steps + 1)[:, None]
        memories[0] = memory
        loads = memories[:-1] @ self.recall.T
        loads[0] += self.before @ start
        return loads, float(memories[-1] @ self.owed_kwh)

    def settled_memory(self, temperature: np.ndarray) -> np.ndarray:
        """The memory after these temperatures, by boundary and free zone, have repeated for ever."""
        rises = np.diff(temperature, axis=0)[:, self.source]
        ages = np.arange(len(rises), 0, -1)[:, None]
        return (self.fading**ages * rises).sum(axis=0) / (1 - self.fading ** len(rises))


def response_of(
    dynamics: Dynamics,
    free: np.ndarray,
    emitting: np.ndarray,
    airflow_kw_per_k: np.ndarray,
    droop_k_per_kw: np.ndarray,
) -> Response:
    """The `emitting` zones' heat follows the `free` zones' temperatures in x, and all zones in the rows.

    A zone with a droop is held by its valve, through its emitter, and the others exactly, through their air.
    Ventilation is taken as steady, at each zone's `airflow_kw_per_k`.
    """
    network, step_hours = dynamics.modes.network, dynamics.step_hours
    has_mass = network.has_wall_nodes or droop_k_per_kw.any()
    steady = _steady_response(network, free, emitting, droop_k_per_kw)
    steps = round(_FITTED_HOURS / step_hours) if has_mass else 1
    loads = _step_response(dynamics, free, emitting, droop_k_per_kw, steps)
    hours = EMITTER_MEMORY_HOURS if len(emitting) else MEMORY_HOURS if has_mass else ()
    fading = np.exp(-step_hours / np.array(hours))
    fading = fading[fading > 0.01]
    decays = fading ** np.arange(1, len(loads))[:, None]
    recall = np.einsum("pk,kzf->zpf", np.linalg.pinv(decays), loads[1:] - steady).reshape(len(steady), -1)
    entries = np.arange(steady.shape[1])
    temperatures, emitters = np.split(entries, [len(free)])
    source, fading = np.tile(entries, len(fading)), np.repeat(fading, len(entries))
    owed = recall.sum(axis=0) * step_hours / (1 - fading)

    # Far zones' coefficients are tiny, and would make the linear program dense.
    largest = np.abs(np.hstack([loads[0][:, temperatures], steady[:, emitters]])).max(axis=0)
    cutoff = (_NEGLIGIBLE_WITH_MASS if has_mass else _NEGLIGIBLE) * largest
    near = (np.abs(loads[0]) > cutoff) | (np.abs(steady) > cutoff)
    vented = np.zeros(steady.shape)
    vented[free, temperatures] = airflow_kw_per_k[free] / 2
    emitted = np.eye(len(entries))[emitters]
    return Response(
        now=np.vstack([loads[0] * near + vented, emitted]),
        before=np.vstack([(steady - loads[0]) * near + vented, 0 * emitted]),
        recall=np.vstack([recall * near[:, source], 0 * emitted[:, source]]),
        fading=fading,
        source=source,
        owed_kwh=owed,
    )


def _steady_response(
    network: Network, free: np.ndarray, emitting: np.ndarray, droop: np.ndarray
) -> np.ndarray:
    """Where `_step_response` ends."""
    delivered, laplacian = network.settled.T @ network.emitter_shares, network.zone_laplacian
    per_kw = np.where(droop > 0, delivered + laplacian * droop, np.eye(len(droop)))
    return np.linalg.solve(per_kw, np.hstack([laplacian[:, free], -delivered[:, emitting]]))


def _step_response(
    dynamics: Dynamics, free: np.ndarray, emitting: np.ndarray, droop: np.ndarray, steps: int
) -> np.ndarray:
    """Loads by step, zone and entry of x, when that entry rises by 1 in the first step and stays there."""
    zones = np.arange(dynamics.zones)
    ramped = zones[dynamics.uses_ramps & (droop == 0) & ~np.isin(zones, free)] + len(zones)
    watched = np.append(zones, ramped)
    solved, heated = np.append(zones + 2 * len(zones) * (droop > 0), ramped), emitting + 2 * len(zones)
    direct = dynamics.direct[watched]
    gain = np.linalg.inv(direct[:, solved] + np.diag(np.append(droop, 0 * ramped)))
    # A row for each entry's state: the thin products are a third quicker that way round.
    wanted = np.hstack([gain[:, free], -gain @ direct[:, heated]]).T
    states, pushed = np.zeros((2, len(wanted), len(dynamics.decay)))
    pushed[len(free) :] = dynamics.drive.T[heated]
    feedback, drive = dynamics.observe[watched].T @ gain.T, dynamics.drive.T[solved]
    loads = np.empty((steps, len(zones), len(wanted)))
    for step in range(steps):
        inputs = wanted - states @ feedback
        states = dynamics.decay * states + inputs @ drive + pushed
        loads[step] = inputs[:, : len(zones)].T
    return loads
