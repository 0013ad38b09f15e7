"""The optimisation of `statement.py`, by Mehrotra's interior-point method.

General solvers fill in the walls' memories, and take minutes for twenty zones that touch. Here each Newton
step is a least-squares fit over trajectories, which `riccati.py` does in one sweep.
"""

from dataclasses import dataclass, replace

import numpy as np

from .problem import Plan, Problem
from .riccati import Trajectories

_MOST_ITERATIONS = 100
_CONVERGED, _GOOD_ENOUGH = 1e-9, 1e-7
_REGULARISATION = 1e-9
_SHORT_OF_THE_BOUNDARY = 0.995


@dataclass(frozen=True)
class _Parts:
    """Each entry of a trajectory, plus its `offset`, is a signed sum of parts that have costs and bounds.

    A temperature's parts are within the band, above it and below it; a load's are heat and cold.
    """

    entry: np.ndarray
    sign: np.ndarray
    cost: np.ndarray
    least: np.ndarray
    most: np.ndarray
    offset: np.ndarray

    def summed(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.entry, values, len(self.offset))


def solve(problem: Problem) -> Plan | None:
    """As `statement.solve` without demand charges, or None if the method does not reach the optimum."""
    response = problem.response
    # In this unit a load is about as large as the temperature that causes it, whatever the building's size.
    unit_kw = float(np.abs(response.now).max(axis=0).mean())
    scaled = {name: getattr(response, name) / unit_kw for name in ("now", "before", "recall", "owed_kwh")}
    trajectories = Trajectories(replace(response, **scaled), problem.steps, problem.periodic)
    parts, fixed = _parts_of(problem, unit_kw)
    values = _minimise(parts, trajectories)
    if values is None:
        return None
    temperature, load = np.split((fixed + parts.summed(parts.sign * values))[:-1], [problem.lowest.size])
    return Plan(temperature.reshape(problem.steps, -1), unit_kw * load.reshape(problem.steps, -1))


def _parts_of(problem: Problem, unit_kw: float) -> tuple[_Parts, np.ndarray]:
    """The parts that can move, and the sum of the others."""
    temperatures = np.arange(problem.lowest.size).reshape(problem.steps, -1)
    loads = temperatures.size + np.arange(problem.baseline_load.size).reshape(problem.steps, -1)
    banded, owed = temperatures[:, : problem.controlled_count], temperatures.size + loads.size
    groups: list[tuple[np.ndarray | float, ...]] = [(temperatures, 1, 0, problem.lowest, problem.highest)]
    for sign, supply in ((1, problem.heating), (-1, problem.cooling)):
        groups.append((banded, sign, problem.comfort_cost / unit_kw, 0, np.inf))
        groups.append((loads, sign, supply.cost, supply.least / unit_kw, supply.most / unit_kw))
    if borrowing_cost := problem.borrowing_cost[-1]:
        groups += [(owed, sign, borrowing_cost, 0, np.inf) for sign in (1, -1)]
    else:
        groups.append((owed, 1, 0, -np.inf, np.inf))
    table = np.hstack([np.reshape(np.broadcast_arrays(*group), (5, -1)) for group in groups])
    entry, (sign, _, least, most) = table[0].astype(int), table[1:]
    moves = most - least > _CONVERGED
    fixed = np.bincount(entry[~moves], (sign * least)[~moves], owed + 1)
    coasting_kw, owed_kwh = problem.response.coasting(problem.start, problem.start_memory, problem.steps)
    usual_kw = problem.baseline_load + coasting_kw
    offset = np.concatenate([np.zeros(temperatures.size), usual_kw.ravel(), [owed_kwh]]) / unit_kw
    sign, cost, least, most = table[1:, moves]
    return _Parts(entry[moves], sign, cost, least, most, offset - fixed), fixed


def _minimise(parts: _Parts, trajectories: Trajectories) -> np.ndarray | None:
    search, best, least_error = _Search(parts, trajectories), None, _GOOD_ENOUGH
    for _ in range(_MOST_ITERATIONS):
        try:
            search.advance()
        except np.linalg.LinAlgError:
            break
        if (error := search.error()) < least_error:
            best, least_error = search.snapped(), error
        if not error > _CONVERGED or (best is not None and error > least_error):
            break
    return best


