from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from scipy.linalg import expm

from core.conditions.steps import conditions_for
from core.messages import InputError
from core.project.files import project_text
from core.thermal.dynamics import Dynamics, modes_of
from core.thermal.plant import Plant
from core.thermal.regimes import Regime, loads_in_regimes
from core.thermal.thermostats import (
    baseline_thermostats,
    departing_from,
    forcing,
    run_along,
    run_baseline,
    run_setback,
    warmed_up,
)
from tests.buildings import box, changed, flats, project_of

KINDS = [(emitter, physics) for emitter in ("radiator", "floor") for physics in ("air", "surfaces")]


def built(project):
    conditions = conditions_for(project)
    return conditions, Dynamics(modes_of(conditions.network()), conditions.timeline.step_hours)


def restless(emitter, physics):
    """Flats that heat at night and cool by day, with ventilation and too little capacity."""
    gains = {"10:00": 120, "16:00": 0}
    project = flats(emitter, physics, cooling_setpoint_c=23.5, internal_gains_w_per_m2=gains)
    conditions, dynamics = built(changed(project, zones__1__heating_capacity_kw=1.5))
    airflow = 0.01 * (conditions.timeline.clock[:-1].hour.to_numpy()[:, None] > 5)
    return conditions, dynamics, replace(baseline_thermostats(conditions), airflow_kw_per_k=airflow)


@pytest.mark.parametrize("emitter", ["air", "radiator", "floor"])
def test_a_proportional_valve_settles_where_its_line_meets_the_loss(emitter):
    room = {"name": "Room", "polygon_m": box(0, 0, 5, 5), "heating_setpoint_c": 20, "emitter": emitter}
    conditions, dynamics = built(project_of(room | {"heating_capacity_kw": 4, "thermostat_band_k": 2}))
    run = run_baseline(conditions, dynamics, lambda _: None)
    # 60 W/K of walls: 0.06 T = 4 (21 − T) / 2.
    assert run.temperature == pytest.approx(42 / 2.06, abs=1e-3)
    assert run.load_kw == pytest.approx(0.06 * 42 / 2.06, abs=2e-3)


@pytest.mark.parametrize("physics", ["air", "surfaces"])
def test_a_floors_heat_divides_by_the_resistances_above_and_below_it(physics):
    network = conditions_for(flats("floor", physics)).network()
    below, own, above = network.settled.T @ network.emitter_shares[:, 1]
    film = 0.13 if physics == "air" else 1 / 7.3
    assert below == pytest.approx((film + 0.065 / 1.4) * 1.2, rel=0.02 if physics == "air" else 0.3)
    assert own > 0.5 and above < (1e-9 if physics == "air" else 0.2)


def test_a_screed_keeps_the_u_value():
    heated, plain = (conditions_for(flats(emitter, "air")).network() for emitter in ("floor", "air"))
    assert heated.zone_laplacian == pytest.approx(plain.zone_laplacian)


@pytest.mark.parametrize(("emitter", "physics"), KINDS)
def test_the_plant_obeys_the_network_and_the_valve(emitter, physics):
    """The loads that it reports, played into the nodes' own equations, give the temperatures it reports."""
    conditions, dynamics, thermostats = restless(emitter, physics)
    modes, push = dynamics.modes, forcing(conditions, dynamics.modes)
    network, state = modes.network, warmed_up(dynamics, thermostats, push)
    run = Plant(dynamics, state).run(thermostats, push)
    assert {Regime.COOLING, Regime.IDLE, Regime.HEATING, Regime.FULL_HEATING} <= set(run.regime.flat)

    nodes, laplacian = modes.shapes @ state, network.laplacian
    decay = expm(-laplacian / network.capacitance[:, None] * dynamics.step_hours)
    heat_kw = push(slice(None)) @ np.linalg.inv(modes.shapes) + run.load_kw.clip(0) @ network.emitter_shares.T
    heat_kw[:, :3] += run.load_kw.clip(max=0) - thermostats.airflow_kw_per_k * run.mean_temperature
    for steady, reported in zip(np.linalg.solve(laplacian, heat_kw.T).T, run.temperature[1:], strict=True):
        nodes = steady + decay @ (nodes - steady)
        assert nodes[:3] == pytest.approx(reported, abs=1e-5)
    opening = (0.5 + (21 - run.temperature[1:]) / conditions.heating.band_k).clip(0, 1)
    assert run.load_kw.clip(0) == pytest.approx(opening * conditions.heating.capacity_kw, abs=1e-5)


