"""Which solver takes a problem: one of two quick ones where it suits, else the cvxpy statement."""

from collections.abc import Callable

import numpy as np

from ..messages import InputError, Wording
from ..project.operation import Control
from .fast_solver import FastSolver
from .problem import Plan, Problem

MAX_COEFFICIENTS = 4_000_000
_RICCATI_COEFFICIENTS = 80_000_000
_GENERAL_FILL = 10_000_000
"""Steps times states squared. A general solver fills in the walls' memories, at some 300 bytes for each."""
_SIMPLEX_STEPS = 600
_SIMPLEX_STATES = 1500


def solver_for(control: Control, problem: Problem, horizon: int) -> Callable[[Problem], Plan]:
    """A function that solves the problem's windows of at most `horizon` steps."""
    response = problem.response
    per_step = sum(np.count_nonzero(part) for part in (response.now, response.before, response.recall))
    if horizon * per_step > MAX_COEFFICIENTS:
        raise _too_large()
    quick = _quick_solver(control, problem, horizon) if control.solver == "auto" else None

    def solve(window: Problem) -> Plan:
        if quick is not None and (plan := quick(window)) is not None:
            return plan
        memories = len(response.fading)
        if memories and horizon * (len(problem.free) + memories) ** 2 > _GENERAL_FILL:
            raise _too_large()
        from . import statement  # cvxpy takes a second to import.

        return statement.solve(window)

    return solve


def _too_large() -> InputError:
    return InputError(
        "The controller's problem is too large to solve at once. {shorten} or less, shorten the period, "
        "or control fewer zones.",
        id="problem_too_large",
        shorten=Wording(
            "Set control.horizon_hours to 24", "Set its horizon, under More settings, to 24 hours"
        ),
    )


def _quick_solver(
    control: Control, problem: Problem, horizon: int
) -> Callable[[Problem], Plan | None] | None:
    states = len(problem.free) + len(problem.response.fading)
    # A simplex basis solves for an emitter's heat from its room's temperatures, which is unstable.
    if control.horizon_hours is not None and not problem.emitter_count:
        suits_simplex = horizon <= _SIMPLEX_STEPS or states == 1
    elif len(problem.response.fading) or problem.periodic or problem.emitter_count:
        from . import interior_point  # It needs scipy, which the opening page can do without.

        fits = 2 * states * horizon * len(problem.free) <= _RICCATI_COEFFICIENTS
        return interior_point.solve if fits else None
    else:
        suits_simplex = states == 1 or horizon * states <= _SIMPLEX_STATES
    # With an exact model and forecast, a band round the baseline can be met, or cvxpy takes over.
    exact = states == problem.controlled_count and not control.forecast_error_k
    may_miss_band = not (exact and (problem.lowest <= 0).all() and (problem.highest >= 0).all())
    return FastSolver(problem, horizon, may_miss_band).solve if suits_simplex else None
