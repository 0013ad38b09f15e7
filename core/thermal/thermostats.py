"""The building under its own thermostats, and departures from that."""

from collections.abc import Callable

import numpy as np

from ..conditions.steps import Conditions
from .dynamics import Dynamics, Modes
from .periodic import run_periodic
from .plant import Plant, Run
from .regimes import UNLIMITED, Thermostats

_SETTLING_HOURS = 24 * 60
_WARM_UP_DAYS = 6
_WARMED_UP_K = 0.01


def airflow_kw_per_k(conditions: Conditions) -> np.ndarray:
    """By step and zone."""
    if conditions.airflow is None:
        return np.broadcast_to(0.0, conditions.internal_gains_kw.shape)
    return conditions.airflow.conductance


def baseline_thermostats(conditions: Conditions, setback_k: np.ndarray | float = 0.0) -> Thermostats:
    """The project's own, eased by `setback_k`. Setpoints are out of reach where there is no equipment."""
    heating, cooling = conditions.heating, conditions.cooling
    low = np.nan_to_num(heating.setpoint_c, nan=-UNLIMITED) - setback_k
    high = np.nan_to_num(cooling.setpoint_c, nan=UNLIMITED) + setback_k
    # A negative setback narrows the deadband, which cannot close further than its middle.
    low, high = np.minimum(low, (low + high) / 2), np.maximum(high, (low + high) / 2)
    return Thermostats(
        low, high, -cooling.capacity_kw, np.zeros(1), heating.capacity_kw, airflow_kw_per_k(conditions)
    )


def departing_from(baseline: Run, thermostats: Thermostats) -> Thermostats:
    """The thermostats as differences from the baseline, in which weather and gains cancel."""
    temperature, load = baseline.temperature[1:], baseline.load_kw
    return Thermostats(
        thermostats.heating_setpoint_c - temperature,
        thermostats.cooling_setpoint_c - temperature,
        thermostats.least_kw - load,
        thermostats.idle_kw - load,
        thermostats.most_kw - load,
        thermostats.airflow_kw_per_k,
    )


def forcing(conditions: Conditions, modes: Modes) -> Callable[[slice | np.ndarray], np.ndarray]:
    """Weather and gains in modal form, for the steps asked for."""
    network, solar = modes.network, conditions.solar
    radiant = conditions.project.gains.radiant_fraction
    outdoors = network.to_outdoors @ modes.shapes
    ground = network.to_ground @ modes.shapes * conditions.project.envelope.ground_temperature_c
    spread = network.gain_shares.T @ modes.shapes

    def push(steps: slice | np.ndarray) -> np.ndarray:
        internal = conditions.internal_gains_kw[steps]
        indoors = [(1 - radiant) * internal, radiant * internal + solar.through_windows[steps]]
        if (airflow := conditions.airflow) is not None:
            supplied = airflow.conductance[steps] * airflow.temperature_c[steps]
            indoors[0] = indoors[0] + supplied + airflow.fan_heat_kw[steps]
        gains = np.hstack([*indoors, solar.on_walls[steps], solar.on_roof[steps]])
        return gains @ spread + np.outer(conditions.outdoor_c[steps], outdoors) + ground

    return push


def warmed_up(
    dynamics: Dynamics, thermostats: Thermostats, push: Callable[[slice], np.ndarray]
) -> np.ndarray:
    """The state after the first day has repeated itself, starting from its steady state."""
    modes = dynamics.modes
    day = slice(0, min(round(24 / dynamics.step_hours), len(thermostats)))
    first_day = push(day)
    room_temperature = modes.state_of(np.full(len(modes.shapes), 20.0))
    settling = Plant(Dynamics(modes, _SETTLING_HOURS), room_temperature, ramping=False)
    usual = Thermostats(*(values[day].mean(axis=0)[None] for values in vars(thermostats).values()))
    state = settling.run(usual, lambda _: first_day.mean(axis=0)[None]).final_state
    plant = Plant(dynamics, state)
    for _ in range(_WARM_UP_DAYS):
        before = plant.state
        plant.run(thermostats[day], first_day.__getitem__)
        if np.abs(modes.shapes @ (plant.state - before)).max() < _WARMED_UP_K:
            break
    return plant.state


def run_baseline(conditions: Conditions, dynamics: Dynamics, watch: Callable[[float], None]) -> Run:
    modes = dynamics.modes
    thermostats, push = baseline_thermostats(conditions), forcing(conditions, modes)
    state = warmed_up(dynamics, thermostats, push)
    stated = np.array([zone.initial_temperature_c for zone in conditions.project.zones], dtype=float)
    if not np.isnan(stated).all():
        state = state + modes.state_of(modes.network.settled @ np.nan_to_num(stated - dynamics.air @ state))
    return Plant(dynamics, state).run(thermostats, push, watch)


def run_setback(
    conditions: Conditions, dynamics: Dynamics, baseline: Run, setback_k: np.ndarray, settled: bool = False
) -> Run:
    """The departure from the baseline when setpoints are eased by `setback_k`, by step and zone."""
    thermostats = departing_from(baseline, baseline_thermostats(conditions, setback_k))
    if settled:
        return run_periodic(dynamics, thermostats)
    return Plant(dynamics, np.zeros_like(baseline.final_state)).run(thermostats)