@pytest.mark.parametrize(("emitter", "physics"), KINDS)
def test_a_run_on_the_difference_is_the_difference_of_two_runs(emitter, physics):
    conditions, dynamics, usual = restless(emitter, physics)
    push = forcing(conditions, dynamics.modes)
    state = warmed_up(dynamics, usual, push)
    eased = replace(usual, heating_setpoint_c=usual.heating_setpoint_c - [0, 2, 0]).bearing(0.05)
    first, second = (Plant(dynamics, state).run(thermostats, push) for thermostats in (usual, eased))
    departing = departing_from(first, eased)
    difference = Plant(dynamics, 0 * state).run(departing)
    assert difference.temperature == pytest.approx(second.temperature - first.temperature, abs=1e-6)
    assert difference.load_kw == pytest.approx(second.load_kw - first.load_kw, abs=1e-5)
    rerun_kw = loads_in_regimes(dynamics, 0 * state, departing, difference.regime)
    assert rerun_kw == pytest.approx(difference.load_kw, abs=1e-5)


@pytest.mark.parametrize(("emitter", "physics"), KINDS)
def test_a_settled_setback_ends_as_it_starts(emitter, physics):
    conditions, dynamics = built(flats(emitter, physics))
    baseline = run_baseline(conditions, dynamics, lambda _: None)
    run = run_setback(conditions, dynamics, baseline, np.array([0, 2.0, 0]), settled=True)
    assert run.temperature[-1] == pytest.approx(run.temperature[0], abs=0.01)
    # Under a band, the neighbours make up only part of the loss, and the pilot falls by less than its dial.
    assert (run.temperature < 0).all() and (run.temperature[:, 1] > -2).all()


def test_zones_are_forced_along_a_log_through_their_air():
    conditions, dynamics = built(flats("floor", "surfaces"))
    logged_c = 21 + np.sin(np.arange(conditions.timeline.steps + 1) / 15)[:, None] * np.ones(3)
    run = run_along(conditions, dynamics, baseline_thermostats(conditions), logged_c)
    assert run.temperature == pytest.approx(logged_c) and np.abs(run.load_kw).max() < 10


def test_stated_layers_keep_their_mass_and_take_the_source_above_the_insulation():
    wood = {"thickness_m": 0.02, "conductivity_w_per_mk": 0.13}
    wood |= {"density_kg_per_m3": 500, "specific_heat_j_per_kgk": 1600}
    floor = {"layers": [{"resistance_m2k_per_w": 3}, wood]}
    period = {"start": datetime(2023, 1, 9), "days": 1}
    heated, plain = (
        conditions_for(changed(flats(emitter, "surfaces"), envelope__ground_floor=floor, period=period))
        for emitter in ("floor", "air")
    )
    network = heated.network()
    to_ground = network.to_ground[3:] @ np.linalg.solve(
        network.laplacian[3:, 3:], network.emitter_shares[3:, 0]
    )
    assert 0.08 < to_ground < 0.14
    assert network.zone_to_outside[0] == pytest.approx(plain.network().zone_to_outside[0], rel=0.2)


def test_only_a_stated_emitter_is_saved_and_keys_must_fit_it():
    assert "emitter" not in project_text(flats("air", "air"))
    assert 'emitter = "floor"' in project_text(flats("floor", "air"))
    with pytest.raises(InputError, match='screed_thickness_m is for the emitter "floor"'):
        flats("radiator", "air", screed_thickness_m=0.05)
