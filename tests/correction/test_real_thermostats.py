"""Logs of thermostats that are not ideal, against closed forms and a minute-by-minute integration."""

import numpy as np
import pandas as pd
import pytest

from core import correct, simulate
from tests.buildings import changed
from tests.two_rooms import ACROSS_KW_PER_K, KWH_PER_K, OUTSIDE_KW_PER_K, pair, steady_log

NIGHT_SETBACK = {"06:00": 21, "22:00": 16}


def on_off_run(pilot_setback_k, mass):
    """Cost and log of two rooms with 3 kW heaters, 1 K of hysteresis and a night setback."""
    hours = np.arange(-24 * 60, 5 * 24 * 60 + 1) / 60
    outdoor = -4 + 4 * np.sin((hours - 9) * np.pi / 12)
    usual = np.where((hours % 24 >= 6) & (hours % 24 < 22), 21.0, 16.0)
    setpoints = np.column_stack([usual - pilot_setback_k * ((hours > 20) & (hours < 100)), usual])
    temperatures, heating, cost = np.full((len(hours) + 1, 2), 18.0), np.zeros(2, dtype=bool), 0.0
    for minute, (rooms, setpoint) in enumerate(zip(temperatures, setpoints, strict=False)):
        heating = rooms < setpoint + np.where(heating, 0.5, -0.5)
        loss = OUTSIDE_KW_PER_K * (rooms - outdoor[minute]) + ACROSS_KW_PER_K * (rooms - rooms[::-1])
        temperatures[minute + 1] = rooms + (3 * heating - loss) / (mass * KWH_PER_K) / 60
        cost += 0.1 * 3 * heating.sum() / 60
    columns = dict(zip(("Pilot", "Next"), temperatures[:-1].T, strict=True))
    columns |= {"outdoor": outdoor, "Pilot setpoint": setpoints[:, 0]}
    times = pd.date_range("2023-01-08", periods=len(hours), freq="min", name="time")
    return cost, pd.DataFrame(columns, times)[24 * 60 :: 5]


@pytest.mark.parametrize("logs_setpoint", [True, False])
@pytest.mark.parametrize(("setback_k", "mass"), [(2, 1), (2, 4), (0, 1), (0, 4)])
def test_the_interval_holds_the_savings_of_cycling_heaters(setback_k, mass, logs_setpoint):
    (usual_cost, _), (cost, log) = on_off_run(0, mass), on_off_run(setback_k, mass)
    setpoints = {f"zones__{zone}__heating_setpoint_c": NIGHT_SETBACK for zone in (0, 1)}
    project = pair(envelope__air_capacitance_multiplier=10 * mass, **setpoints)
    interval = correct(project, log if logs_setpoint else log.drop(columns="Pilot setpoint")).interval
    assert interval.low - 0.005 <= usual_cost - cost <= interval.high + 0.005


@pytest.mark.parametrize("cooling_setpoint", [21, 22, 24])
@pytest.mark.parametrize("depth_k", [0.5, 2])
def test_idle_cooling_changes_nothing_however_narrow_the_deadband(cooling_setpoint, depth_k):
    log = steady_log(pilot=21.0)
    log.loc[(log.index.hour >= 2) & (log.index.hour < 8), "Pilot"] -= depth_k
    cooling = {f"zones__{zone}__cooling_setpoint_c": cooling_setpoint for zone in (0, 1)}
    degree_hours = 4 * 6 * depth_k
    assert correct(pair(**cooling), log).true_savings == pytest.approx(
        0.1 * degree_hours * OUTSIDE_KW_PER_K, rel=0.01
    )


@pytest.mark.parametrize("with_baseline_log", [False, True])
def test_preheating_towards_the_cooling_setpoint_is_still_heating(with_baseline_log):
    project = pair(
        envelope__physics="surfaces",
        tariff__price_per_kwh={"14:00": 0.3, "19:00": 0.1},
        zones__0__cooling_setpoint_c=24,
        zones__0__window_to_wall=0.3,
        weather={"preset": "cold_snap"},
    )
    simulation = simulate(project)
    assert simulation.experiment.temperature_c["Pilot"].max() > 22.9
    log = simulation.experiment.temperature_c.assign(outdoor=simulation.outdoor_c)
    result = correct(project, log, simulation.baseline.temperature_c if with_baseline_log else None)
    assert result.true_savings == pytest.approx(simulation.true_savings, rel=0.03)


def test_a_minute_by_minute_log_with_a_moving_setpoint():
    project = pair(period__step_minutes=1, period__days=2, tariff__price_per_kwh={"14:00": 0.3, "19:00": 0.1})
    simulation = simulate(project)
    assert correct(project, simulation.temperature_log()).true_savings == pytest.approx(
        simulation.true_savings, rel=0.01
    )


def test_the_interval_allows_for_bias_between_two_logs_of_a_neighbour():
    result = correct(
        changed(pair(), uncertainty={"sensor_bias_k": 0.3}),
        steady_log(),
        steady_log(pilot=21.0, neighbour=20.7),
    )
    (bias,) = [item for item in result.sensitivities if item.input == "Sensor bias, neighbours"]
    assert bias.at_high == pytest.approx(0.1 * 2 * 96 * OUTSIDE_KW_PER_K, rel=0.02)
