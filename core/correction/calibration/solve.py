"""The objective, its minimum, and what that is without each run of days."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares, lsq_linear

from .. import settings
from .blocks import Blocks
from .hourly import HourlyLog
from .model import Prediction
from .noise import Noise
from .priors import AMOUNTS, DOOR_CENTRE_SDS, Parameter


@dataclass(frozen=True)
class Solution:
    point: np.ndarray
    converged: bool
    information: np.ndarray
    """JᵀC⁻¹J of the observations, without the prior."""
    covariance: np.ndarray
    jackknife: np.ndarray
    """The covariance from leaving out each run of days."""
    held_out_kw: list[np.ndarray]
    """By observation and hour, as predicted by a calibration that did not see that day."""


class _Whitening:
    """Turns one observation's residuals into independent ones of unit size, with its nuisance eliminated."""

    def __init__(self, blocks: Blocks, noise: Noise, rows: np.ndarray | slice = slice(None)) -> None:
        self.noise, self.rows, self.nuisance = noise[rows], rows, blocks.nuisance[rows]
        self.left, self.sizes, self.right = np.linalg.svd(
            self.noise.whitened(self.nuisance), full_matrices=False
        )

    def __call__(self, columns: np.ndarray) -> np.ndarray:
        white = self.noise.whitened(columns[self.rows])
        return white - self.left * (1 - (1 + self.sizes**2) ** -0.5) @ (self.left.T @ white)

    def without_nuisance(self, residual: np.ndarray) -> np.ndarray:
        seen = self.left.T @ self.noise.whitened(residual[:, None])[:, 0]
        return residual - self.nuisance @ (self.right.T @ (seen * self.sizes / (1 + self.sizes**2)))


class _Objective:
    """Half the sum of squares of `residuals`: the whitened errors of every block, then the priors."""

    def __init__(self, hourly: HourlyLog, blocks: list[Blocks], parameters: list[Parameter]) -> None:
        self.hourly, self.blocks, self.parameters = hourly, blocks, parameters
        doors = np.array([parameter.key == "door" for parameter in parameters])
        self.centre, self.lowest = DOOR_CENTRE_SDS * doors, np.where(doors, 0, -settings.FARTHEST_SDS)
        self.highest = np.where(doors, np.inf, settings.FARTHEST_SDS)
        self._predictions: list[Prediction] = []
        self.reference = self.at(np.zeros(len(parameters)))
        """Where the noise was estimated."""
        self.noises = [
            one.noise_of(settings.LOAD_ERROR_SHARE * one.size + 0 * one.observed) for one in blocks
        ]
        self.whitenings = [_Whitening(*pair) for pair in zip(blocks, self.noises, strict=True)]

    def at(self, point: np.ndarray) -> Prediction:
        for prediction in self._predictions:
            if np.array_equal(prediction.point, point):
                return prediction
        prediction = Prediction(
            self.hourly, [one.observation for one in self.blocks], self.parameters, point.copy()
        )
        self._predictions = [*self._predictions[-2:], prediction]
        return prediction

    def errors(self, point: np.ndarray, with_slopes: bool = True) -> list[np.ndarray]:
        """By observation: a column of the blocks' errors, then one for each of their derivatives.

        Where the load is fixed, the error is one of temperature. Counted in kW, it would be least for a
        building that passed and stored no heat at all, so it is divided by the building's stiffness.
        """
        prediction, found = self.at(point), []
        for number, (one, stiffening) in enumerate(zip(self.blocks, self.reference.stiffening, strict=True)):
            columns = (one.means(prediction.kw[number]) - one.observed)[:, None]
            if with_slopes:
                slopes = one.means(prediction.slopes[number]) - np.outer(
                    columns[:, 0] * one.uncontrolled, stiffening
                )
                columns = np.hstack([columns, slopes])
            found.append(
                columns * np.exp(-one.uncontrolled * (stiffening @ (point - self.reference.point)))[:, None]
            )
        return found

    def residuals(self, point: np.ndarray) -> np.ndarray:
        return np.append(
            _stacked(self.whitenings, self.errors(point, with_slopes=False)), point - self.centre
        )

    def jacobian(self, point: np.ndarray) -> np.ndarray:
        return np.vstack([_stacked(self.whitenings, self.errors(point))[:, 1:], np.eye(len(point))])

    def step(self, point: np.ndarray, whitened: np.ndarray) -> np.ndarray:
        """The Gauss-Newton step for these whitened errors and derivatives."""
        errors, slopes = whitened[:, 0], whitened[:, 1:]
        root = np.linalg.cholesky(slopes.T @ slopes + np.eye(len(point)))
        target = np.linalg.solve(root, self.centre - point - slopes.T @ errors)
        return lsq_linear(root.T, target, (self.lowest - point, self.highest - point), method="bvls").x

    def reweigh(self, point: np.ndarray) -> np.ndarray:
        """Estimates the noise from what a linear step would leave, and returns the step under that noise."""
        self.reference = self.at(point)
        errors = self.errors(point)
        step = np.append(1, self.step(point, _stacked(self.whitenings, errors)))
        parts = zip(self.blocks, self.whitenings, errors, strict=True)
        self.noises = [
            one.noise_of(whitening.without_nuisance(columns @ step)) for one, whitening, columns in parts
        ]
        self.whitenings = [_Whitening(*pair) for pair in zip(self.blocks, self.noises, strict=True)]
        return self.step(point, _stacked(self.whitenings, errors))


