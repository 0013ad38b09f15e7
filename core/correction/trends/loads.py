"""Each zone's load, from the air that its system was logged to supply."""

import numpy as np

from ...conditions.steps import Conditions
from ...hvac.systems.trend_logs import known_or
from ..measurements import Measurements
from .series import systems_with_logs

_WELL_INSIDE_K = 0.5
_UNRESOLVED_K = 0.2


def logged_loads(conditions: Conditions, measured: Measurements) -> np.ndarray:
    """By row of the log and zone, over the step that ends there: what the thermostat added to
    `conditions.airflow`. NaN where it is unknown. `conditions` are `as_trended`.
    """
    loads = np.full((conditions.timeline.steps + 1, len(conditions.project.zones)), np.nan)
    if measured.zone_trends.airflow_kg_per_s.empty:
        return loads
    between_setpoints = _between_setpoints(conditions, measured)
    for system, logged in systems_with_logs(conditions, measured):
        resting = between_setpoints[:, system.zones] & (system.fan_on == 1) & (logged.flow > 0)
        load = system.logged_load_kw(logged, resting, conditions.outdoor_c[:, None])
        load = np.where(logged.flow == 0, 0.0, load)
        loads[1:, system.zones] = np.where(np.abs(load) < _UNRESOLVED_K * logged.flow, 0.0, load)
    loads[0] = loads[1]
    return loads


def _between_setpoints(conditions: Conditions, measured: Measurements) -> np.ndarray:
    names, index = conditions.project.zone_names, measured.temperature_c.index
    reading, low, high = (
        table.reindex(index=index, columns=names).to_numpy(float)
        for table in (measured.temperature_c, measured.heating_setpoint_c, measured.cooling_setpoint_c)
    )
    low = known_or(known_or(low[1:], conditions.heating.setpoint_c), -np.inf) + _WELL_INSIDE_K
    high = known_or(known_or(high[1:], conditions.cooling.setpoint_c), np.inf) - _WELL_INSIDE_K
    return (np.minimum(reading[:-1], reading[1:]) > low) & (np.maximum(reading[:-1], reading[1:]) < high)
