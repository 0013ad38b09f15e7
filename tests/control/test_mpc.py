import numpy as np
import pytest
from scipy.linalg import expm
from scipy.optimize import linprog

from core import InputError, simulate
from core.conditions.steps import conditions_for
from core.project import example
from core.simulation.controllers import compare_controllers
from tests.buildings import box, changed, held_building, project_of, reference, restless_building

ROOM = {"name": "Room", "role": "controlled", "polygon_m": box(0, 0, 5, 5), "heating_setpoint_c": 21}


def ids(result):
    return {warning.id for warning in result.warnings}


@pytest.mark.parametrize("seed", range(5))
def test_the_plan_is_as_cheap_as_a_linear_program_written_in_state_space(seed):
    conditions = conditions_for(
        project := changed(held_building(seed), period__days=1, period__step_minutes=30)
    )
    network, own, result = conditions.network(), conditions.controlled, simulate(project)
    laplacian, steps, count = network.laplacian[own][:, own], 48, own.sum()
    decay = expm(-laplacian / network.capacitance[own, None] * 0.5)
    drive = (np.eye(count) - decay) @ np.linalg.inv(laplacian)
    dynamics = np.hstack(
        [np.eye(steps * count) - np.kron(np.eye(steps, k=-1), decay), -np.kron(np.eye(steps), drive)]
    )
    band = np.repeat([*conditions.max_deviation_k[1:-1], 0], count)
    bounds = [(-limit, limit) for limit in band] + [
        (-load, None) for load in result.baseline.load_kw.to_numpy()[:, own].flat
    ]
    cost = np.concatenate(
        [np.zeros(steps * count), conditions.thermal_price(conditions.heating)[:, own].ravel() * 0.5]
    )
    best = linprog(cost, A_eq=dynamics, b_eq=np.zeros(len(dynamics)), bounds=bounds)
    assert result.perceived_savings == pytest.approx(-best.fun, rel=1e-4)


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("objective", ["controlled", "building"])
def test_the_fast_solver_agrees_with_the_readable_statement(seed, objective):
    project = changed(
        restless_building(seed),
        control__objective=objective,
        tariff__demand_charge_per_kw_month=5 * (seed % 2),
    )
    fast, readable = simulate(project), simulate(changed(project, control__solver="cvxpy"))
    optimised = "perceived_savings" if objective == "controlled" else "true_savings"
    assert getattr(fast, optimised) == pytest.approx(getattr(readable, optimised), rel=1e-3)


@pytest.mark.parametrize("physics", ["air", "surfaces"])
def test_they_agree_as_the_horizon_recedes(physics):
    project = reference(
        "mixed_equipment",
        period__days=1,
        period__step_minutes=60,
        control__horizon_hours=8,
        envelope__physics=physics,
    )
    fast, readable = simulate(project), simulate(changed(project, control__solver="cvxpy"))
    assert fast.experiment.temperature_c.to_numpy() == pytest.approx(
        readable.experiment.temperature_c.to_numpy(), abs=1e-3
    )


def test_a_day_ahead_horizon_comes_close_to_the_single_solve_and_never_beats_it():
    single, receding = (
        simulate(reference("two_storeys")),
        simulate(reference("two_storeys", control__horizon_hours=24)),
    )
    assert receding.true_savings == pytest.approx(single.true_savings, rel=0.02)
    assert 0.98 * single.perceived_savings < receding.perceived_savings < single.perceived_savings + 1e-6


def test_forecast_error_is_seeded_and_costs_money():
    def savings(error, seed):
        changes = {"control__horizon_hours": 12, "control__forecast_error_k": error, "control__seed": seed}
        return simulate(reference("mixed_equipment", period__days=2, **changes)).perceived_savings

    assert savings(8, 1) == savings(8, 1) != savings(8, 2)
    assert savings(8, 1) < savings(0, 1)


@pytest.mark.parametrize("horizon", [None, 6])
def test_starting_outside_the_band_gives_a_plan_and_names_the_shortfall(horizon):
    zone = ROOM | {"initial_temperature_c": 12, "heating_capacity_kw": 2}
    result = simulate(project_of(zone, control={"min_temperature_c": 20, "horizon_hours": horizon}))
    flat_out = 2 / 0.06 + (12 - 2 / 0.06) * np.exp(-0.25 * 0.06 / 0.27075)
    (missed,) = result.violations
    assert (missed.zone, missed.time) == ("Room", "2023-01-09 00:15")
    assert missed.shortfall_k == pytest.approx(20 - flat_out, abs=1e-3)
    assert "comfort_band_missed" in ids(result)


