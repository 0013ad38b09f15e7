"""The network while every thermostat stays in one regime. It is then linear, and many steps go at once."""

import numpy as np

from .dynamics import Dynamics

FEW_NODES = 64
"""Up to this size, a stretch of steps costs little more than one, and a wrong guess wastes little."""
_NO_AIRFLOW_KW_PER_K = 1e-12
_LOAD, _RAMP, _EMITTED = range(3)
"""The kinds of input, in the order of `Dynamics`."""
_CACHE_BYTES = 20_000_000


class ClosedLoop:
    """Each input that is solved for steers one output. A held zone's load steers its final temperature, and
    its ramp its mean. A ventilated zone that floats gets its fixed load, less what its mean carries off.
    A `modulating` emitter's heat steers its zone's final temperature plus `droop` times that heat.
    """

    def __init__(
        self,
        dynamics: Dynamics,
        *,
        held: np.ndarray,
        ramped: np.ndarray,
        modulating: np.ndarray,
        airflow: np.ndarray,
        droop: np.ndarray,
    ) -> None:
        self.dynamics, self.airflow, zones = dynamics, airflow, dynamics.zones
        vented = ~held & (airflow > _NO_AIRFLOW_KW_PER_K)
        solved = np.concatenate([held | vented, ramped, modulating])
        self.given, self.solved = ~solved, np.flatnonzero(solved)
        kind, zone = np.divmod(self.solved, zones)
        vented = vented[zone] & (kind == _LOAD)
        self.watched = zone + zones * (vented | (kind == _RAMP))
        # A ramp aims at the same setpoint as the load.
        self.aim = np.where(kind == _RAMP, zone, self.solved)
        # Divided by the airflow, the balance of a ventilated zone is in kelvin like the other rows.
        self.to_kelvin = 1 / np.where(vented, airflow[zone], 1)
        own = np.where(kind == _EMITTED, droop[zone], self.to_kelvin * vented)
        self.gain = np.linalg.inv(dynamics.direct[self.watched][:, self.solved] + np.diag(own))
        if len(dynamics.decay) <= FEW_NODES:
            self.steer = dynamics.drive[:, self.solved] @ self.gain
            transition = np.diag(dynamics.decay) - self.steer @ dynamics.observe[self.watched]
            self.powers = [transition.T]

    def follow(
        self,
        state: np.ndarray,
        on_air: np.ndarray,
        emitted: np.ndarray | None,
        seen: np.ndarray,
        kept: np.ndarray,
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """States, loads and outputs over some steps.

        `on_air` and `emitted` are each zone's setpoint where that input is solved for, or else its power.
        """
        dynamics, zones, solved, watched = self.dynamics, self.dynamics.zones, self.solved, self.watched
        fixed = np.zeros((len(on_air), (2 if emitted is None else 3) * zones))
        fixed[:, :zones] = on_air
        if emitted is not None:
            fixed[:, 2 * zones :] = emitted
        used = slice(fixed.shape[1])
        inputs, direct = fixed * self.given[used], dynamics.direct.T[used]
        wanted = fixed[:, self.aim] * self.to_kelvin - (seen + inputs @ direct)[:, watched]
        states = np.empty((len(fixed) + 1, len(state)))
        states[0] = state
        if len(state) <= FEW_NODES:
            states[1:] = kept + inputs @ dynamics.drive.T[used] + wanted @ self.steer.T
            self._accumulate(states)
            observed = states[:-1] @ dynamics.observe.T
            inputs[:, solved] = (wanted - observed[:, watched]) @ self.gain.T
        else:
            # Each step reads all of both matrices, so it takes only the parts that it needs.
            watch = dynamics.observe[: 2 * zones if (watched >= zones).any() else zones]
            drive = dynamics.drive.T[slice(zones) if emitted is None and (solved < zones).all() else used]
            observed = np.empty(seen.shape)
            for step, state in enumerate(states[:-1]):
                observed[step, : len(watch)] = watch @ state
                inputs[step, solved] = self.gain @ (wanted[step] - observed[step, watched])
                states[step + 1] = dynamics.decay * state + inputs[step, : len(drive)] @ drive + kept[step]
            observed[:, len(watch) :] = states[:-1] @ dynamics.observe[len(watch) :].T
        outputs = observed + seen + inputs @ direct
        loads = inputs[:, :zones] + self.airflow * outputs[:, zones:]
        if emitted is not None:
            loads += inputs[:, 2 * zones :]
        return states, loads, outputs

    def _accumulate(self, rows: np.ndarray) -> None:
        """Turn rows into x[k] = transition·x[k−1] + rows[k], in log₂(n) passes."""
        for doubling in range((len(rows) - 1).bit_length()):
            if doubling == len(self.powers):
                self.powers.append(self.powers[-1] @ self.powers[-1])
            rows[2**doubling :] += rows[: -(2**doubling)] @ self.powers[doubling]


class ClosedLoops:
    """The loops of one network that were met lately, since each takes a matrix inverse to set up."""

    def __init__(self, dynamics: Dynamics) -> None:
        self.dynamics = dynamics
        self._known: dict[bytes, ClosedLoop] = {}
        self._most = _CACHE_BYTES / max(32 * dynamics.zones**2, 200_000)

    def get(self, **settings: np.ndarray) -> ClosedLoop:
        """Takes the keywords of `ClosedLoop`."""
        key = b"".join([values.tobytes() for values in settings.values()])
        if key not in self._known:
            if len(self._known) > self._most:
                del self._known[next(iter(self._known))]
            self._known[key] = ClosedLoop(self.dynamics, **settings)
        return self._known[key]
