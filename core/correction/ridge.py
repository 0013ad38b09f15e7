"""Bayesian linear regression, with every column scaled to the prior standard deviation of its effect."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Ridge:
    coefficients: np.ndarray
    covariance: np.ndarray

    @classmethod
    def of(cls, gram: np.ndarray, moments: np.ndarray, prior_variance: np.ndarray | float = 1.0) -> "Ridge":
        """From XᵀWX and XᵀWy, where W holds each row's precision."""
        covariance = np.linalg.inv(gram + np.eye(len(gram)) / prior_variance)
        return cls(covariance @ moments, covariance)

    def variance(self, columns: np.ndarray) -> np.ndarray:
        """Of the prediction in each row."""
        return ((columns @ self.covariance) * columns).sum(axis=-1)


def normal_equations(
    columns: np.ndarray, target: np.ndarray, weights: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    weighted = columns.T * weights
    return weighted @ columns, weighted @ target
