"""A linear mixed model with autocorrelated errors, averaged over its unknown variances.

    y = F a + Z b + e,    b ~ N(0, λ σ² I),    corr(e_i, e_j) = ρ^|day_i − day_j|

A trial of a few weeks has too few days to estimate every weather term freely, and too few to know λ and ρ.
So Z's coefficients are shrunk, and each (F, λ, ρ) is weighted by its restricted likelihood (REML).
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

_VARIANCE_RATIOS = np.logspace(-2, 4, 13)
"""λ, from terms that explain nothing to a meter that follows them within 1%."""
_CORRELATIONS = (0.0, 0.25, 0.5, 0.75)
"""ρ. Errors taken as independent gave 90% intervals that held 7 or 8 times in 10 on week-long blocks."""


@dataclass(frozen=True)
class Terms:
    """Columns of the regression, and the weight of each one's coefficient in the total that is sought."""

    columns: np.ndarray
    weights: np.ndarray


@dataclass(frozen=True)
class Total:
    value: float
    standard_error: float
    degrees_of_freedom: int
    residual_deviation: float


def estimate_total(y: np.ndarray, day: np.ndarray, free: Sequence[Terms], shrunk: Terms) -> Total:
    """The weighted sum of the coefficients. `free` lists alternatives for F; `day` numbers the rows."""
    from scipy.special import softmax

    fits = [_fits(y, day, terms, shrunk, correlation) for terms in free for correlation in _CORRELATIONS]
    log_likelihood, value, variance, residual_variance = np.hstack(fits)
    weight = softmax(log_likelihood)
    mean = weight @ value
    return Total(
        value=float(mean),
        standard_error=float(np.sqrt(weight @ (variance + (value - mean) ** 2))),
        degrees_of_freedom=len(y) - len(free[0].weights),
        residual_deviation=float(np.sqrt(weight @ residual_variance)),
    )


def _fits(y: np.ndarray, day: np.ndarray, free: Terms, shrunk: Terms, correlation: float) -> np.ndarray:
    """Four rows, by λ: the restricted log-likelihood, the total, its variance, and σ²."""
    from scipy import linalg

    # The Prais-Winsten transform makes the errors independent, across gaps too.
    carried = np.append(0, correlation ** np.diff(day))[:, None]
    innovation = np.sqrt(1 - carried**2)
    table = np.column_stack([free.columns, shrunk.columns, y])
    table = (table - carried * np.roll(table, 1, axis=0)) / innovation
    fixed, rest = np.hsplit(table, [len(free.weights)])

    # With F projected out, one eigendecomposition solves the ridge regression for every λ.
    explained, *_ = linalg.lstsq(fixed, rest)
    rest = rest - fixed @ explained
    eigenvalues, vectors = linalg.eigh(rest[:, :-1].T @ rest[:, :-1])
    scores = vectors.T @ rest[:, :-1].T @ rest[:, -1]
    weights = vectors.T @ (shrunk.weights - free.weights @ explained[:, :-1])
    precision = eigenvalues.clip(0) + 1 / _VARIANCE_RATIOS[:, None]

    freedom, gram = len(y) - fixed.shape[1], fixed.T @ fixed
    squares = rest[:, -1] @ rest[:, -1] - (scores**2 / precision).sum(axis=1)
    residual_variance = squares.clip(np.finfo(float).tiny) / freedom
    log_determinant = (
        2 * np.log(innovation).sum()
        + np.log(linalg.det(gram))
        + np.log(precision * _VARIANCE_RATIOS[:, None]).sum(axis=1)
    )
    leverage = free.weights @ linalg.solve(gram, free.weights) + (weights**2 / precision).sum(axis=1)
    return np.array(
        [
            -(log_determinant + freedom * np.log(residual_variance)) / 2,
            free.weights @ explained[:, -1] + (weights * scores / precision).sum(axis=1),
            leverage * residual_variance,
            residual_variance,
        ]
    )
