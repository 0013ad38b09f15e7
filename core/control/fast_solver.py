"""The optimisation of `statement.py`, handed straight to HiGHS and warm-started as the horizon recedes."""

from itertools import pairwise
from typing import Any

import highspy
import numpy as np

from .peak_rows import PeakRows
from .problem import Plan, Problem

_NOTHING = np.empty(0)
_SPARE_SLOTS = 12
_OPTIONS: dict[str, Any] = {
    "output_flag": False,
    # Presolve substitutes along the chain of steps, which is slow and loses precision.
    "presolve": "off",
    # The rows are well scaled as they stand; rescaling them multiplies the pivots of a warm start.
    "simplex_scale_strategy": 0,
    "simplex_dual_edge_weight_strategy": 0,
}


class FastSolver:
    """Solves windows of one problem, each at most `steps` long.

    Each step has the columns [temperature within the band, memory, above the band, below it, heat, cold,
    heat owed, heat lent], less those that cannot be used. The steps sit in a ring with one more slot, whose
    rows are off and whose columns are fixed at the starting state. Moving that slot on leaves the rest of
    the last solution's basis in place.

    The demand charges' peaks follow the ring's columns, and `PeakRows` its rows. Their coefficients change
    with the COP, and each change costs a new factorisation. So the ring then has spare slots, which are
    made ready several at a time.
    """

    def __init__(self, problem: Problem, steps: int, may_miss_band: bool) -> None:
        self.soft, memories = problem.controlled_count * may_miss_band, len(problem.response.fading)
        self.heated, self.cooled = (
            np.flatnonzero(s.most.any(axis=0)) for s in (problem.heating, problem.cooling)
        )
        sizes = len(problem.free), memories, self.soft, self.soft, len(self.heated), len(self.cooled)
        ends = np.cumsum([0, *sizes, 2 * bool(memories)]).tolist()
        self.within, self.memory, self.above, self.below, self.heat, self.cold, self.owed = (
            slice(start, end) for start, end in pairwise(ends)
        )
        spare = _SPARE_SLOTS if problem.peaks and steps < problem.steps else 0
        self.slots, self.width = steps + 1 + spare, ends[-1]
        column = np.eye(self.width)
        self.temperature, self.load = column[self.within].copy(), np.zeros((len(problem.planned), self.width))
        self.temperature[: self.soft] += column[self.above] - column[self.below]
        self.load[self.heated] += column[self.heat]
        self.load[self.cooled] -= column[self.cold]
        self.rows = self._rows_of_a_step(problem)
        self.ring = np.tile(np.arange(self.slots), 2)
        self.highs: Any = highspy.Highs()  # Its type stubs refuse numpy arrays.
        for option, value in _OPTIONS.items():
            self.highs.setOptionValue(option, value)
        self.loaded: np.ndarray | None = None
        drawn = np.hstack(
            [problem.heating.electricity[:, self.heated], problem.cooling.electricity[:, self.cooled]]
        )
        supplies = np.arange(self.slots)[:, None] * self.width + np.arange(self.heat.start, self.cold.stop)
        self.peak_rows = PeakRows(self.highs, problem, drawn, supplies) if problem.peaks else None

    def solve(self, problem: Problem) -> Plan | None:
        """As `statement.solve`, or None if the simplex method does not reach the optimum."""
        turn = problem.first_step % self.slots
        data = self._costs_and_bounds(problem).take(self.ring[self.slots - turn :][: self.slots], axis=1)
        if self.loaded is None:
            self._load(data)
            if self.peak_rows:
                self.peak_rows.load(problem)
            if not (self.soft or problem.peaks or turn) and problem.steps + 1 == self.slots:
                self._start_from_baseline(problem)
        else:
            self._update(data, *(data != self.loaded).any(axis=0).nonzero())
            if self.peak_rows:
                self.peak_rows.update(problem)
        self.highs.run()
        if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            self.loaded = None
            return None
        self.loaded = data
        values = np.fromiter(self.highs.getSolution().col_value, float, self.slots * self.width)
        values = values.reshape(self.slots, -1).take(self.ring[turn + 1 : turn + 1 + problem.steps], axis=0)
        return Plan(values @ self.temperature.T, values @ self.load.T)

    def _rows_of_a_step(self, problem: Problem) -> np.ndarray:
        """Coefficients on the columns of the step before, then on those of the step itself."""
        response, column, temperature = problem.response, np.eye(self.width), self.temperature
        memory, source, fading = column[self.memory], temperature[response.source], response.fading[:, None]
        blocks = [
            [
                -response.before @ temperature - response.recall @ memory,
                self.load - response.now @ temperature,
            ],
            [fading * (source - memory), memory - fading * source],
        ]
        if len(memory):
            owed = response.owed_kwh @ memory - np.array([1, -1]) @ column[self.owed]
            blocks.append([np.zeros((1, self.width)), owed[None]])
        return np.block(blocks)

    def _costs_and_bounds(self, problem: Problem) -> np.ndarray:
        """Costs, lower and upper bounds of the start and then of each step: its columns, then its rows."""
        data = np.zeros((3, self.slots, self.width + len(self.rows)))
        data[1, :, self.width :], data[2, :, self.width :] = -np.inf, np.inf
        data[1:, 0, self.within], data[1:, 0, self.memory] = problem.start, problem.start_memory
        steps = data[:, 1 : problem.steps + 1]
        cost, lower, upper = steps
        lower[:, self.within], upper[:, self.within] = problem.lowest, problem.highest
        steps[1:, :, self.width : self.width + len(problem.planned)] = problem.baseline_load
        for part, zones, supply in (
            (self.heat, self.heated, problem.heating),
            (self.cold, self.cooled, problem.cooling),
        ):
            if len(zones):
                steps[:, :, part] = np.array((supply.cost, supply.least, supply.most)).take(zones, axis=2)
        if self.soft:
            outside = slice(self.above.start, self.below.stop)
            cost[:, outside], upper[:, outside] = problem.comfort_cost, np.inf
        if len(problem.start_memory):
            lower[:, self.memory], upper[:, self.memory] = -np.inf, np.inf
            cost[:, self.owed], upper[:, self.owed] = problem.borrowing_cost[:, None], np.inf
            steps[1:, :, self.width + len(problem.planned) :] = 0
        return data

    def _load(self, data: np.ndarray) -> None:
        columns, rows = data[:, :, : self.width].reshape(3, -1), data[1:, :, self.width :].reshape(2, -1)
        row, column = np.nonzero(self.rows)
        slot = np.arange(self.slots)[:, None]
        starts = (np.searchsorted(row, np.arange(len(self.rows))) + slot * len(row)).ravel()
        indices = ((column + (slot - 1) * self.width) % columns.shape[1]).ravel()
        values = np.tile(self.rows[row, column], self.slots)
        self.highs.clearModel()
        self.highs.addCols(columns.shape[1], *columns, 0, _NOTHING, _NOTHING, _NOTHING)
        self.highs.addRows(rows.shape[1], *rows, len(indices), starts, indices, values)

    def _start_from_baseline(self, problem: Problem) -> None:
        """A basis in which each zone's usual equipment takes up the load. It saves a pivot a step."""
        can_heat, can_cool = self.load.max(axis=1) > 0, self.load.min(axis=1) < 0
        heats = np.where(can_heat & can_cool, problem.baseline_load >= 0, can_heat)
        basic = np.zeros((self.slots, self.width + len(self.rows)), dtype=int)
        basic[0, self.width :], basic[1:, self.width :] = 1, ~can_heat & ~can_cool
        basic[1:, self.heat], basic[1:, self.cold] = heats[:, self.heated], ~heats[:, self.cooled]
        status = np.array([highspy.HighsBasisStatus.kNonbasic, highspy.HighsBasisStatus.kBasic])[basic]
        basis = highspy.HighsBasis()
        basis.col_status, basis.row_status = (
            status[:, : self.width].ravel().tolist(),
            status[:, self.width :].ravel().tolist(),
        )
        basis.alien = False
        self.highs.setBasis(basis)

    def _update(self, data: np.ndarray, slots: np.ndarray, places: np.ndarray) -> None:
        changes = zip(slots.tolist(), places.tolist(), data[:, slots, places].T.tolist(), strict=True)
        for slot, place, (cost, lower, upper) in changes:
            if place < self.width:
                self.highs.changeColCost(slot * self.width + place, cost)
                self.highs.changeColBounds(slot * self.width + place, lower, upper)
            else:
                self.highs.changeRowBounds(slot * len(self.rows) + place - self.width, lower, upper)
