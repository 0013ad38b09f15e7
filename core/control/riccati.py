"""Weighted least squares over the trajectories that the controller's model allows, step by step."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from .response import Response

_CHOICES_IN_A_STAGE = 48
"""Steps are taken several at a time: fewer spend the time in Python, and more in arithmetic."""


@dataclass(frozen=True)
class _Stage:
    """Some steps, in terms of the state s before them and the temperatures u that they reach.

    The state is the free zones' temperature, and for each memory a running mean of it.
    """

    loads: np.ndarray
    """By step and zone, from [s, u]."""
    kept: np.ndarray
    driven: np.ndarray
    """The next state is kept * s + driven · u."""


def _stage(response: Response, steps: int) -> _Stage:
    free, fading = response.now.shape[1], response.fading[:, None]
    states = free + len(fading)
    unit = np.eye(states + steps * free)
    temperature, mean, loads = unit[:free], unit[free:states], []
    for reached in np.split(unit[states:], steps):
        memory = temperature[response.source] - mean
        loads.append(response.now @ reached + response.before @ temperature + response.recall @ memory)
        temperature, mean = reached, fading * mean + (1 - fading) * reached[response.source]
    after = np.vstack([temperature, mean])
    return _Stage(np.vstack(loads), after.diagonal().copy(), after[:, states:].copy())


class Trajectories:
    """A trajectory y is flat: temperatures by step and zone, then changes in load, then the heat owed.

    It starts from the baseline, or if `periodic` from its own end.
    """

    def __init__(self, response: Response, steps: int, periodic: bool) -> None:
        planned, free = response.now.shape
        self.planned = planned
        self.periodic, self.states = periodic, free + len(response.fading)
        length = max(_CHOICES_IN_A_STAGE // free, 2)
        spans = [(first, min(first + length, steps)) for first in range(0, steps, length)]
        kinds = {count: _stage(response, count) for count in {stop - first for first, stop in spans}}
        self.stages = [
            (
                kinds[b - a],
                slice(a * free, b * free),
                slice(steps * free + a * planned, steps * free + b * planned),
            )
            for a, b in spans
        ]
        self.owed = np.append(np.bincount(response.source, response.owed_kwh, free), -response.owed_kwh)

    def weigh(self, weights: np.ndarray, sums: np.ndarray | None = None) -> None:
        """Riccati's recursion, from the end back. Periodic ends meet through a multiplier on the state.

        Beside the `weights` of single entries, each step's loads times `sums`, added up, count squared.
        """
        states, multipliers = self.states, self.states * self.periodic
        # The cost to go is ½ s·curvature·s + s·coupling·ν − ½ ν·reach·ν, with ν the multiplier.
        curvature = weights[-1] * np.outer(self.owed, self.owed)
        coupling, reach = np.eye(states, multipliers), np.zeros((multipliers, multipliers))
        self.factors: list[tuple[np.ndarray, np.ndarray]] = []
        for stage, temperatures, loads in reversed(self.stages):
            scaled, kept = stage.loads * np.sqrt(weights[loads, None]), stage.kept[:, None]
            if sums is not None:
                by_step = (stage.loads * sums[loads, None]).reshape(-1, self.planned, scaled.shape[1])
                scaled = np.vstack([scaled, by_step.sum(axis=1)])
            local, ahead = scaled.T @ scaled, stage.driven.T @ curvature
            own = local[states:, states:] + ahead @ stage.driven
            own.flat[:: len(own) + 1] += weights[temperatures]
            lower, failed = lapack.dpotrf(own, lower=True)
            if failed:
                raise np.linalg.LinAlgError
            root = lapack.dtrtri(lower, lower=True)[0]
            cross = root @ np.hstack(
                [local[states:, :states] + ahead * stage.kept, stage.driven.T @ coupling]
            )
            taken = cross.T @ cross
            curvature = local[:states, :states] + kept * curvature * stage.kept - taken[:states, :states]
            coupling = kept * coupling - taken[:states, states:]
            reach += taken[states:, states:]
            self.factors.append((root, cross))
        if self.periodic:
            meeting = coupling - np.eye(states)
            self.ends = lapack.dgetrf(np.block([[curvature, meeting], [meeting.T, -reach]]))[:2]

    def nearest(self, pulls: np.ndarray) -> np.ndarray:
        """For each row of `pulls`, the trajectory that minimises ½ y·weights·y − pull·y."""
        states, offsets = self.states, []
        slope = np.hstack([np.outer(pulls[:, -1], self.owed), np.zeros((len(pulls), states * self.periodic))])
        for (stage, temperatures, loads), (root, cross) in zip(self.stages[::-1], self.factors, strict=True):
            local, ahead = pulls[:, loads] @ stage.loads, slope[:, :states]
            offsets.append((local[:, states:] + pulls[:, temperatures] + ahead @ stage.driven) @ root.T)
            slope[:, :states] = local[:, :states] + stage.kept * ahead
            slope -= offsets[-1] @ cross
        known = lapack.dgetrs(*self.ends, slope.T)[0].T if self.periodic else np.zeros((len(pulls), states))
        state, found = known[:, :states], np.empty(pulls.shape)
        for (stage, temperatures, loads), (root, cross) in zip(self.stages, self.factors[::-1], strict=True):
            found[:, temperatures] = reached = (offsets.pop() - known @ cross.T) @ root
            found[:, loads] = np.concatenate([state, reached], axis=1) @ stage.loads.T
            state[:] = stage.kept * state + reached @ stage.driven.T
        found[:, -1] = state @ self.owed
        return found
