"""Whatever measures the zones' loads: a meter, an airflow trend, or a zone known to have no equipment."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np

from ...conditions.systems import inputs
from ...messages import Notice, listed
from .. import settings
from ..measurements import Meter
from .hourly import HourlyLog

AIRFLOWS = "the airflow sensors"
_UNDESCRIBED = (
    "The building is not calibrated to {names}. The logs show fans or ducted air that no system "
    "describes, and a calibration would take their energy for the envelope's. Describe the HVAC systems."
)
_SHARED = (
    "The building is not calibrated to {names}, since an air handler's energy does not say which zone "
    "needed it. Add the zones' airflows and supply temperatures."
)
_NUDGE_KW = 1e-3


@dataclass(frozen=True)
class Observation:
    """By the hour, it should read `fixed_kw` plus its `weights` times the zones' loads."""

    name: str
    kind: Literal["meter", "building", "heat", "airflow", "floating"]
    kw: np.ndarray
    weights: np.ndarray
    fixed_kw: np.ndarray | float = 0.0
    interval_hours: float = 1.0
    from_runtime: bool = False
    standby_kw: float = 0.0
    """Taken off its readings already."""
    resting_kw: float = 0.0
    """How far above that a reading may lie with the equipment at rest."""

    @cached_property
    def total_weights(self) -> np.ndarray:
        """By zone."""
        return np.abs(self.weights).sum(axis=0)

    @cached_property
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
        """Observations with the same one share an error of scale."""
        return {"airflow": AIRFLOWS, "floating": ""}.get(self.kind, self.name)

    def seen(self, load_kw: np.ndarray) -> np.ndarray:
        return (self.weights * load_kw).sum(axis=1)


def observations_of(hourly: HourlyLog, trended_kw: np.ndarray) -> tuple[list[Observation], list[Notice]]:
    """Those that measure energy. A meter on zones with airflow trends tells of their system, not of them."""
    conditions, hours, systems = hourly.conditions, hourly.hours, hourly.conditions.systems
    names, near = conditions.project.zone_names, _near_pilot(hourly)
    measured = hourly.measured
    trended = ~np.isnan(trended_kw).all(axis=0)
    observations = [
        _of_zone(hourly, f"{names[zone]} airflow", "airflow", zone, hours.means(trended_kw[:, zone]))
        for zone in np.flatnonzero(trended & near & hourly.logged)
    ]
    with_fans = [zone for meter in measured.meters if meter.use == "fans" for zone in meter.zones]
    ducted = np.isin(names, [*with_fans, *measured.zone_trends.airflow_kg_per_s]) & ~systems.served
    shared = np.isin(range(len(names)), [zone for one in systems.air_handlers for zone in one.zones])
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
    if len(meters) > settings.MANY_METERS:
        meters = [meter for meter in meters if near[np.isin(names, meter.zones)].any()] or meters
    return observations + [_of_meter(hourly, meter) for meter in meters], notices


def floating_observations(hourly: HourlyLog) -> list[Observation]:
    """A logged zone without equipment is a meter that reads zero."""
    zones = hourly.conditions.project.zones
    chosen = _near_pilot(hourly) & hourly.logged & [not zone.equipped for zone in zones]
    nothing = np.zeros(len(hourly.air_c))
    return [_of_zone(hourly, zones[zone].name, "floating", zone, nothing) for zone in np.flatnonzero(chosen)]


def _of_meter(hourly: HourlyLog, meter: Meter) -> Observation:
    conditions, hours, mode = hourly.conditions, hourly.hours, hourly.mode
    covered = np.isin(conditions.project.zone_names, meter.zones)
    kw = hours.means(meter.kw.to_numpy(dtype=float)[1:])
    kw = np.where(hourly.in_gap[:, covered & conditions.controlled].any(axis=1) | hourly.excluded, np.nan, kw)
    if meter.fuel == "heat":
        weights = np.where(mode == {"heating": -1, "cooling": 1}.get(meter.use, 0), 0.0, mode) * covered
        return Observation(meter.name, "heat", kw, weights, 0.0, meter.interval_hours, meter.from_runtime)

    def drawn(load_kw: np.ndarray) -> np.ndarray:
        draws = inputs(conditions, hours.to_steps(load_kw), hourly.step_c)
        return hours.means(draws.kw(meter.fuel, None if meter.use == "all" else meter.use)[:, : len(covered)])

    # The tangent to the equipment's curve, at the stated building's load.
    usual = mode * np.maximum(mode * hourly.parts_kw["all"], _NUDGE_KW)
    at_usual = drawn(usual) * covered
    weights = (mode * (drawn(usual + mode * _NUDGE_KW) * covered - at_usual) / _NUDGE_KW).round(7)
    kind: Literal["building", "meter"] = "building" if meter.covers == "building" else "meter"
    fixed_kw = (at_usual - weights * usual).sum(axis=1)
    observation = Observation(
        meter.name, kind, kw, weights, fixed_kw, meter.interval_hours, meter.from_runtime
    )
    if kind == "building" or observation.whole_hours > 1:
        return observation
    # A system's fans are accounted for already.
    undescribed_kw = kw - (drawn(0 * usual) * covered).sum(axis=1)
    resting = (hourly.running[:, covered].sum(axis=1) == 0) & hourly.logged[covered].all()
    standby_kw, resting_kw = standby_of(undescribed_kw, resting)
    return replace(observation, kw=kw - standby_kw, standby_kw=standby_kw, resting_kw=resting_kw)


def standby_of(kw: np.ndarray, resting: np.ndarray) -> tuple[float, float]:
    """A meter's lowest level, if that is what it reads while its zones rest, and that level's width."""
    at_rest = kw[resting & np.isfinite(kw)]
    if len(at_rest) < settings.LEAST_STANDBY_HOURS:
        return 0.0, 0.0
    # A register that counts in steps shows a small draw as a step now and then. A heater's stages are few.
    steps = np.diff(np.unique(kw[np.isfinite(kw)].round(4)))
    width_kw = np.nanquantile(kw, settings.NEGLIGIBLE_SHARE) + (steps.min() if len(steps) > 2 else 0)
    lowest = at_rest[at_rest <= 2 * width_kw]
    if len(lowest) < len(at_rest) / 2:
        return 0.0, 0.0
    return max(float(np.median(lowest) if lowest.std() > lowest.mean() else lowest.mean()), 0), float(
        2 * lowest.std()
    )


def _adds_to(meter: Meter, meters: list[Meter]) -> bool:
    """Whether it sees a zone that no meter within it does."""
    inner = [other for other in meters if other.is_within(meter) and not meter.is_within(other)]
    return not set(meter.zones) <= {zone for other in inner if other.use == meter.use for zone in other.zones}


def _of_zone(
    hourly: HourlyLog, name: str, kind: Literal["airflow", "floating"], zone: np.integer, kw: np.ndarray
) -> Observation:
    weights = np.broadcast_to(np.arange(len(hourly.given)) == zone, hourly.air_c.shape) * 1.0
    return Observation(name, kind, np.where(hourly.in_gap[:, zone] | hourly.excluded, np.nan, kw), weights)


def _near_pilot(hourly: HourlyLog) -> np.ndarray:
    own = hourly.conditions.controlled
    ties = hourly.conditions.network().zone_to_zone[own].sum(axis=0)
    return own | (ties > settings.NEGLIGIBLE_SHARE * ties.max())
