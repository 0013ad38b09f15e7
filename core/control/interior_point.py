"""The optimisation of `statement.py`, by Mehrotra's interior-point method.

General solvers fill in the walls' memories, and take minutes for twenty zones that touch. Here each Newton
step is a least-squares fit over trajectories, which `riccati.py` does in one sweep.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .peak_limits import PeakLimits, PeakStep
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
    draws: np.ndarray
    """The electricity that each part draws, per unit."""
    step: np.ndarray
    """By entry. Only that of a load matters."""

    def summed(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.entry, values, len(self.offset))

    def by_step(self, values: np.ndarray) -> np.ndarray:
        return np.bincount(self.step[self.entry], values, self.step.max() + 1)


def solve(problem: Problem) -> Plan | None:
    """As `statement.solve`, or None if the method does not reach the optimum."""
    response = problem.response
    # In this unit a load is about as large as the temperature that causes it, whatever the building's size.
    unit_kw = float(np.abs(response.now).max(axis=0).mean())
    scaled = {name: getattr(response, name) / unit_kw for name in ("now", "before", "recall", "owed_kwh")}
    trajectories = Trajectories(replace(response, **scaled), problem.steps, problem.periodic)
    parts, fixed, fixed_draws = _parts_of(problem, unit_kw)
    limits = PeakLimits.of(problem, problem.other_electricity / unit_kw + fixed_draws, unit_kw)
    values = _minimise(_Search(parts, limits, trajectories))
    if values is None:
        return None
    temperature, load = np.split((fixed + parts.summed(parts.sign * values))[:-1], [problem.lowest.size])
    return Plan(temperature.reshape(problem.steps, -1), unit_kw * load.reshape(problem.steps, -1))


def _parts_of(problem: Problem, unit_kw: float) -> tuple[_Parts, np.ndarray, np.ndarray]:
    """The parts that can move. Of the others, the sum by entry and the electricity by step."""
    temperatures = np.arange(problem.lowest.size).reshape(problem.steps, -1)
    loads = temperatures.size + np.arange(problem.baseline_load.size).reshape(problem.steps, -1)
    banded, owed = temperatures[:, : problem.controlled_count], temperatures.size + loads.size
    groups: list[tuple[np.ndarray | float, ...]] = [(temperatures, 1, 0, problem.lowest, problem.highest, 0)]
    for sign, supply in ((1, problem.heating), (-1, problem.cooling)):
        groups.append((banded, sign, problem.comfort_cost / unit_kw, 0, np.inf, 0))
        groups.append(
            (loads, sign, supply.cost, supply.least / unit_kw, supply.most / unit_kw, supply.electricity)
        )
    if borrowing_cost := problem.borrowing_cost[-1]:
        groups += [(owed, sign, borrowing_cost, 0, np.inf, 0) for sign in (1, -1)]
    else:
        groups.append((owed, 1, 0, -np.inf, np.inf, 0))
    table = np.hstack([np.reshape(np.broadcast_arrays(*group), (6, -1)) for group in groups])
    entry, (sign, _, least, most, draws) = table[0].astype(int), table[1:]
    moves = most - least > _CONVERGED
    fixed = np.bincount(entry[~moves], (sign * least)[~moves], owed + 1)
    coasting_kw, owed_kwh = problem.response.coasting(problem.start, problem.start_memory, problem.steps)
    usual_kw = problem.baseline_load + coasting_kw
    offset = np.concatenate([np.zeros(temperatures.size), usual_kw.ravel(), [owed_kwh]]) / unit_kw
    step = np.zeros(owed + 1, dtype=int)
    step[loads] = np.arange(problem.steps)[:, None]
    fixed_draws = np.bincount(step[entry[~moves]], draws[~moves] * least[~moves], problem.steps)
    sign, cost, least, most, draws = table[1:, moves]
    return _Parts(entry[moves], sign, cost, least, most, offset - fixed, draws, step), fixed, fixed_draws


def _minimise(search: "_Search") -> np.ndarray | None:
    best, least_error = None, _GOOD_ENOUGH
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
    """Each finite bound has a slack and a price, whose products fall to zero together.

    The parts' bounds come first, and then the limits of any peaks.
    """

    def __init__(self, parts: _Parts, limits: PeakLimits, trajectories: Trajectories) -> None:
        self.parts, self.limits, self.trajectories = parts, limits, trajectories
        below, above = np.flatnonzero(np.isfinite(parts.least)), np.flatnonzero(np.isfinite(parts.most))
        self.part, self.side = np.append(below, above), np.repeat([1.0, -1.0], [len(below), len(above)])
        self.bound = np.append(parts.least[below], parts.most[above])
        margin = np.minimum(1 / (1 + np.abs(parts.cost)), (parts.most - parts.least) / 2)
        self.values = (parts.sign * parts.offset[parts.entry]).clip(parts.least + margin, parts.most - margin)
        self.slack = self.side * (self.values[self.part] - self.bound)
        self.price = (self.side * parts.cost[self.part]).clip(0) + 0.1 / np.maximum(self.slack, 0.1)
        drawn = parts.by_step(parts.draws * self.values)
        self.peaks, prices = limits.start(drawn)
        self.slack = np.append(self.slack, limits.room(self.peaks, drawn))
        self.price = np.append(self.price, prices)
        self.target, self.multiplier = parts.offset.copy(), np.zeros(len(parts.offset))
        self.dual_share_left = 1.0

    def error(self) -> float:
        gap = self.slack @ self.price / len(self.slack)
        mismatch = np.abs(np.append(self._mismatch(), self._spare_room())).max()
        return max(gap, mismatch / 100, self.dual_share_left / 100)

    def snapped(self) -> np.ndarray:
        """Parts that press on a bound lie exactly on it, so that resting equipment is told from running."""
        values, pressing = self.values.copy(), (self.slack < self.price)[: len(self.part)]
        values[self.part[pressing]] = self.bound[pressing]
        return values

    def advance(self) -> None:
        slack, price = self.slack, self.price
        newton = self._newton()
        d_slack, d_price, *_ = newton(0.0)
        reachable = (slack + _longest(slack, d_slack) * d_slack) @ (
            price + _longest(price, d_price) * d_price
        )
        gap = slack @ price
        aim = (reachable / gap) ** 3 * gap / len(slack) - d_slack * d_price
        d_slack, d_price, d_values, d_target, d_multiplier, d_peaks = newton(aim)
        primal = _longest(slack, d_slack / _SHORT_OF_THE_BOUNDARY)
        dual = _longest(price, d_price / _SHORT_OF_THE_BOUNDARY)
        self.slack, self.price = slack + primal * d_slack, price + dual * d_price
        self.values += primal * d_values
        self.peaks += primal * d_peaks
        self.target += primal * d_target
        self.multiplier += dual * d_multiplier
        self.dual_share_left *= 1 - dual

    def _newton(self) -> Callable[[np.ndarray | float], tuple[np.ndarray, ...]]:
        """Factorises, and gives the step towards slack × price = aim.

        That is the changes in slack, price, values, target, multiplier and peaks.
        """
        parts, limits, bounds = self.parts, self.limits, len(self.part)
        stiffness = self.price / self.slack
        give = 1 / (self._by_part(stiffness[:bounds]) + _REGULARISATION)
        weights = 1 / (parts.summed(give) + _REGULARISATION)
        mismatch, reduced_cost = self._mismatch(), parts.cost - parts.sign * self.multiplier[parts.entry]
        peaks = (
            _Electricity(parts, PeakStep(limits, stiffness[bounds:]), give, weights)
            if len(limits.cost)
            else None
        )
        if peaks:
            reduced_cost += parts.draws * limits.by_step(self.price[bounds:][: len(limits.step)])[peaks.step]
        self.trajectories.weigh(weights, peaks.sums if peaks else None)
        per_peak = self.trajectories.nearest(peaks.pulls) if peaks else np.empty((0, 0))
        spare = self._spare_room()

        def newton(aim: np.ndarray | float) -> tuple[np.ndarray, ...]:
            aimed_price = aim / self.slack
            slope = reduced_cost - self._by_part(self.side * aimed_price[:bounds])
            strain = weights * (mismatch + parts.summed(parts.sign * give * slope))
            d_peaks = d_room = d_price = np.empty(0)
            if peaks:
                aims = (aimed_price - self.price)[bounds:] - stiffness[bounds:] * spare
                unmoved = peaks.price_rise(mismatch, slope, aims)
                (target,) = self.trajectories.nearest(
                    (-self.multiplier - strain - peaks.strain(unmoved))[None]
                )
                unmoved += peaks.rise_along(target)
                rises = np.apply_along_axis(peaks.rise_along, 1, per_peak) - peaks.relief
                d_peaks, d_room, d_price = peaks.limits.finish(aims, self.price[bounds:], unmoved, rises)
                rise = unmoved + d_peaks @ rises
                target, d_room = target + d_peaks @ per_peak, d_room + spare
                strain, slope = strain + peaks.strain(rise), slope + parts.draws * rise[peaks.step]
            else:
                (target,) = self.trajectories.nearest((-self.multiplier - strain)[None])
            multiplier = strain + weights * target
            values = give * (parts.sign * multiplier[parts.entry] - slope)
            loosening = self.side * values[self.part]
            repricing = (aimed_price - self.price)[:bounds] - stiffness[:bounds] * loosening
            return (
                np.append(loosening, d_room),
                np.append(repricing, d_price),
                values,
                target,
                multiplier,
                d_peaks,
            )

        return newton

    def _spare_room(self) -> np.ndarray:
        """What rounding has put between the limits' slacks and the room that the values leave."""
        if not len(self.peaks):
            return np.empty(0)
        drawn = self.parts.by_step(self.parts.draws * self.values)
        return self.limits.room(self.peaks, drawn) - self.slack[len(self.part) :]

    def _mismatch(self) -> np.ndarray:
        return self.target - self.parts.summed(self.parts.sign * self.values)

    def _by_part(self, by_bound: np.ndarray) -> np.ndarray:
        return np.bincount(self.part, by_bound, len(self.values))


