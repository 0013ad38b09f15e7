"""From the zones' loads to the heat at each coil and the power of each fan.

A load is what a thermostat adds to `Airflow`. All of a fan's power ends up in its air.
"""

from dataclasses import dataclass

import numpy as np

from .layout import AirSystem
from .moisture import COIL_LEAVING_C, latent_kw

_LEAST_K = 2.0
"""Supply air this close to the room's temperature still counts as able to meet a load."""
_IDLING_FAN_SHARE = 0.05


@dataclass(frozen=True)
class Duty:
    """By step and unit, or by step in one column for an air handler. In kW, and kW/K for airflows."""

    heating: np.ndarray
    cooling: np.ndarray
    """Sensible."""
    drying: np.ndarray
    fan: np.ndarray
    flow: np.ndarray
    outdoor_air: np.ndarray
    return_c: np.ndarray
    reheat: np.ndarray | None = None
    """By step and zone."""


def duty_of(
    system: AirSystem, load_kw: np.ndarray, zone_c: np.ndarray, outdoor_c: np.ndarray, moisture_kw: np.ndarray
) -> Duty:
    """The arguments are by step and the system's zones; `outdoor_c` is a column."""
    leakage, reheat = system.leakage, None
    if system.table.shared:
        air, reheat = _air_handler(system, load_kw, zone_c, outdoor_c)
        leakage, moisture_kw = leakage.sum(), _total(moisture_kw)
    else:
        air = _units(system, load_kw, zone_c, outdoor_c)
    coil, fan, flow, outdoor_air, return_c = air
    cooling, cooler_by = (-coil).clip(0), return_c - outdoor_c
    free = np.minimum(cooling, (flow - outdoor_air) * cooler_by.clip(0)) * system.economizer
    cooling, outdoor_air = cooling - free, outdoor_air + free / cooler_by.clip(1e-9)
    drying = np.zeros(cooling.shape)
    if system.table.latent_load:
        mixed_c = return_c - cooler_by * outdoor_air / flow.clip(1e-9)
        chilled = np.minimum(flow, cooling / (mixed_c - COIL_LEAVING_C).clip(_LEAST_K))
        drying = latent_kw(chilled, flow, outdoor_air, leakage, system.dampness_k, moisture_kw)
    return Duty(coil.clip(0), cooling, drying, fan, flow, outdoor_air, return_c, reheat)


_Air = tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, np.ndarray]
"""The coil's heat without an economizer, fan power, supply flow, outdoor air and return temperature."""


def _units(system: AirSystem, load_kw: np.ndarray, zone_c: np.ndarray, outdoor_c: np.ndarray) -> _Air:
    """Off its schedule a fan runs for the share of the time that the load needs, and ventilates meanwhile."""
    heats = load_kw > 0
    rise_k = np.where(heats, system.warm_k, system.cool_k)
    running = np.maximum(system.fan_on, (np.abs(load_kw) / (system.design * rise_k)).clip(max=1))
    coil = load_kw + (running - system.fan_on) * (system.ventilation * (zone_c - outdoor_c) - system.fan_kw)
    # Where the fan's own heat or the outdoor air would meet the load, the other coil does not start.
    coil = np.where(heats, coil.clip(0), coil.clip(max=0))
    return coil, running * system.fan_kw, running * system.design, running * system.ventilation, zone_c


def _air_handler(
    system: AirSystem, load_kw: np.ndarray, zone_c: np.ndarray, outdoor_c: np.ndarray
) -> tuple[_Air, np.ndarray]:
    """Boxes open beyond their minimum to cool, and reheat at it. Off schedule, only those that call open."""
    heating, cooling, above_k = load_kw.clip(0), (-load_kw).clip(0), zone_c - system.cold_c
    carrying = np.minimum(system.minimum, heating / system.warm_k) * (1 - system.fan_on)
    least = system.fan_on * system.minimum + carrying
    flows = least + cooling / above_k.clip(_LEAST_K)
    flow = _total(flows)
    return_c = _total(flows * zone_c) / flow.clip(1e-9)
    running = np.maximum(system.fan_on, (flow / _total(system.minimum).clip(1e-9)).clip(max=1))
    outdoor_air = np.minimum(flow, running * _total(system.ventilation))
    speed = flow / running.clip(1e-9) / system.design.sum()
    # Past its design airflow a fan was evidently larger than assumed, so its power grows only in step.
    power = _IDLING_FAN_SHARE + (1 - _IDLING_FAN_SHARE) * np.minimum(speed**3, speed)
    fan = running * system.fan_kw.sum() * power
    coil = outdoor_air * (return_c - outdoor_c) - _total(least * above_k + cooling) - fan
    return (coil, fan, flow, outdoor_air, return_c), (heating + carrying * above_k).clip(0)


def _total(by_zone: np.ndarray) -> np.ndarray:
    return by_zone.sum(axis=-1, keepdims=True)
