"""The quick solvers against the readable statement."""

from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from core.conditions.steps import conditions_for
from core.control import interior_point, solvers, statement
from core.control.fast_solver import FastSolver
from core.control.posing import pose
from core.control.problem import Peaks
from core.messages import InputError
from core.simulation.experiment import simulate
from core.thermal.dynamics import Dynamics, modes_of
from core.thermal.thermostats import run_baseline
from tests.buildings import changed, reference, restless_building


def problem_of(project):
    conditions = conditions_for(project)
    dynamics = Dynamics(modes_of(conditions.network()), conditions.timeline.step_hours)
    return pose(conditions, dynamics, run_baseline(conditions, dynamics, lambda done: None))


def cost_of(problem, plan):
    """Of the energy and the peaks, less the baseline's energy."""

    def split(load, heating, cooling):
        return (load * np.where((load > 0) | np.isinf(problem.heating.least), heating, -cooling)).sum(axis=1)

    costs, peaks = (problem.heating.cost, problem.cooling.cost), problem.peaks
    energy = (split(plan.load_kw, *costs) - split(problem.baseline_load, *costs)).sum()
    drawn = (
        split(plan.load_kw, problem.heating.electricity, problem.cooling.electricity)
        + problem.other_electricity
    )
    if not peaks:
        return energy
    return energy + peaks.cost_per_kw @ np.maximum(
        (drawn[:, None] * peaks.counts).max(axis=0), peaks.so_far_kw
    )


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("objective", ["controlled", "building"])
@pytest.mark.parametrize(("physics", "settled"), [("surfaces", False), ("surfaces", True), ("air", True)])
def test_the_interior_point_method_finds_the_optimum(seed, objective, physics, settled):
    control = {"control__objective": objective, "control__settled": settled, "period__step_minutes": 60}
    problem = problem_of(changed(restless_building(seed, physics), **control))
    found, stated = interior_point.solve(problem), statement.solve(problem)
    assert cost_of(problem, found) == pytest.approx(cost_of(problem, stated), rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_it_finds_the_optimum_under_demand_charges_across_two_months(seed):
    changes = {
        "control__objective": ("controlled", "building")[seed % 2],
        "control__settled": seed % 3 > 0,
        "period": {"start": datetime(2023, 1, 31), "days": 2, "step_minutes": 60},
        "tariff__demand_charge_per_kw_month": {"00:00": 4, "14:00": 12, "19:00": 0},
    }
    problem = problem_of(changed(restless_building(seed, "surfaces"), **changes))
    # A rate may also charge for the highest load at any hour, so that two limits hold at once.
    peaks = problem.peaks
    counts = np.column_stack([peaks.counts, np.ones(problem.steps, dtype=bool)])
    problem = replace(
        problem, peaks=Peaks(np.append(peaks.cost_per_kw, 5), np.append(peaks.so_far_kw, 0), counts, counts)
    )
    found, stated = interior_point.solve(problem), statement.solve(problem)
    assert cost_of(problem, found) == pytest.approx(cost_of(problem, stated), rel=1e-4)


def test_a_problem_too_large_for_the_general_solver_is_refused_with_a_remedy(monkeypatch):
    monkeypatch.setattr(solvers, "_GENERAL_FILL", 100)
    project = changed(restless_building(0, "surfaces"), control__solver="cvxpy")
    with pytest.raises(InputError, match="control fewer zones"):
        simulate(project)


def test_warm_starts_follow_the_cop_and_the_months_of_a_demand_charge():
    period = {"start": datetime(2023, 1, 31), "days": 2, "step_minutes": 60}
    charge = {"00:00": 4, "14:00": 12, "19:00": 0}
    problem = problem_of(
        reference(
            "paper_text",
            period=period,
            weather={"preset": "cold_snap"},
            tariff__demand_charge_per_kw_month=charge,
        )
    )
    solver, peaks_kw = FastSolver(problem, 8, may_miss_band=False), np.zeros(len(problem.peaks))
    for first in [*range(30), *range(5, 48)]:
        window = problem.window(first, 8, problem.start, problem.start_memory, peaks_kw + first / 10)
        plan = solver.solve(window)
        if first % 3 == 0:
            assert cost_of(window, plan) == pytest.approx(cost_of(window, statement.solve(window)), abs=1e-4)