@pytest.mark.parametrize("solver", ["auto", "cvxpy"])
@pytest.mark.parametrize("objective", ["controlled", "building"])
def test_negative_prices_are_earned_within_the_band(solver, objective):
    zones = [
        ROOM | {"cooling_setpoint_c": 25},
        {"name": "Next", "polygon_m": box(5, 0, 9, 5), "heating_setpoint_c": 21},
    ]
    tariff = {"price_per_kwh": {"02:00": -0.05, "05:00": 0.1}}
    result = simulate(project_of(*zones, tariff=tariff, control={"solver": solver, "objective": objective}))
    room = result.experiment.temperature_c["Room"]
    assert room.iloc[[8, 20]].tolist() == pytest.approx([19, 23], abs=1e-4)
    assert room.between(19 - 1e-4, 23 + 1e-4).all()


@pytest.mark.parametrize("seed", range(8))
def test_more_reach_never_saves_less(seed):
    runs = compare_controllers(held_building(seed, cooling=seed % 2))
    assert "theorem_neighbours_moved" not in ids(runs.own_zones) | ids(runs.building_aware)
    slack = 1e-3 * runs.all_zones.true_savings
    assert (
        runs.all_zones.true_savings + slack
        >= runs.building_aware.true_savings
        >= runs.own_zones.true_savings - slack
    )
    assert runs.building_aware.true_savings >= -slack


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("physics", ["air", "surfaces"])
def test_the_band_holds_beside_floating_neighbours(seed, physics):
    result = simulate(restless_building(seed, physics))
    assert max((missed.shortfall_k for missed in result.violations), default=0) < 0.1


def test_with_massive_walls_the_plan_returns_the_heat_that_it_borrowed():
    assert "stored_heat" not in ids(
        simulate(reference("mixed_equipment", envelope__physics="surfaces", equipment__heating_cop=1))
    )
    setback = reference("mixed_equipment", envelope__physics="surfaces", control__strategy="setback")
    assert "stored_heat" in ids(simulate(setback))


def test_each_objective_is_best_at_its_own_measure():
    tariff = {
        "tariff__emissions_kg_per_kwh": {"03:00": 0.7, "10:00": 0.1},
        "tariff__carbon_price_per_tonne": 200,
    }
    measures = {
        "money": lambda result: result.perceived_savings,
        "energy": lambda result: result.perceived_savings_energy_kwh,
        "heat": lambda result: result.perceived_savings_thermal_kwh,
        "emissions": lambda result: result.perceived_savings_kg_co2,
        "money_and_carbon": lambda result: result.perceived_savings + 0.2 * result.perceived_savings_kg_co2,
    }
    results = {
        name: simulate(reference("mixed_equipment", control__minimize=name, **tariff)) for name in measures
    }
    for name, measure in measures.items():
        assert measure(results[name]) == pytest.approx(max(map(measure, results.values())), rel=1e-6)
    assert results["emissions"].perceived_savings_kg_co2 > 1.2 * results["money"].perceived_savings_kg_co2


def test_emissions_need_a_factor():
    with pytest.raises(InputError, match="electricity has no emission factor"):
        simulate(changed(example("paper"), control__minimize="emissions"))


def test_an_absolute_limit_wins_over_the_equal_end_state():
    result = simulate(project_of(ROOM, control={"min_temperature_c": 22}))
    assert result.violations == ()
    assert "theorem_end_state" in ids(result)


@pytest.mark.parametrize("seed", range(4))
def test_letting_the_plant_catch_up_in_strides_changes_nothing(seed, monkeypatch):
    project = changed(restless_building(seed), control__horizon_hours=6, period__step_minutes=60)
    in_strides = simulate(project)
    monkeypatch.setattr("core.control.mpc._MOST_UNCHECKED_STEPS", 1)
    assert in_strides.true_savings == pytest.approx(simulate(project).true_savings, abs=1e-5)