class _Electricity:
    """Each step's electricity in terms of its loads, once the parts are eliminated from a Newton step.

    Under a limit it has a price, which rises with the loads times `per_load`.
    """

    def __init__(self, parts: _Parts, limits: PeakStep, give: np.ndarray, weights: np.ndarray) -> None:
        self.parts, self.limits, self.give, self.step = parts, limits, give, parts.step[parts.entry]
        self.per_load = weights * parts.summed(parts.sign * give * parts.draws)
        self.beside = parts.sign * self.per_load[parts.entry] - parts.draws
        # As a sum of squares, since the difference that it equals loses every digit near the optimum.
        softness = limits.give + parts.by_step(give * self.beside**2)
        softness += _REGULARISATION * (1 + np.bincount(parts.step, self.per_load**2))
        self.firmness = limits.limited / softness
        self.sums = self.strain(np.sqrt(self.firmness))
        self.relief = limits.follows.T * self.firmness
        """By peak and step: how far the price falls as the peak rises."""
        self.pulls = self.relief[:, parts.step] * self.per_load

    def strain(self, by_step: np.ndarray) -> np.ndarray:
        return self.per_load * by_step[self.parts.step]

    def rise_along(self, trajectory: np.ndarray) -> np.ndarray:
        return self.firmness * np.bincount(self.parts.step, self.per_load * trajectory)

    def price_rise(self, mismatch: np.ndarray, slope: np.ndarray, aims: np.ndarray) -> np.ndarray:
        """By step, if neither the trajectory nor the peaks move."""
        own = self.parts.by_step(self.give * slope * self.beside) + self.limits.give * self.limits.wanted(
            aims
        )
        return self.rise_along(mismatch) + self.firmness * own


def _longest(positive: np.ndarray, change: np.ndarray) -> float:
    """The largest share of the change, up to all of it, that leaves nothing negative."""
    return 1 / max(-(change / positive).min(), 1.0)
