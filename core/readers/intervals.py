"""Values that each stand for a stretch of time: a meter's mean power, a price, a mean airflow."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Intervals:
    """Sorted and not overlapping, in seconds since 1970 UTC. Time between them is unknown."""

    starts: np.ndarray
    ends: np.ndarray
    values: np.ndarray
    """The mean over each."""

    @property
    def step(self) -> float:
        """The usual length, in seconds."""
        return float(np.median(self.ends - self.starts)) if len(self.starts) else 0.0

    def where(self, kept: np.ndarray) -> "Intervals":
        return self if kept.all() else Intervals(self.starts[kept], self.ends[kept], self.values[kept])

    def over(self, edges: np.ndarray, least_cover: float = 0.99) -> np.ndarray:
        """The mean between each pair of `edges`, or NaN where less than `least_cover` of it is known."""
        if not len(self.starts):
            return np.full(len(edges) - 1, np.nan)
        lengths = self.ends - self.starts
        rows = np.maximum(np.searchsorted(self.starts, edges, side="right") - 1, 0)
        inside = np.clip(edges - self.starts[rows], 0, lengths[rows])

        def integral(rate: np.ndarray) -> np.ndarray:
            return np.diff(np.append(0, np.cumsum(rate * lengths))[rows] + rate[rows] * inside)

        known = integral(np.ones(len(lengths)))
        enough = (known > 0) & (known >= least_cover * np.diff(edges) - 1e-3)
        return np.divide(integral(self.values), known, out=np.full(len(known), np.nan), where=enough)

    @staticmethod
    def joined(parts: Sequence["Intervals"]) -> "Intervals":
        """Several files of one series. Where they overlap, the interval that starts first is kept whole."""
        starts, ends, values = (
            np.concatenate([getattr(part, field) for part in parts]) for field in ("starts", "ends", "values")
        )
        order = np.argsort(starts, kind="stable")
        starts, ends, values = starts[order], ends[order], values[order]
        reached = np.append(-np.inf, np.maximum.accumulate(ends))[:-1]
        return Intervals(np.maximum(starts, reached), ends, values).where(ends > reached)
