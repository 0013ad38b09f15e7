"""The network while every thermostat stays in one regime. It is then linear, and many steps go at once."""

import numpy as np

from .dynamics import Dynamics

FEW_NODES = 64
"""Up to this size, a stretch of steps costs little more than one, and a wrong guess wastes little."""
_NO_AIRFLOW_KW_PER_K = 1e-12


class ClosedLoop:
    """Each input that is solved for steers one output. A held zone's heat steers its final temperature, and
    its ramp its mean. A ventilated zone that floats gets its fixed load, less what its mean carries off.
    """

    def __init__(self, dynamics: Dynamics, held: np.ndarray, ramped: np.ndarray, airflow: np.ndarray) -> None:
        self.dynamics, self.airflow, zones = dynamics, airflow, dynamics.zones
        vented = ~held & (airflow > _NO_AIRFLOW_KW_PER_K)
        self.given = ~(held | vented)
        self.solved = np.flatnonzero(np.concatenate([~self.given, ramped]))
        self.zone = self.solved % zones
        vented = vented[self.zone]
        self.watched = self.solved + zones * vented
        # Divided by the airflow, the balance of a ventilated zone is in kelvin like the other rows.
        self.to_kelvin = 1 / np.where(vented, airflow[self.zone], 1)
        response = dynamics.direct[self.watched][:, self.solved] + np.diag(self.to_kelvin * vented)
        self.gain = np.linalg.inv(response)
        if len(dynamics.decay) <= FEW_NODES:
            self.steer = dynamics.drive[:, self.solved] @ self.gain
            transition = np.diag(dynamics.decay) - self.steer @ dynamics.observe[self.watched]
            self.powers = [transition.T]

    def follow(
        self, state: np.ndarray, fixed: np.ndarray, seen: np.ndarray, kept: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """States, loads and outputs over some steps. `fixed` is each zone's setpoint, or else its load."""
        dynamics, zones, solved, watched = self.dynamics, self.dynamics.zones, self.solved, self.watched
        inputs = np.zeros(seen.shape)
        inputs[:, :zones] = fixed * self.given
        wanted = fixed[:, self.zone] * self.to_kelvin - (seen + inputs @ dynamics.direct.T)[:, watched]
        states = np.empty((len(fixed) + 1, len(state)))
        states[0] = state
        if len(state) <= FEW_NODES:
            states[1:] = kept + inputs @ dynamics.drive.T + wanted @ self.steer.T
            self._accumulate(states)
            observed = states[:-1] @ dynamics.observe.T
            inputs[:, solved] = (wanted - observed[:, watched]) @ self.gain.T
        else:
            # Each step reads all of both matrices, so it takes only the halves that it needs.
            watch = dynamics.observe[: zones * (1 + (watched >= zones).any())]
            drive = dynamics.drive.T[: zones * (1 + (solved >= zones).any())]
            observed = np.empty(seen.shape)
            for step, state in enumerate(states[:-1]):
                observed[step, : len(watch)] = watch @ state
                inputs[step, solved] = self.gain @ (wanted[step] - observed[step, watched])
                states[step + 1] = dynamics.decay * state + inputs[step, : len(drive)] @ drive + kept[step]
            observed[:, len(watch) :] = states[:-1] @ dynamics.observe[len(watch) :].T
        outputs = observed + seen + inputs @ dynamics.direct.T
        return states, inputs[:, :zones] + self.airflow * outputs[:, zones:], outputs

    def _accumulate(self, rows: np.ndarray) -> None:
        """Turn rows into x[k] = transition·x[k−1] + rows[k], in log₂(n) passes."""
        for doubling in range((len(rows) - 1).bit_length()):
            if doubling == len(self.powers):
                self.powers.append(self.powers[-1] @ self.powers[-1])
            rows[2**doubling :] += rows[: -(2**doubling)] @ self.powers[doubling]
