"""The controller's optimisation, stated once for people to read. The quick solvers must agree with it."""

import contextlib
import operator
import warnings

import cvxpy as cp
import numpy as np

from ..messages import InputError
from .problem import Plan, Problem, Supply

_STATES_FOR_QDLDL = 80
"""Up to about here, Clarabel's simple factorisation is quicker than its blocked one."""


def solve(problem: Problem) -> Plan:
    """The least-cost plan. Temperatures are departures from the baseline."""
    steps = problem.steps
    temperature = cp.Variable((steps + 1, len(problem.free)))
    heat, cold = (cp.Variable(problem.baseline_load.shape) for _ in range(2))
    shortfall = cp.Variable((steps, problem.controlled_count), nonneg=True)

    walls_load, walls_cost, walls = _wall_memory(problem, temperature)
    peak_cost, peaks = _peak_demand(problem, heat, cold)
    energy_cost = cp.sum(cp.multiply(problem.heating.cost, heat) + cp.multiply(problem.cooling.cost, cold))
    cost = energy_cost + peak_cost + walls_cost + problem.comfort_cost * cp.sum(shortfall)
    constraints = [
        temperature[0] == (temperature[-1] if problem.periodic else problem.start),
        heat - cold == problem.baseline_load + _air_load(problem, temperature) + walls_load,
        *_comfort(problem, temperature[1:], shortfall),
        *_equipment(problem.heating, heat),
        *_equipment(problem.cooling, cold),
        *walls,
        *peaks,
    ]
    _minimise(cp.Problem(cp.Minimize(cost), constraints), len(problem.start) + len(problem.start_memory))
    return Plan(np.asarray(temperature.value)[1:], np.asarray((heat - cold).value))


def _minimise(program: cp.Problem, states: int) -> None:
    """Clarabel's time grows only in proportion to the period. HiGHS takes over where it falls short."""
    highs = {"solver": "ipx", "presolve": "off", "run_crossover": "off"}
    # The walls' slow memories need more than the default regularisation to factorise reliably.
    clarabel = {"solver": cp.CLARABEL, "static_regularization_constant": 1e-7}
    clarabel["direct_solve_method"] = "qdldl" if states <= _STATES_FOR_QDLDL else "auto"
    for options in (clarabel, {"solver": cp.HIGHS, "highs_options": highs}):
        with warnings.catch_warnings(), contextlib.suppress(cp.SolverError, ValueError):
            warnings.filterwarnings("ignore", "Solution may be inaccurate")
            program.solve(canon_backend=cp.SCIPY_CANON_BACKEND, **options)
        if program.status == cp.OPTIMAL:
            return
    if program.status != cp.OPTIMAL_INACCURATE:
        raise InputError("The controller found no plan. Check for extreme prices, U-values or capacities.")


def _air_load(problem: Problem, temperature: cp.Variable) -> cp.Expression:
    """The paper's discrete dynamics, solved for the load."""
    return temperature[1:] @ problem.response.now.T + temperature[:-1] @ problem.response.before.T


def _comfort(problem: Problem, temperature: cp.Expression, shortfall: cp.Variable) -> list[cp.Constraint]:
    """Controlled zones keep to their band, or pay for the shortfall. Other zones stay put while held."""
    count = problem.controlled_count
    held = problem.highest[:, count:] == 0
    return [
        temperature[:, :count] >= problem.lowest[:, :count] - shortfall,
        temperature[:, :count] <= problem.highest[:, :count] + shortfall,
        *([temperature[:, count:][held] == 0] if held.any() else []),
    ]


def _equipment(supply: Supply, power: cp.Variable) -> list[cp.Constraint]:
    # Two opposite inequalities would leave an interior-point solver no interior.
    fixed = supply.least == supply.most
    limits = (
        (fixed, operator.eq, supply.least),
        (~fixed & np.isfinite(supply.least), operator.ge, supply.least),
        (~fixed & np.isfinite(supply.most), operator.le, supply.most),
    )
    return [relation(power[where], bound[where]) for where, relation, bound in limits if where.any()]


def _wall_memory(
    problem: Problem, temperature: cp.Variable
) -> tuple[cp.Expression | float, cp.Expression | float, list[cp.Constraint]]:
    """The load that walls draw, and the cost of ending the period with heat borrowed from them."""
    response = problem.response
    if not len(response.fading):
        return 0.0, 0.0, []
    memory = cp.Variable((problem.steps + 1, len(response.fading)))
    rise = (temperature[1:] - temperature[:-1])[:, response.source]
    constraints = [
        memory[0] == (memory[-1] if problem.periodic else problem.start_memory),
        memory[1:] == (memory[:-1] + rise) @ np.diag(response.fading),
    ]
    if not problem.borrowing_cost[-1]:
        return memory[:-1] @ response.recall.T, 0.0, constraints
    owed, imbalance = memory[-1] @ response.owed_kwh, cp.Variable()
    constraints += [imbalance >= owed, imbalance >= -owed]
    return memory[:-1] @ response.recall.T, problem.borrowing_cost[-1] * imbalance, constraints


def _peak_demand(
    problem: Problem, heat: cp.Variable, cold: cp.Variable
) -> tuple[cp.Expression | float, list[cp.Constraint]]:
    peaks = problem.peaks
    if not peaks:
        return 0.0, []
    drawn = cp.multiply(problem.heating.electricity, heat) + cp.multiply(problem.cooling.electricity, cold)
    building = cp.sum(drawn, axis=1) + problem.other_electricity
    highest = cp.Variable(len(peaks))
    steps, charges = np.nonzero(peaks.counts)
    reached = [building[steps] <= highest[charges]] if len(steps) else []
    return peaks.cost_per_kw @ highest, [*reached, highest >= peaks.so_far_kw]
