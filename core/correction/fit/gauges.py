"""Whatever measures the zones' loads: a meter, an airflow trend, or a zone known to have no equipment."""

from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import pandas as pd

from ...conditions.systems import inputs
from ...messages import Notice, listed
from ..measurements import Measurements, Meter
from ..trends import logged_loads
from .record import Record
from .standby import Standby, standby_of

AIRFLOWS = "the airflow sensors"
_UNDESCRIBED = (
    "The building is not fitted to {names}. The logs show fans or ducted air that no system describes, and a "
    "fit would take their energy for the envelope's. Describe the HVAC systems."
)
_SHARED = (
    "The building is not fitted to {names}, since an air handler's energy does not say which zone needed it. "
    "Add the zones' airflows and supply temperatures."
)
_NUDGE_KW = 1e-3
_MANY_METERS = 12
"""Past this, those far from the pilot would outvote its own, and take long to fit."""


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
    standby: Standby = field(default_factory=Standby)
    """Taken off its readings already."""

    @property
    def zones(self) -> np.ndarray:
        return np.asarray(self.weights.any(axis=0))

    @property
    def whole_hours(self) -> int:
        """Between its readings; one if they come more often."""
        return max(round(self.interval_hours), 1)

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


def gauges_of(record: Record, measured: Measurements) -> tuple[list[Gauge], list[Notice]]:
    """Those that measure energy. A meter on zones with airflow trends tells of their system, not of them."""
    conditions, hours, systems = record.conditions, record.hours, record.conditions.systems
    names, near = conditions.project.zone_names, _near_pilot(record)
    trended_kw = logged_loads(conditions, measured)[1:]
    trended = ~np.isnan(trended_kw).all(axis=0)
    gauges = [
        _of_zone(record, f"{names[zone]} airflow", "airflow", zone, hours.means(trended_kw[:, zone]))
        for zone in np.flatnonzero(trended & near & record.logged)
    ]
    with_fans = [zone for meter in measured.meters if meter.use == "fans" for zone in meter.zones]
    ducted = np.isin(names, [*with_fans, *measured.zone_trends.airflow_kg_per_s]) & ~systems.served
    shared = np.isin(
        range(len(names)), [z for one in systems.described if one.table.shared for z in one.zones]
    )
    reasons = {_UNDESCRIBED: ducted, _SHARED: shared & ~trended}

    def touching(zones: np.ndarray) -> list[Meter]:
        return [m for m in measured.meters if m.use != "fans" and zones[np.isin(names, m.zones)].any()]

    notices = [
        Notice("fit_needs_system", sentence, names=listed(meter.name for meter in refused))
        for sentence, zones in reasons.items()
        if (refused := touching(zones))
    ]
    others = {meter.name for meter in touching(trended | ducted | shared)}
    meters = [meter for meter in measured.meters if meter.use != "fans" and meter.name not in others]
    meters = [meter for meter in meters if _adds_to(meter, meters)]
    if len(meters) > _MANY_METERS:
        meters = [meter for meter in meters if near[np.isin(names, meter.zones)].any()] or meters
    return gauges + [_of_meter(record, meter) for meter in meters], notices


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
    gauge = Gauge(meter.name, kind, kw, weights, fixed_kw, meter.interval_hours, meter.from_runtime)
    if kind == "building" or gauge.whole_hours > 1:
        return gauge
    # A system's fans are accounted for already.
    undescribed_kw = kw - (drawn(0 * usual) * covered).sum(axis=1)
    watched = covered & record.logged
    standby = standby_of(undescribed_kw, record.air_c[:, watched], mode[:, watched])
    return replace(gauge, kw=kw - standby.mean_kw, standby=standby)


def _adds_to(meter: Meter, meters: list[Meter]) -> bool:
    """Whether it sees a zone that no meter within it does."""
    inner = [other for other in meters if other.is_within(meter) and not meter.is_within(other)]
    return not set(meter.zones) <= {zone for other in inner if other.use == meter.use for zone in other.zones}


def _of_zone(
    record: Record, name: str, kind: Literal["airflow", "floating"], zone: np.integer, kw: np.ndarray
) -> Gauge:
    weights = np.broadcast_to(np.arange(len(record.given)) == zone, record.air_c.shape) * 1.0
    return Gauge(name, kind, np.where(record.in_gap[:, zone], np.nan, kw), weights)


def _near_pilot(record: Record) -> np.ndarray:
    own = record.conditions.controlled
    ties = record.conditions.network().zone_to_zone[own].sum(axis=0)
    return own | (ties > 0.05 * ties.max())
