"""Whatever measures the zones' loads: a meter, an airflow trend, or a zone known to have no equipment."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ...conditions.systems import inputs
from ..measurements import Measurements, Meter
from ..trends import logged_loads
from .record import Record

AIRFLOWS = "the airflow sensors"
_NUDGE_KW = 1e-3


@dataclass(frozen=True)
class Gauge:
    """By the hour, it should read `fixed_kw` plus its `weights` times the zones' loads."""

    name: str
    kind: Literal["meter", "building", "heat", "airflow", "floating"]
    kw: np.ndarray
    weights: np.ndarray
    fixed_kw: np.ndarray | float = 0.0
    interval_hours: float = 1.0
    from_runtime: bool = False

    @property
    def zones(self) -> np.ndarray:
        return self.weights.any(axis=0)

    @property
    def reads_input(self) -> bool:
        """Whether the equipment's efficiency stands between the load and the reading."""
        return self.kind in ("meter", "building")

    @property
    def instrument(self) -> str:
        """Gauges with the same one share an error of scale."""
        return {"airflow": AIRFLOWS, "floating": ""}.get(self.kind, self.name)

    def seen(self, load_kw: np.ndarray) -> np.ndarray:
        return (self.weights * load_kw).sum(axis=1)


def modes(record: Record) -> np.ndarray:
    """By hour and zone: 1 where it would heat, −1 where it would cool, 0 without equipment.

    A zone with both is judged by the setpoint that it is nearer to, and by the stated building's load.
    """
    heating, cooling = record.conditions.heating, record.conditions.cooling
    low, high = (record.hours.means(service.setpoint_c) for service in (heating, cooling))
    load = pd.DataFrame(record.parts_kw["all"]).rolling(3, center=True, min_periods=1).mean().to_numpy()
    leaning = (low + high - 2 * record.air_c) / np.maximum(high - low, 2.0)
    leaning += 0.5 * load / np.maximum(np.sqrt((load**2).mean(axis=0)), 1e-9)
    return np.where(
        np.isnan(leaning), heating.installed * 1 - cooling.installed, np.where(leaning > 0, 1, -1)
    )


def gauges_of(record: Record, measured: Measurements) -> list[Gauge]:
    """Those that measure energy. A meter on zones with airflow trends tells of their system, not of them."""
    conditions, hours = record.conditions, record.hours
    names, near = conditions.project.zone_names, _near_pilot(record)
    trended_kw = logged_loads(conditions, measured)[1:]
    trended = ~np.isnan(trended_kw).all(axis=0)
    gauges = [
        _of_zone(record, f"{names[zone]} airflow", "airflow", zone, hours.means(trended_kw[:, zone]))
        for zone in np.flatnonzero(trended & near & record.logged)
    ]
    for system in conditions.systems.described:
        trended[system.zones] |= system.table.shared
    meters = [m for m in measured.meters if m.use != "fans" and not trended[np.isin(names, m.zones)].any()]
    return gauges + [_of_meter(record, meter) for meter in meters if _adds_to(meter, meters)]


def floating_gauges(record: Record) -> list[Gauge]:
    """A logged zone without equipment is a meter that reads zero."""
    zones = record.conditions.project.zones
    chosen = _near_pilot(record) & record.logged & [not zone.equipped for zone in zones]
    nothing = np.zeros(len(record.air_c))
    return [_of_zone(record, zones[zone].name, "floating", zone, nothing) for zone in np.flatnonzero(chosen)]


def _of_meter(record: Record, meter: Meter) -> Gauge:
    conditions, hours, mode = record.conditions, record.hours, modes(record)
    covered = np.isin(conditions.project.zone_names, meter.zones)
    kw = hours.means(meter.kw.to_numpy(dtype=float)[1:])
    kw = np.where(record.in_gap[:, covered & conditions.controlled].any(axis=1), np.nan, kw)
    if meter.fuel == "heat":
        weights = np.where(mode == {"heating": -1, "cooling": 1}.get(meter.use, 0), 0.0, mode) * covered
        return Gauge(meter.name, "heat", kw, weights, 0.0, meter.interval_hours, meter.from_runtime)

    def drawn(load_kw: np.ndarray) -> np.ndarray:
        draws = inputs(conditions, hours.to_steps(load_kw), record.step_c)
        return hours.means(draws.kw(meter.fuel, None if meter.use == "all" else meter.use)[:, : len(covered)])

    # The tangent to the equipment's curve, at the stated building's load.
    usual = mode * np.maximum(mode * record.parts_kw["all"], _NUDGE_KW)
    at_usual = drawn(usual) * covered
    weights = (mode * (drawn(usual + mode * _NUDGE_KW) * covered - at_usual) / _NUDGE_KW).round(7)
    kind: Literal["building", "meter"] = "building" if meter.covers == "building" else "meter"
    fixed_kw = (at_usual - weights * usual).sum(axis=1)
    return Gauge(meter.name, kind, kw, weights, fixed_kw, meter.interval_hours, meter.from_runtime)


def _adds_to(meter: Meter, meters: list[Meter]) -> bool:
    """Whether it sees a zone that no meter within it does."""
    inner = [other for other in meters if other.is_within(meter) and not meter.is_within(other)]
    return not set(meter.zones) <= {zone for other in inner if other.use == meter.use for zone in other.zones}


def _of_zone(
    record: Record, name: str, kind: Literal["airflow", "floating"], zone: int, kw: np.ndarray
) -> Gauge:
    weights = np.broadcast_to(np.arange(len(record.given)) == zone, record.air_c.shape) * 1.0
    return Gauge(name, kind, np.where(record.in_gap[:, zone], np.nan, kw), weights)


def _near_pilot(record: Record) -> np.ndarray:
    own = record.conditions.controlled
    ties = record.conditions.network().zone_to_zone[own].sum(axis=0)
    return own | (ties > 0.05 * ties.max())
