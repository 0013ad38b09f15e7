"""Demand charges in the interior-point method.

Each limit says that a step's electricity E·v, plus the other load, is at most a peak. In a Newton step the
limits of one step add one squared sum of its loads to the least-squares fit, which keeps it a single sweep.
The peaks are few, so the fit is solved once more for each, and they are then found from a small system.
"""

from dataclasses import dataclass

import numpy as np

from .problem import Problem


@dataclass(frozen=True)
class PeakLimits:
    """Arrays are by limit, unless they say otherwise. Powers are in the method's unit."""

    step: np.ndarray
    charge: np.ndarray
    """One-hot, by limit and peak."""
    other: np.ndarray
    steps: int
    cost: np.ndarray
    floor: np.ndarray
    """Both by peak."""

    @classmethod
    def of(cls, problem: Problem, other: np.ndarray, unit_kw: float) -> "PeakLimits":
        """`other` is the electricity that the plan cannot move, by step."""
        peaks = problem.peaks
        billed = (peaks.cost_per_kw > 0) & peaks.counts.any(axis=0)
        step, charge = np.nonzero(peaks.counts[:, billed])
        return cls(
            step=step,
            charge=np.eye(billed.sum())[charge],
            other=other[step],
            steps=problem.steps,
            cost=peaks.cost_per_kw[billed],
            floor=peaks.so_far_kw[billed] / unit_kw,
        )

    def room(self, peaks: np.ndarray, drawn: np.ndarray) -> np.ndarray:
        """The slack of each limit, and then of each peak above its floor."""
        return np.append(self.charge @ peaks - self.other - drawn[self.step], peaks - self.floor)

    def start(self, drawn: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Peaks that leave every limit room, and prices that share out each peak's cost."""
        reached = (self.charge * (self.other + drawn[self.step])[:, None]).max(axis=0, initial=0)
        share = self.cost / (self.charge.sum(axis=0) + 1)
        return 1.2 * np.maximum(reached, self.floor) + 1, np.append(self.charge @ share, share)

    def by_step(self, by_limit: np.ndarray) -> np.ndarray:
        return np.bincount(self.step, by_limit, self.steps)


class PeakStep:
    """The limits' part of one Newton step, at the given stiffness (price ÷ slack) of each slack."""

    def __init__(self, limits: PeakLimits, stiffness: np.ndarray) -> None:
        self.limits, self.stiffness = limits, stiffness
        own = stiffness[: len(limits.step)]
        total = limits.by_step(own)
        self.limited = total > 0
        self.give = np.divide(1, total, out=np.zeros(limits.steps), where=self.limited)
        self.share = own * self.give[limits.step]
        """Each limit's share of its step's stiffness."""
        self.follows = np.zeros((limits.steps, len(limits.cost)))
        """How far a step's electricity follows each peak, at an unchanged price."""
        np.add.at(self.follows, limits.step, self.share[:, None] * limits.charge)
        self.apart = limits.charge - self.follows[limits.step]

    def wanted(self, aims: np.ndarray) -> np.ndarray:
        """By step: the change in its price, were each slack to stay. `aims` are those changes by slack."""
        return self.limits.by_step(aims[: len(self.share)])

    def finish(
        self, aims: np.ndarray, price: np.ndarray, unmoved: np.ndarray, per_peak: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The changes in the peaks, the slacks and their prices.

        The steps' prices change by `unmoved` if the peaks stay, and by `per_peak` as each rises by one.
        """
        limits, count = self.limits, len(self.share)
        own, floors = self.stiffness[:count], self.stiffness[count:]
        excess = (unmoved - self.wanted(aims))[limits.step]
        rises = self.share[:, None] * per_peak.T[limits.step] - own[:, None] * self.apart
        # A peak's cost is met by the prices of its limits and its floor.
        unmet = limits.cost - (price[:count] + aims[:count] + self.share * excess) @ limits.charge
        unmet -= price[count:] + aims[count:]
        peaks = np.linalg.solve(limits.charge.T @ rises - np.diag(floors), unmet)
        excess += (peaks @ per_peak)[limits.step]
        loosening = np.append(self.apart @ peaks - self.give[limits.step] * excess, peaks)
        return peaks, loosening, aims - self.stiffness * loosening