def _stacked(whitenings: list[_Whitening], errors: list[np.ndarray]) -> np.ndarray:
    return np.vstack([whiten(columns) for whiten, columns in zip(whitenings, errors, strict=True)])


def solve(
    hourly: HourlyLog, blocks: list[Blocks], parameters: list[Parameter], watch: Callable[[float], None]
) -> Solution:
    objective, point = _Objective(hourly, blocks, parameters), np.zeros(len(parameters))
    log_sds = np.array([parameter.sd * (parameter.key not in AMOUNTS) for parameter in parameters])
    for number in range(settings.WEIGHING_ROUNDS):
        watch(number / settings.WEIGHING_ROUNDS / 2)
        step = objective.reweigh(point)
        step *= min(settings.LONGEST_FIRST_STEP / max(np.abs(step * log_sds).max(), 1e-9), 1)
        point = np.clip(point + step, objective.lowest, objective.highest)
    watch(0.5)
    found = least_squares(
        objective.residuals,
        point,
        objective.jacobian,
        bounds=(objective.lowest, objective.highest),
        method="dogbox",
        ftol=settings.SETTLED_SHARE,
        xtol=settings.SETTLED_SHARE,
        max_nfev=settings.MOST_EVALUATIONS,
    )
    information = found.jac.T @ found.jac - np.eye(len(point))
    jackknife, held_out_kw = _cross_validated(objective, found.x)
    covariance = np.linalg.inv(information + np.eye(len(point)))
    return Solution(found.x, bool(found.success), information, covariance, jackknife, held_out_kw)


def _cross_validated(objective: _Objective, point: np.ndarray) -> tuple[np.ndarray, list[np.ndarray]]:
    """Each refit is one step from the full fit, which is exact as far as the model is linear there."""
    prediction, errors, clock = objective.at(point), objective.errors(point), objective.hourly.clock
    metered = np.any([one.known for one in objective.blocks if one.observation.kind != "floating"], axis=0)
    day, days = clock.normalize(), clock[metered].normalize().unique()
    runs = np.array_split(np.arange(len(days)), min(settings.FOLDS, len(days)))
    cuts = [int(np.argmax(day == days[run[0]])) for run in runs[1:]]
    predicted, steps = [kw.copy() for kw in prediction.kw], []
    for first, last in zip([0, *cuts], [*cuts, len(clock)], strict=True):
        seen = [
            (one.first_hours + one.block_hours <= first) | (one.first_hours >= last)
            for one in objective.blocks
        ]
        parts = zip(objective.blocks, objective.noises, seen, errors, strict=True)
        whitened = [
            _Whitening(one, noise, rows)(columns) for one, noise, rows, columns in parts if rows.any()
        ]
        steps.append(step := objective.step(point, np.vstack([np.zeros(len(point) + 1), *whitened])))
        for number, one in enumerate(objective.blocks):
            refitted_kw = prediction.kw[number] + prediction.slopes[number] @ step
            predicted[number][first:last] = one.with_nuisance(refitted_kw, slice(first, last))
    apart = np.array(steps) - np.mean(steps, axis=0)
    return apart.T @ apart * (len(steps) - 1) / len(steps), predicted
