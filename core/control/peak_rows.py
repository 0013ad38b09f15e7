"""Demand charges in `FastSolver`'s program, kept up to date without losing its basis."""

from typing import Any

import numpy as np

from .problem import Problem

_NOTHING = np.empty(0)


class PeakRows:
    """A column for each peak, and for each slot of the ring a row for each charge that applies at once:
    the electricity that the slot's equipment draws, less the peak, is at most minus the other load.

    Step k lies in slot k + 1, round the ring. Outside the window a slot's rows are off.
    """

    def __init__(self, highs: Any, whole: Problem, drawn: np.ndarray, supplies: np.ndarray) -> None:
        """`drawn` is the electricity per kW of each supply by step, and `supplies` their columns by slot."""
        self.highs, self.drawn, self.supplies, self.slots = highs, drawn, supplies, len(supplies)
        counts = whole.peaks.counts
        self.charges = np.argsort(~counts, axis=1, kind="stable")[:, : counts.sum(axis=1).max()]
        applies = np.take_along_axis(counts, self.charges, axis=1)
        self.limits = np.where(applies, -whole.other_electricity[:, None], np.inf)

    def load(self, window: Problem) -> None:
        first_column, self.peaks = self.highs.getNumCol(), window.peaks
        self.columns = first_column + self.charges
        self.peak_columns = np.arange(first_column, first_column + len(self.peaks))
        self.steps, self.upper = self._steps_from(window), self._upper(window)
        self.rows = self.highs.getNumRow() + np.arange(self.upper.size).reshape(self.upper.shape)
        no_limit = np.full(len(self.peaks), np.inf)
        bounds = self.peaks.so_far_kw, no_limit
        self.highs.addCols(len(no_limit), self.peaks.cost_per_kw, *bounds, 0, _NOTHING, _NOTHING, _NOTHING)
        count, layers = self.rows.size, self.rows.shape[1]
        columns = np.column_stack([self.supplies.repeat(layers, axis=0), self.columns[self.steps].ravel()])
        values = np.column_stack([self.drawn[self.steps].repeat(layers, axis=0), np.full(count, -1.0)])
        limits, starts = (np.full(count, -np.inf), self.upper.ravel()), np.arange(count) * values.shape[1]
        self.highs.addRows(count, *limits, values.size, starts, columns.ravel(), values.ravel())

    def update(self, window: Problem) -> None:
        highs, peaks, upper = self.highs, window.peaks, self._upper(window)
        first, last = window.first_step, window.first_step + window.steps - 1
        if any(self.steps[(step + 1) % self.slots] != step for step in (first, last)):
            self._make_ready(self._steps_from(window))
        changed = upper != self.upper
        for row, limit in zip(self.rows[changed].tolist(), upper[changed].tolist(), strict=True):
            highs.changeRowBounds(row, -np.inf, limit)
        moved = (peaks.cost_per_kw != self.peaks.cost_per_kw) | (peaks.so_far_kw != self.peaks.so_far_kw)
        for charge in np.flatnonzero(moved):
            highs.changeColCost(self.peak_columns[charge], peaks.cost_per_kw[charge])
            highs.changeColBounds(self.peak_columns[charge], peaks.so_far_kw[charge], np.inf)
        self.upper, self.peaks = upper, peaks

    def _steps_from(self, window: Problem) -> np.ndarray:
        """The step that each slot next stands for."""
        ahead = (np.arange(self.slots) - 1 - window.first_step) % self.slots
        return np.minimum(window.first_step + ahead, len(self.drawn) - 1)

    def _upper(self, window: Problem) -> np.ndarray:
        steps = np.arange(window.first_step, window.first_step + window.steps)
        upper = np.full((self.slots, self.limits.shape[1]), np.inf)
        upper[(steps + 1) % self.slots] = self.limits[steps]
        return upper

    def _make_ready(self, steps: np.ndarray) -> None:
        before, change = self.steps, self.highs.changeCoeff
        for slot, supply in np.argwhere(self.drawn[steps] != self.drawn[before]):
            for row in self.rows[slot]:
                change(row, self.supplies[slot, supply], self.drawn[steps[slot], supply])
        for slot, layer in np.argwhere(self.columns[steps] != self.columns[before]):
            change(self.rows[slot, layer], self.columns[before[slot], layer], 0.0)
            change(self.rows[slot, layer], self.columns[steps[slot], layer], -1.0)
        self.steps = steps
