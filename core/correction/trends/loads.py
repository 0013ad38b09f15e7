"""Each zone's load, from the air that its system was logged to supply."""

import numpy as np

from ...conditions.steps import Conditions
from ...conditions.systems import AirSystem
from ..measurements import Measurements
from .series import Logged, known_or, logged_for, quantile

_WELL_INSIDE_K = 0.5
_LARGEST_OFFSET_K = 1.5
_UNRESOLVED_K = 0.2
_OPENED_SHARE = 0.1


def logged_loads(conditions: Conditions, measured: Measurements) -> np.ndarray:
    """By row of the log and zone, over the step that ends there: what the thermostat added to
    `conditions.airflow`. NaN where it is unknown. `conditions` are `as_trended`.
    """
    loads = np.full((conditions.timeline.steps + 1, len(conditions.project.zones)), np.nan)
    for system in conditions.systems.described:
        logged, zones = logged_for(conditions, measured, system), system.zones
        if np.isnan(logged.flow).all():
            continue
        resting = (
            _between_setpoints(conditions, measured)[:, zones] & (system.fan_on == 1) & (logged.flow > 0)
        )
        load = (
            _at_boxes(system, logged, resting)
            if system.table.shared
            else _at_units(conditions, system, logged, resting)
        )
        load = np.where(logged.flow == 0, 0.0, load)
        loads[1:, zones] = np.where(np.abs(load) < _UNRESOLVED_K * logged.flow, 0.0, load)
    loads[0] = loads[1]
    return loads


def _at_units(conditions: Conditions, system: AirSystem, logged: Logged, resting: np.ndarray) -> np.ndarray:
    assert conditions.airflow is not None
    delivered = logged.flow * (logged.supply_c - logged.zone_c)
    return _zeroed(delivered - conditions.airflow.heat_kw(logged.zone_c, system.zones), logged, resting)


def _at_boxes(system: AirSystem, logged: Logged, resting: np.ndarray) -> np.ndarray:
    reheat = known_or(
        logged.reheat_kw, _zeroed(logged.flow * (logged.supply_c - system.cold_c), logged, resting)
    )
    beyond = (logged.flow - system.minimum).clip(0)
    # With its airflow alone, a box that has opened is taken to be cooling.
    reheat = known_or(reheat, np.where(beyond > _OPENED_SHARE * system.minimum, 0.0, np.nan))
    return reheat - beyond * (logged.zone_c - system.cold_c)


def _zeroed(load_kw: np.ndarray, logged: Logged, resting: np.ndarray) -> np.ndarray:
    """What seems to be a load while the thermostat rests is the offset between two sensors."""
    offset_k = known_or(quantile(load_kw / logged.flow.clip(1e-9), resting, 0.5), 0)
    return load_kw - offset_k.clip(-_LARGEST_OFFSET_K, _LARGEST_OFFSET_K) * logged.flow


def _between_setpoints(conditions: Conditions, measured: Measurements) -> np.ndarray:
    names, index = conditions.project.zone_names, measured.temperature_c.index
    reading, low, high = (
        table.reindex(index=index, columns=names).to_numpy(float)
        for table in (measured.temperature_c, measured.heating_setpoint_c, measured.cooling_setpoint_c)
    )
    low = known_or(known_or(low[1:], conditions.heating.setpoint_c), -np.inf) + _WELL_INSIDE_K
    high = known_or(known_or(high[1:], conditions.cooling.setpoint_c), np.inf) - _WELL_INSIDE_K
    return (np.minimum(reading[:-1], reading[1:]) > low) & (np.maximum(reading[:-1], reading[1:]) < high)