class _Search:
    """Each finite bound has a slack and a price, whose products fall to zero together."""

    def __init__(self, parts: _Parts, trajectories: Trajectories) -> None:
        self.parts, self.trajectories = parts, trajectories
        below, above = np.flatnonzero(np.isfinite(parts.least)), np.flatnonzero(np.isfinite(parts.most))
        self.part, self.side = np.append(below, above), np.repeat([1.0, -1.0], [len(below), len(above)])
        self.bound = np.append(parts.least[below], parts.most[above])
        margin = np.minimum(1 / (1 + np.abs(parts.cost)), (parts.most - parts.least) / 2)
        self.values = (parts.sign * parts.offset[parts.entry]).clip(parts.least + margin, parts.most - margin)
        self.slack = self.side * (self.values[self.part] - self.bound)
        self.price = (self.side * parts.cost[self.part]).clip(0) + 0.1 / np.maximum(self.slack, 0.1)
        self.target, self.multiplier = parts.offset.copy(), np.zeros(len(parts.offset))
        self.dual_share_left = 1.0

    def error(self) -> float:
        gap = self.slack @ self.price / len(self.slack)
        return max(gap, np.abs(self._mismatch()).max() / 100, self.dual_share_left / 100)

    def snapped(self) -> np.ndarray:
        """Parts that press on a bound lie exactly on it, so that resting equipment is told from running."""
        values, pressing = self.values.copy(), self.slack < self.price
        values[self.part[pressing]] = self.bound[pressing]
        return values

    def advance(self) -> None:
        parts, slack, price = self.parts, self.slack, self.price
        stiffness = price / slack
        give = 1 / (self._by_part(stiffness) + _REGULARISATION)
        weights = 1 / (parts.summed(give) + _REGULARISATION)
        self.trajectories.weigh(weights)
        mismatch, reduced_cost = self._mismatch(), parts.cost - parts.sign * self.multiplier[parts.entry]

        def newton(aim: np.ndarray | float) -> tuple[np.ndarray, ...]:
            """Towards slack × price = aim. The changes in slack, price, values, target and multiplier."""
            aimed_price = aim / slack
            slope = reduced_cost - self._by_part(self.side * aimed_price)
            strain = weights * (mismatch + parts.summed(parts.sign * give * slope))
            target = self.trajectories.nearest(-self.multiplier - strain)
            multiplier = strain + weights * target
            values = give * (parts.sign * multiplier[parts.entry] - slope)
            loosening = self.side * values[self.part]
            return loosening, aimed_price - price - stiffness * loosening, values, target, multiplier

        d_slack, d_price, *_ = newton(0.0)
        reachable = (slack + _longest(slack, d_slack) * d_slack) @ (
            price + _longest(price, d_price) * d_price
        )
        gap = slack @ price
        aim = (reachable / gap) ** 3 * gap / len(slack) - d_slack * d_price
        d_slack, d_price, d_values, d_target, d_multiplier = newton(aim)
        primal = _longest(slack, d_slack / _SHORT_OF_THE_BOUNDARY)
        dual = _longest(price, d_price / _SHORT_OF_THE_BOUNDARY)
        self.slack, self.price = slack + primal * d_slack, price + dual * d_price
        self.values += primal * d_values
        self.target += primal * d_target
        self.multiplier += dual * d_multiplier
        self.dual_share_left *= 1 - dual

    def _mismatch(self) -> np.ndarray:
        return self.target - self.parts.summed(self.parts.sign * self.values)

    def _by_part(self, by_bound: np.ndarray) -> np.ndarray:
        return np.bincount(self.part, by_bound, len(self.values))


def _longest(positive: np.ndarray, change: np.ndarray) -> float:
    """The largest share of the change, up to all of it, that leaves nothing negative."""
    return 1 / max(-(change / positive).min(), 1.0)
