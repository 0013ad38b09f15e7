"""The building under its own thermostats, and departures from that."""

from collections.abc import Callable

import numpy as np

from ..conditions.steps import Conditions
from .dynamics import Dynamics, Modes
from .plant import UNLIMITED, Plant, Run, thermostat_ladder

_SETTLING_HOURS = 24 * 60
_WARM_UP_DAYS = 6
_WARMED_UP_K = 0.01


def setpoints(conditions: Conditions) -> tuple[np.ndarray, np.ndarray]:
    """Heating and cooling setpoints, out of reach where there is no equipment."""
    return (
        np.nan_to_num(conditions.heating.setpoint_c, nan=-UNLIMITED),
        np.nan_to_num(conditions.cooling.setpoint_c, nan=UNLIMITED),
    )


def baseline_ladder(conditions: Conditions) -> np.ndarray:
    low, high = setpoints(conditions)
    return thermostat_ladder(
        low, high, -conditions.cooling.capacity_kw, np.zeros(1), conditions.heating.capacity_kw
    )


def departure_ladder(conditions: Conditions, baseline: Run, low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Thermostats with these setpoints, as differences from the baseline, where weather and gains cancel."""
    temperature, load = baseline.temperature[1:], baseline.load_kw
    least, most = -conditions.cooling.capacity_kw - load, conditions.heating.capacity_kw - load
    return thermostat_ladder(low - temperature, high - temperature, least, -load, most)


def forcing(conditions: Conditions, modes: Modes) -> Callable[[slice], np.ndarray]:
    """Weather and gains in modal form, for the steps asked for."""
    network, solar = modes.network, conditions.solar
    radiant = conditions.project.gains.radiant_fraction
    outdoors = network.to_outdoors @ modes.shapes
    ground = network.to_ground @ modes.shapes * conditions.project.envelope.ground_temperature_c
    spread = network.gain_shares.T @ modes.shapes

    def push(steps: slice) -> np.ndarray:
        internal = conditions.internal_gains_kw[steps]
        indoors = [(1 - radiant) * internal, radiant * internal + solar.through_windows[steps]]
        gains = np.hstack([*indoors, solar.on_walls[steps], solar.on_roof[steps]])
        return gains @ spread + np.outer(conditions.outdoor_c[steps], outdoors) + ground

    return push


def warmed_up(dynamics: Dynamics, ladder: np.ndarray, push: Callable[[slice], np.ndarray]) -> np.ndarray:
    """The state after the first day has repeated itself, starting from its steady state."""
    modes = dynamics.modes
    day = slice(0, min(round(24 / dynamics.step_hours), len(ladder)))
    first_day = push(day)
    room_temperature = modes.state_of(np.full(len(modes.shapes), 20.0))
    settling = Plant(Dynamics(modes, _SETTLING_HOURS), room_temperature, ramping=False)
    state = settling.run(ladder[day].mean(axis=0)[None], lambda _: first_day.mean(axis=0)[None]).final_state
    plant = Plant(dynamics, state)
    for _ in range(_WARM_UP_DAYS):
        before = plant.state
        plant.run(ladder[day], first_day.__getitem__)
        if np.abs(modes.shapes @ (plant.state - before)).max() < _WARMED_UP_K:
            break
    return plant.state


def run_baseline(conditions: Conditions, dynamics: Dynamics, watch: Callable[[float], None]) -> Run:
    modes = dynamics.modes
    ladder, push = baseline_ladder(conditions), forcing(conditions, modes)
    state = warmed_up(dynamics, ladder, push)
    stated = np.array([zone.initial_temperature_c for zone in conditions.project.zones], dtype=float)
    if not np.isnan(stated).all():
        state = state + modes.state_of(modes.network.settled @ np.nan_to_num(stated - dynamics.air @ state))
    return Plant(dynamics, state).run(ladder, push, watch)


def run_setback(conditions: Conditions, dynamics: Dynamics, baseline: Run, setback_k: np.ndarray) -> Run:
    """The departure from the baseline when setpoints are eased by `setback_k`, by step and zone."""
    low, high = setpoints(conditions)
    low, high = low - setback_k, high + setback_k
    # A negative setback narrows the deadband, which cannot close further than its middle.
    low, high = np.minimum(low, (low + high) / 2), np.maximum(high, (low + high) / 2)
    ladder = departure_ladder(conditions, baseline, low, high)
    return Plant(dynamics, np.zeros_like(baseline.final_state)).run(ladder)
