from datetime import datetime

import numpy as np
import pytest
from scipy.linalg import expm

from core import simulate
from core.conditions.steps import conditions_for
from core.project import example
from core.thermal.dynamics import Dynamics, modes_of
from core.thermal.plant import Plant
from core.thermal.thermostats import baseline_thermostats, forcing
from tests.buildings import box, changed, project_of, restless_building

ROOM = {"name": "Room", "polygon_m": box(0, 0, 5, 5)}
ROOM_KW_PER_K, ROOM_KWH_PER_K = 0.060, 75 * 10 * 1.293 * 2.792e-4


def test_a_heater_never_cools_and_the_room_decays_exponentially():
    result = simulate(project_of(ROOM | {"heating_setpoint_c": 10, "initial_temperature_c": 25}))
    free_decay = 25 * np.exp(-np.arange(289) / 4 * ROOM_KW_PER_K / ROOM_KWH_PER_K)
    assert result.baseline.temperature_c["Room"].to_numpy() == pytest.approx(np.maximum(free_decay, 10))
    assert result.baseline.load_kw["Room"].iloc[[0, -1]].tolist() == pytest.approx([0, 10 * ROOM_KW_PER_K])


def test_a_small_heater_lets_the_room_float_and_says_so():
    result = simulate(
        project_of(ROOM | {"role": "controlled", "heating_setpoint_c": 21, "heating_capacity_kw": 0.9})
    )
    assert result.baseline.temperature_c["Room"].to_numpy() == pytest.approx(0.9 / ROOM_KW_PER_K, abs=0.01)
    (warning,) = [warning for warning in result.warnings if warning.id == "setpoint_not_held"]
    assert all(words in warning.message for words in ('"Room"', "6.00 K", "2023-01-"))


@pytest.mark.parametrize(("outdoor", "temperature"), [(10, 20), (22, 22), (30, 24)])
def test_the_deadband(outdoor, temperature):
    zone = ROOM | {"heating_setpoint_c": 20, "cooling_setpoint_c": 24}
    baseline = simulate(project_of(zone, weather={"outdoor_c": outdoor})).baseline
    assert baseline.temperature_c.to_numpy() == pytest.approx(temperature)
    assert baseline.load_kw.to_numpy() == pytest.approx((temperature - outdoor) * ROOM_KW_PER_K)


def test_floating_zones_follow_the_matrix_exponential():
    rooms = [
        {
            "name": name,
            "polygon_m": box(5 * n, 0, 5 * n + 5, 4),
            "role": "unconditioned",
            "initial_temperature_c": 10 * n,
        }
        for n, name in enumerate("ABC")
    ]
    project = project_of(*rooms)
    network = conditions_for(project).network()
    expected = expm(-network.laplacian / network.capacitance[:, None] * 2) @ [0, 10, 20]
    assert simulate(project).baseline.temperature_c.iloc[8].to_numpy() == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("seed", range(12))
def test_each_zone_conserves_energy_in_each_step_and_obeys_its_thermostat(seed):
    conditions = conditions_for(project := restless_building(seed))
    network, result = conditions.network(), simulate(project)
    from_outside = np.outer(conditions.outdoor_c, network.to_outdoors) + 10 * network.to_ground
    for run in (result.baseline, result.experiment):
        load = run.load_kw.to_numpy()
        inflow = (
            load + conditions.gains_kw + from_outside - run.mean_temperature_c.to_numpy() @ network.laplacian
        )
        stored = np.diff(run.temperature_c, axis=0) * network.capacitance
        assert stored == pytest.approx(inflow * conditions.timeline.step_hours, abs=1e-6)
        assert (load <= conditions.heating.capacity_kw + 1e-9).all()
        assert (load >= -conditions.cooling.capacity_kw - 1e-9).all()

        others = ~conditions.controlled
        above = (run.temperature_c.to_numpy()[1:] - conditions.heating.setpoint_c)[:, others]
        assert not ((above > 1e-6) & (load[:, others] > 1e-6)).any()
        assert not ((above < -1e-6) & (load < conditions.heating.capacity_kw - 1e-6)[:, others]).any()


@pytest.mark.parametrize("seed", range(4))
def test_a_building_with_massive_walls_conserves_energy(seed):
    tables = {
        "envelope__exterior_wall": "adiabatic",
        "envelope__roof": "adiabatic",
        "envelope__ground_floor": "adiabatic",
    }
    conditions = conditions_for(changed(restless_building(seed, "surfaces"), **tables))
    modes = modes_of(network := conditions.network())
    start = modes.state_of(np.full(len(network.capacitance), 15.0))
    run = Plant(Dynamics(modes, conditions.timeline.step_hours), start).run(
        baseline_thermostats(conditions), forcing(conditions, modes)
    )
    leaked = network.to_outdoors[: network.zone_count] * (
        run.mean_temperature - conditions.outdoor_c[:, None]
    )
    supplied = (run.load_kw + conditions.gains_kw - leaked).sum() * conditions.timeline.step_hours
    assert network.capacitance @ modes.shapes @ (run.final_state - start) == pytest.approx(supplied, rel=1e-6)


@pytest.mark.parametrize(("start", "hours_dear"), [(datetime(2023, 3, 12), 2), (datetime(2023, 11, 5), 4)])
def test_prices_follow_the_clock_through_its_changes(start, hours_dear):
    project = project_of(
        ROOM | {"heating_setpoint_c": 20},
        timezone="America/Chicago",
        period={"start": start, "days": 0.5},
        tariff={"price_per_kwh": {"01:00": 1, "04:00": 0}},
    )
    assert simulate(project).zones["Room"].baseline_cost == pytest.approx(hours_dear * 20 * ROOM_KW_PER_K)


def test_a_setback_schedule_saves_its_degree_hours():
    control = {"strategy": "setback", "setback_k": 0.5, "first_day": 2, "last_day": 2}
    result = simulate(project_of(ROOM | {"role": "controlled", "heating_setpoint_c": 20}, control=control))
    assert result.true_savings_thermal_kwh == pytest.approx(0.5 * 24 * ROOM_KW_PER_K)
    assert result.experiment.temperature_c["Room"].iloc[[96, 97, 192, 193]].tolist() == pytest.approx(
        [20, 19.5, 19.5, 20]
    )


def test_noise_on_gains_is_seeded():
    def gains(seed):
        return conditions_for(
            changed(example("paper"), gains={"noise_w_per_m2": 2, "seed": seed})
        ).internal_gains_kw

    assert np.array_equal(gains(1), gains(1))
    assert not np.array_equal(gains(1), gains(2))
    assert (gains(1) * 1000 / [25, 75]).std() == pytest.approx(2, rel=0.1)


def test_windows_take_the_sun_by_orientation():
    sun = conditions_for(project := example("five_zone_office")).solar.through_windows
    peak_hour = dict(zip(project.zone_names, sun[:96].argmax(axis=0) / 4, strict=True))
    assert peak_hour["East"] < 10.5 < 12 < peak_hour["South"] < 13.5 < 15 < peak_hour["West"]
    winter = conditions_for(changed(project, weather__preset="cold_snap")).solar.through_windows.sum(axis=0)
    assert winter[0] == 0
    assert winter[1] > winter[3] > 0
