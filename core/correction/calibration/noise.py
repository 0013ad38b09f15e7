"""How a meter's readings scatter about the model, so that each is given the weight that it deserves.

The scatter is a slow drift, plus noise that grows with the sun and with quick changes of temperature.
Taking readings as independent would make a fit look many times surer than it is.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import cholesky_banded
from scipy.linalg.lapack import dtbtrs
from scipy.optimize import minimize

from ..settings import DRIFT_HOURS, LEAST_METER_ERROR


@dataclass(frozen=True)
class Noise:
    hours: np.ndarray
    """When each reading was taken."""
    drift_variance: float
    variance: np.ndarray
    """Of each reading's independent part."""

    def __getitem__(self, rows: np.ndarray | slice) -> "Noise":
        return Noise(self.hours[rows], self.drift_variance, self.variance[rows])

    def whitened(self, columns: np.ndarray) -> np.ndarray:
        """Columns by reading, turned so that their scatter is independent and of unit size."""
        return self._whitened(columns)[0]

    def negative_log_likelihood(self, residual: np.ndarray) -> float:
        white, scale = self._whitened(residual[:, None])
        return float((white**2).sum() / 2 + np.log(scale).sum())

    def _whitened(self, columns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        # Taking away what is left of the reading before leaves a covariance with three diagonals.
        kept = np.exp(-np.diff(self.hours, prepend=-np.inf) / DRIFT_HOURS)
        before = np.roll(self.variance, 1)
        diagonal = self.drift_variance * (1 - kept**2) + self.variance + kept**2 * before
        root = cholesky_banded(np.array([diagonal, np.roll(-kept * before, -1)]), lower=True)
        fresh = columns - kept[:, None] * np.roll(columns, 1, axis=0)
        return dtbtrs(root, fresh, uplo="L")[0], root[0]


def likeliest_noise(hours: np.ndarray, residual: np.ndarray, causes: np.ndarray, size: float) -> Noise:
    """`causes` has a column for each thing that noise may grow with; `size` is the meter's usual reading."""
    shapes = np.column_stack([np.ones(len(hours)), causes**2])
    shapes /= np.maximum(shapes.mean(axis=0), 1e-30)
    least = (LEAST_METER_ERROR * size) ** 2
    share = ((residual**2).mean() + least) / (shapes.shape[1] + 1)

    def noise(logs: np.ndarray) -> Noise:
        drift, *parts = share * np.exp(logs)
        # A drift far above the noise would leave only quick changes to fit, which the model knows least well.
        drift = 1 / (1 / drift + 1 / sum(parts))
        return Noise(hours, drift + least, shapes @ parts + least)

    def cost(logs: np.ndarray) -> float:
        return noise(logs).negative_log_likelihood(residual) + float(logs @ logs) / 8

    start = np.zeros(shapes.shape[1] + 1)
    found = minimize(cost, start, method="L-BFGS-B", bounds=[(-12, 6)] * len(start), options={"eps": 1e-6})
    return noise(found.x)
