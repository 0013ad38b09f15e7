"""The systems as their trend logs show them, in place of what was stated or assumed."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...conditions.systems import AirSystem
from ...conditions.systems.moisture import dampness_k, dew_point_of
from ...messages import Notice, Setting, listed
from ..measurements import Measurements
from .series import Logged, known_or, logged_for, quantile

_RUNNING_SHARE = 0.05
"""Of a zone's largest airflow. Less is a sensor's drift about zero."""
_CYCLING_LEVELS = 6
_LEAST_RISE_K = 2.0
_WARMEST_SUPPLY_C = 20.0
_OPENED = 1.1
"""Outdoor air past this multiple of the ventilation shows an economizer at work."""
_ASTRAY_SHARE = 0.2
_ASTRAY = (
    "The fans of {zones} were often off when they should run throughout, so their ventilation and power in "
    "the baseline are in doubt. If they run only to meet a load, set {key} to 0."
)
_FAN_ON = Setting("systems.fan_on", "“Fan on”")


def as_trended(conditions: Conditions, measured: Measurements) -> Conditions:
    """Without trend logs, the conditions as they are."""
    if not conditions.systems.described:
        return conditions
    described, astray = [], []
    for system in conditions.systems.described:
        logged = logged_for(conditions, measured, system)
        if (logged.flow > 0).any() and system.table.shared:
            system = _air_handler(system, logged, conditions.outdoor_c[:, None])
        elif (logged.flow > 0).any():
            astray += [
                conditions.project.zone_names[zone] for zone in system.zones[_off_schedule(system, logged)]
            ]
            system = _units(system, logged)
        if measured.outdoor_humidity is not None:
            dew_point_c = dew_point_of(conditions.outdoor_c, measured.outdoor_humidity.to_numpy()[1:])
            system = replace(system, dampness_k=known_or(dampness_k(dew_point_c)[:, None], system.dampness_k))
        described.append(system)
    notices = [Notice("fan_schedule_differs", _ASTRAY, zones=listed(astray), key=_FAN_ON)] * bool(astray)
    systems = replace(conditions.systems, described=tuple(described))
    return replace(conditions, systems=systems, notices=(*conditions.notices, *notices))


def _off_schedule(system: AirSystem, logged: Logged) -> np.ndarray:
    """Whether each unit's fan often rested when it should have run throughout."""
    due = (system.fan_on == 1) & ~np.isnan(logged.flow)
    return (due & ~_running(logged)).sum(axis=0) > _ASTRAY_SHARE * due.sum(axis=0)


def _running(logged: Logged) -> np.ndarray:
    return logged.flow > _RUNNING_SHARE * np.nan_to_num(logged.flow).max(axis=0)


def _resized(system: AirSystem, design: np.ndarray) -> AirSystem:
    design = known_or(design, system.design)
    return replace(system, design=design, fan_kw=system.fan_kw * design / system.design)


def _units(system: AirSystem, logged: Logged) -> AirSystem:
    running = _running(logged)
    most, often = quantile(logged.flow, running, 0.995), quantile(logged.flow, running, 0.97)
    # A fan that always cycled within the log's step never showed its full airflow.
    system = _resized(system, np.where(often > 0.97 * most, most, np.maximum(most, system.design)))
    fan_on = system.fan_on * (running | np.isnan(logged.flow))
    rise_k, cycling = logged.supply_c - logged.zone_c, running & (fan_on == 0)

    def usual_k(sign: int, assumed: np.ndarray) -> np.ndarray:
        weights = np.where(cycling & (sign * rise_k > 0), logged.flow, 0)
        if not weights.any():
            return assumed
        return np.array(max(np.average(sign * np.nan_to_num(rise_k), weights=weights), _LEAST_RISE_K))

    return replace(
        system,
        fan_on=fan_on,
        ventilation=np.minimum(system.ventilation, system.design),
        warm_k=usual_k(1, system.warm_k),
        cool_k=usual_k(-1, system.cool_k),
    )


def _air_handler(system: AirSystem, logged: Logged, outdoor_c: np.ndarray) -> AirSystem:
    running, share = _running(logged), system.table.minimum_flow_share
    scheduled = running & (system.fan_on > 0)
    least = quantile(logged.flow, scheduled if scheduled.any() else running, 0.1)
    system = _resized(system, np.maximum(quantile(logged.flow, running, 0.995), least / (share or 1)))
    # Off its schedule, a fan that one zone starts sends the minimum flow to them all.
    cycling = pd.DataFrame((logged.flow / least).clip(0, 1)).median(axis=1).to_numpy()[:, None]
    fan_on = known_or(np.floor(cycling * _CYCLING_LEVELS + 0.6) / _CYCLING_LEVELS, system.fan_on)
    entering_c = logged.supply_c - known_or(logged.reheat_kw / logged.flow.clip(1e-9), 0)
    coldest_c = pd.DataFrame(np.where(running, entering_c, np.nan)).min(axis=1).to_numpy()[:, None]
    # Where every box may be reheating, even the coldest of them says nothing of the air handler.
    cold_c = known_or(logged.handler_supply_c, np.where(coldest_c < _WARMEST_SUPPLY_C, coldest_c, np.nan))
    outdoor_air = logged.handler_outdoor_air / np.where(fan_on > 0, fan_on, np.nan)
    ventilation, economizer = system.ventilation, system.economizer
    if system.table.economizer:
        # In the cold, free cooling can need less outdoor air than the ventilation brings.
        opened = outdoor_air > _OPENED * ventilation.sum(axis=1, keepdims=True)
        economizer = np.where(np.isnan(outdoor_air), economizer, opened | (outdoor_c < system.cold_c))
    else:
        ventilation = known_or(outdoor_air * system.design / system.design.sum(), ventilation)
    return replace(
        system,
        minimum=known_or(least, system.minimum),
        fan_on=fan_on,
        cold_c=known_or(np.where(fan_on > 0, cold_c, np.nan), system.cold_c),
        ventilation=ventilation,
        economizer=economizer,
    )
