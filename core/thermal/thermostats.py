"""The building under its own thermostats, and departures from that."""

from collections.abc import Callable

import numpy as np

from ..conditions.steps import Conditions
from .convection import Convection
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
        # The setpoint is the middle of a proportional band, whose top stays clear of the cooling.
        heating_setpoint_c=np.minimum(low + heating.band_k / 2, high),
        cooling_setpoint_c=high,
        least_kw=-cooling.capacity_kw,
        idle_kw=np.zeros(1),
        most_kw=heating.capacity_kw,
        airflow_kw_per_k=airflow_kw_per_k(conditions),
        droop_k_per_kw=heating.droop_k_per_kw,
    )


def dial_settings(conditions: Conditions, thermostats: Thermostats) -> tuple[np.ndarray, np.ndarray]:
    """The heating and cooling setpoints as an occupant would set them, or NaN without such equipment."""
    heating, cooling = conditions.heating, conditions.cooling
    return (
        np.where(heating.installed, thermostats.heating_setpoint_c - heating.band_k / 2, np.nan),
        np.where(cooling.installed, thermostats.cooling_setpoint_c, np.nan),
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
        thermostats.droop_k_per_kw,
        reference_heating_kw=load.clip(0),
    )


def forcing(conditions: Conditions, modes: Modes) -> Callable[[slice | np.ndarray], np.ndarray]:
    """Weather and gains in modal form, for the steps asked for."""
    network = modes.network
    outdoors = network.to_outdoors @ modes.shapes
    ground = network.to_ground @ modes.shapes * conditions.project.envelope.ground_temperature_c
    spread = network.gain_shares.T @ modes.shapes

    def push(steps: slice | np.ndarray) -> np.ndarray:
        gains = conditions.gains_by_kind(steps)
        if (airflow := conditions.airflow) is not None:
            supplied = airflow.conductance[steps] * airflow.temperature_c[steps]
            gains[0] = gains[0] + supplied + airflow.fan_heat_kw[steps]
        return np.hstack(gains) @ spread + np.outer(conditions.outdoor_c[steps], outdoors) + ground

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
    return run_from(conditions, dynamics, state, thermostats, watch)


def run_from(
    conditions: Conditions,
    dynamics: Dynamics,
    state: np.ndarray,
    thermostats: Thermostats,
    watch: Callable[[float], None] | None = None,
) -> Run:
    """The building under the weather and gains of its conditions."""
    push = forcing(conditions, dynamics.modes)
    run = Plant(dynamics, state).run(thermostats, push, watch)
    if (convection := Convection.of(conditions)) is None:
        return run
    (extra_kw,) = convection.of_runs(run)
    return Plant(dynamics, state).run(thermostats.bearing(extra_kw), push).plus(extra_kw)


def run_departure(
    conditions: Conditions,
    dynamics: Dynamics,
    baseline: Run,
    thermostats: Thermostats,
    *,
    settled: bool = False,
    ramping: np.ndarray | bool = True,
) -> Run:
    """How the building departs from the baseline under `thermostats`, which are `departing_from` it."""

    def run(extra_kw: np.ndarray | float) -> Run:
        left, plant = thermostats.bearing(extra_kw), Plant(dynamics, 0 * baseline.final_state, ramping)
        return (run_periodic(dynamics, left, ramping) if settled else plant.run(left)).plus(extra_kw)

    departure = run(0.0)
    if (convection := Convection.of(conditions)) is None:
        return departure
    before, after = convection.of_runs(baseline, baseline.after(departure))
    return run(after - before)


def run_setback(
    conditions: Conditions, dynamics: Dynamics, baseline: Run, setback_k: np.ndarray, settled: bool = False
) -> Run:
    """The departure from the baseline when setpoints are eased by `setback_k`, by step and zone."""
    thermostats = departing_from(baseline, baseline_thermostats(conditions, setback_k))
    return run_departure(conditions, dynamics, baseline, thermostats, settled=settled)


def run_along(conditions: Conditions, dynamics: Dynamics, usual: Thermostats, logged_c: np.ndarray) -> Run:
    """Zones follow `logged_c`, whatever load that takes; where it is NaN, their `usual` thermostats.

    All loads act on the air, since no finite heat would force it along a log through an emitter's lag.
    """
    dynamics, most = dynamics.on_air(), np.array(UNLIMITED)
    forced = Thermostats(logged_c[1:], most, -most, -most, most, usual.airflow_kw_per_k)
    pairs = zip(vars(usual).values(), vars(forced).values(), strict=True)
    thermostats = Thermostats(*(np.where(np.isnan(logged_c[1:]), *pair) for pair in pairs))
    push, modes = forcing(conditions, dynamics.modes), dynamics.modes
    state = warmed_up(dynamics, thermostats, push)
    off_by_k = np.zeros(len(state))
    off_by_k[: dynamics.zones] = np.nan_to_num(logged_c[0] - dynamics.air @ state)
    return Plant(dynamics, state + modes.state_of(off_by_k), ramping=False).run(thermostats, push)
