"""MPC through radiators and heated floors."""

from dataclasses import replace

import numpy as np
import pytest

from core import simulate
from core.conditions.steps import conditions_for
from core.control import interior_point, statement
from core.thermal.dynamics import Dynamics, modes_of
from core.thermal.thermostats import baseline_thermostats, forcing, run_from, warmed_up
from tests.buildings import changed, flats
from tests.control.test_solvers import cost_of, problem_of

KINDS = [(emitter, physics) for emitter in ("radiator", "floor") for physics in ("air", "surfaces")]


def short(emitter, physics, control, **zone_keys):
    period = {"period__days": 2, "period__step_minutes": 30}
    return changed(flats(emitter, physics, **zone_keys), control=control, **period)


@pytest.mark.parametrize(("emitter", "physics"), [*KINDS, ("air", "air")])
def test_the_building_does_what_was_planned(emitter, physics):
    project = short(emitter, physics, {"settled": True}, thermostat_band_k=1.5)
    plan, result = interior_point.solve(problem := problem_of(project)), simulate(project)
    moved_k = (result.experiment.temperature_c - result.baseline.temperature_c)["Flat 1"].to_numpy()[1:]
    assert moved_k == pytest.approx(plan.temperature[:, 0], abs=0.1)
    planned_kw = problem.controlled_load_kw(plan)
    assert result.experiment.load_kw["Flat 1"].sum() == pytest.approx(planned_kw.sum(), rel=0.02)
    assert -2.05 < moved_k.min() < -1.8
    assert "comfort_band_missed" not in [notice.id for notice in result.warnings]


@pytest.mark.parametrize(("emitter", "physics"), KINDS)
def test_the_reported_setpoints_reproduce_the_experiment_on_ordinary_valves(emitter, physics):
    project = short(emitter, physics, {"settled": False})
    result, conditions = simulate(project), conditions_for(project)
    dynamics = Dynamics(modes_of(conditions.network()), conditions.timeline.step_hours)
    state = warmed_up(dynamics, baseline_thermostats(conditions), forcing(conditions, dynamics.modes))
    setpoints_c = conditions.heating.setpoint_c.copy()
    setpoints_c[:, 1] = result.time_series()["Flat 1 experiment heating setpoint (°C)"].dropna()
    dialled = replace(conditions, heating=replace(conditions.heating, setpoint_c=setpoints_c))
    run = run_from(conditions, dynamics, state, baseline_thermostats(dialled))
    assert run.load_kw == pytest.approx(result.experiment.load_kw.to_numpy(), abs=1e-4)


@pytest.mark.parametrize("emitter", ["radiator", "floor"])
def test_a_plan_beats_turning_the_valve_down(emitter):
    planned = simulate(short(emitter, "surfaces", {"settled": True}))
    eased = simulate(short(emitter, "surfaces", {"settled": True, "strategy": "setback", "setback_k": 2}))
    assert planned.perceived_savings > eased.perceived_savings > 0
    assert "theorem_emitters" in [notice.id for notice in planned.broken_assumptions]


def test_a_receding_horizon_comes_close_to_one_plan():
    whole = short("floor", "air", {"settled": False})
    whole = changed(whole, period__step_minutes=60)
    receding = simulate(changed(whole, control__horizon_hours=24))
    assert receding.perceived_savings == pytest.approx(simulate(whole).perceived_savings, rel=0.03)


@pytest.mark.parametrize("objective", ["controlled", "building"])
def test_the_interior_point_method_starts_from_any_state(objective):
    gains = {"internal_gains_w_per_m2": {"10:00": 60, "16:00": 0}, "cooling_setpoint_c": 23.5}
    problem, random = (
        problem_of(short("floor", "surfaces", {"objective": objective}, **gains)),
        np.random.default_rng(0),
    )
    start, memory = (random.normal(0, 0.3, len(like)) for like in (problem.start, problem.start_memory))
    window = problem.window(60, 36, start, memory, np.zeros(0))
    found, stated = interior_point.solve(window), statement.solve(window)
    assert cost_of(window, found) == pytest.approx(cost_of(window, stated), rel=1e-3)
