"""The likeliest building, by Gauss-Newton steps, and what it is without each run of days."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import lsq_linear

from .evidence import Evidence, Readings
from .model import Linear, linearised
from .noise import Noise
from .record import Record
from .unknowns import ADDED, Unknown

_MOST_ROUNDS, _WEIGHING_ROUNDS = 9, 3
_LONGEST_STEP = 0.6
"""In the logarithm of a factor."""
_SETTLED = 0.04
_DOORS_SHUT = 1.0
"""Most pairs of rooms have no open door, so a door's prior is the tail of one centred this far below zero."""
_UNIDENTIFIED = (0.88, 0.95)
"""An unknown returns to as stated as the share of its prior spread that it keeps rises through these."""
_FOLDS = 7


@dataclass(frozen=True)
class Solution:
    point: np.ndarray
    covariance: np.ndarray
    scatter: np.ndarray
    """The jackknife's covariance, from leaving out each run of days."""
    information: np.ndarray
    unpinned: np.ndarray
    """The point, had what is not identified been free to move."""
    identified: np.ndarray
    held_out_kw: list[np.ndarray]
    """By gauge and hour, as predicted by a fit that did not see that day."""


class _Problem:
    """The least-squares problem of the model near one point."""

    def __init__(self, readings: list[Readings], unknowns: list[Unknown], linear: Linear) -> None:
        self.readings, self.linear, self.point = readings, linear, linear.point
        self.doors = np.array([unknown.key == "door" for unknown in unknowns])
        self.residuals = [
            one.observed - one.blocks(kw) for one, kw in zip(readings, linear.predicted_kw, strict=True)
        ]
        # Where the load is fixed, the error is one of temperature. Counted in kW, it would be least for a
        # building that passed and stored no heat at all.
        parts = zip(readings, linear.slopes, self.residuals, linear.stiffening, strict=True)
        self.slopes = [
            one.blocks(slopes) + np.outer(r * one.fixed_load, more) for one, slopes, r, more in parts
        ]

    def evidence(self, noises: list[Noise], unseen: range = range(0)) -> list[Evidence]:
        found = []
        for one, residual, slopes, noise in zip(
            self.readings, self.residuals, self.slopes, noises, strict=True
        ):
            rows = (one.first_hours + one.block_hours <= unseen.start) | (one.first_hours >= unseen.stop)
            found.append(Evidence.of(residual[rows], slopes[rows], one.habits[rows], noise[rows]))
        return found

    def step(self, evidence: list[Evidence], freedom: np.ndarray) -> np.ndarray:
        """`freedom` scales each prior's spread; at zero the unknown is as stated."""
        information = np.sum([one.information for one in evidence], axis=0)
        pull = (
            freedom * (sum(one.pull for one in evidence) + information @ self.point)
            - _DOORS_SHUT * self.doors
        )
        root = np.linalg.cholesky(information * np.outer(freedom, freedom) + np.eye(len(freedom)))
        bounds = np.where(self.doors, 0, -np.inf), np.inf
        best = lsq_linear(root.T, np.linalg.solve(root, pull), bounds, method="bvls").x
        return freedom * np.where(self.doors & (best < 1e-9), 0, best) - self.point

    def noises(self, evidence: list[Evidence], step: np.ndarray) -> list[Noise]:
        parts = zip(self.readings, self.residuals, self.slopes, evidence, strict=True)
        return [
            one.noise_of(r - slopes @ step - one.habits @ e.habit_sizes(step)) for one, r, slopes, e in parts
        ]


def solve(
    record: Record, readings: list[Readings], unknowns: list[Unknown], watch: Callable[[float], None]
) -> Solution:
    gauges, freedom = [one.gauge for one in readings], np.ones(len(unknowns))
    spreads = np.array([unknown.spread * (unknown.key not in ADDED) for unknown in unknowns])
    point, factors = np.zeros(len(unknowns)), [unknown.is_factor for unknown in unknowns]
    noises = [
        Noise(one.first_hours * 1.0, (0.1 * one.size) ** 2, np.full(len(one.observed), (0.1 * one.size) ** 2))
        for one in readings
    ]
    for number in range(_MOST_ROUNDS):
        watch(number / _MOST_ROUNDS)
        problem = _Problem(readings, unknowns, linearised(record, gauges, unknowns, point))
        if number < _WEIGHING_ROUNDS:
            evidence = problem.evidence(noises)
            noises = problem.noises(evidence, problem.step(evidence, freedom))
        evidence = problem.evidence(noises)
        information = np.sum([one.information for one in evidence], axis=0)
        covariance = np.linalg.inv(information + np.eye(len(point)))
        freedom[factors] = np.interp(np.sqrt(covariance.diagonal()[factors]), _UNIDENTIFIED, (1, 0))
        step = problem.step(evidence, freedom)
        longest = np.abs(step * spreads).max()
        if longest < _SETTLED and number >= _WEIGHING_ROUNDS - 1:
            break
        # Shorter steps at the end settle a fit that rocks between two points.
        point = point + step * min(_LONGEST_STEP / max(longest, 1e-9), 1.0 if number < 5 else 0.6)
    final = problem.point + step * min(_LONGEST_STEP / max(longest, 1e-9), 1.0)
    scatter, held_out = _held_out(problem, noises, freedom)
    return Solution(
        final * (freedom > 0),
        covariance,
        scatter,
        information,
        problem.point + problem.step(evidence, np.ones(len(point))),
        freedom > 0,
        held_out,
    )


def _held_out(
    problem: _Problem, noises: list[Noise], freedom: np.ndarray
) -> tuple[np.ndarray, list[np.ndarray]]:
    """Each refit is one step from the full fit, which is exact as far as the model is linear there."""
    linear, clock = problem.linear, problem.readings[0].clock
    metered = np.any([one.known for one in problem.readings if one.gauge.kind != "floating"], axis=0)
    midnights = np.flatnonzero((clock.hour == 0) & metered)
    cuts = [run[0] for run in np.array_split(midnights, min(_FOLDS, len(midnights)))[1:]]
    predicted, steps = [kw.copy() for kw in linear.predicted_kw], []
    for first, last in zip([0, *cuts], [*cuts, len(clock)], strict=True):
        steps.append(step := problem.step(problem.evidence(noises, range(first, last)), freedom))
        parts = zip(predicted, linear.predicted_kw, linear.slopes, problem.readings, strict=True)
        for kw, at_point, slopes, one in parts:
            kw[first:last] = one.with_habits(at_point + slopes @ step, unseen=slice(first, last))
    apart = np.array(steps) - np.mean(steps, axis=0)
    return apart.T @ apart * (len(steps) - 1) / len(steps), predicted
