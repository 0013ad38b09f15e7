"""Checks on measured data. Each gives notices with a stable id; only impossible readings are dropped."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from ...messages import Message, Notice, Quantity, Wording
from ...project.fabric import Zone
from ...project.schedules import sample, values_of
from ...readers import Series
from ...readers.series import MAX_GAP, epoch_seconds
from ...readers.source import quoted
from ...readers.tables.units import temperature_scale, to_celsius
from .resampling import Readings, longest_run
from .targets import IN_UNITS, LogError, Target

_INDOOR_RANGE_C = (-45.0, 70.0)
_OUTDOOR_RANGE_C = (-70.0, 60.0)
_SETPOINT_RANGE_C = (1.0, 50.0)
_USUAL_ROOM_C = (8.0, 35.0)
_IMPLAUSIBLE_K = 18.0
_SPIKE_K = 10.0
_LEAST_COVERAGE = 0.9
_STUCK_HOURS = 24.0
_AT_SETPOINT_K = 0.3
_DRIFT_K = 0.5
_USUAL_OFFSET_K = 1.0
_DRIFT_SHARE = 0.1
_MOST_NAMED = 8


def impossible(series: Series, target: Target) -> np.ndarray:
    """A mask of readings out of range, lone spikes, and the zeros that some controllers log when offline."""
    values = series.values.to_numpy()
    if target.quantity != "temperature":
        return (values < _SETPOINT_RANGE_C[0]) | (values > _SETPOINT_RANGE_C[1])
    low, high = _OUTDOOR_RANGE_C if target.zone is None else _INDOOR_RANGE_C
    mask = (values < low) | (values > high)
    zero = to_celsius(np.zeros(1), temperature_scale(series.unit) or "C")[0]
    zeros = np.abs(values - zero) < 1e-4
    if (~zeros & ~mask).any() and values[~zeros & ~mask].min() > zero + _SPIKE_K:
        mask |= zeros
    rows = np.flatnonzero(~mask)
    kept, seconds = values[rows], epoch_seconds(series.values.index)[rows]
    jump = np.minimum(np.abs(kept[1:-1] - kept[:-2]), np.abs(kept[1:-1] - kept[2:]))
    returns = (np.abs(kept[2:] - kept[:-2]) < _SPIKE_K / 4) & (seconds[2:] - seconds[:-2] <= 7200)
    mask[rows[1:-1]] = (jump > _SPIKE_K) & returns
    return mask


def require_plausible_level(zone: Zone, reference: str, mean_c: float) -> None:
    """Refuse a series so far from a zone's thermostat that its unit or its match must be wrong."""
    heating, cooling = zone.heating_setpoint_c, zone.cooling_setpoint_c
    too_cold = heating is not None and zone.heats and mean_c < min(values_of(heating)) - _IMPLAUSIBLE_K
    too_warm = cooling is not None and zone.cools and mean_c > max(values_of(cooling)) + _IMPLAUSIBLE_K
    if too_cold or too_warm:
        raise LogError(
            "{series} averages {mean}, more than {limit} beyond the setpoints of {zone}. Give its unit "
            "{where}, map another series to the zone, or correct the zone's setpoints.",
            id="implausible_temperature",
            series=quoted(reference),
            mean=Quantity(mean_c, "temperature", ".1f"),
            limit=Quantity(_IMPLAUSIBLE_K, "temperature_difference"),
            zone=quoted(zone.name),
            where=IN_UNITS,
        )


def stuck_hours(values: np.ndarray, step_hours: float, zone: Zone | None, logged: list[np.ndarray]) -> float:
    """The longest time for which a reading stayed the same, other than at one of the zone's setpoints."""
    explained = np.zeros(len(values), dtype=bool)
    schedules = (zone.heating_setpoint_c, zone.cooling_setpoint_c) if zone else ()
    stated = [value for schedule in schedules if schedule is not None for value in values_of(schedule)]
    for setpoint in (*stated, *logged):
        explained |= np.abs(values - setpoint) <= _AT_SETPOINT_K
    return longest_run((np.abs(np.diff(values)) < 1e-9) & ~explained[1:]) * step_hours


def drift_share(values: np.ndarray, clock: pd.DatetimeIndex, zone: Zone, logged: list[np.ndarray]) -> float:
    """The share of time that a zone on its usual thermostat spent where that thermostat would not have it.

    It may float in its deadband, during a setback, and beyond a setpoint that its capacity may not hold.
    """
    schedules = (zone.heating_setpoint_c, zone.cooling_setpoint_c)
    setpoints = logged or [sample(schedule, clock) for schedule in schedules if schedule is not None]
    if zone.role != "default" or not setpoints:
        return 0.0
    low, high = np.fmin.reduce(setpoints), np.fmax.reduce(setpoints)
    if not zone.cools:
        high = np.full(len(high), np.nanmax(high))
    if not zone.heats:
        low = np.full(len(low), np.nanmin(low))
    # The median over a few rows keeps sensor noise from counting as drift.
    smooth = pd.Series(values).rolling(5, center=True, min_periods=1).median().to_numpy()
    # Nor does a logger's usual offset count; the estimate names that.
    beyond = pd.Series(smooth - smooth.clip(low, high))
    smooth = smooth - np.clip(np.nan_to_num(beyond.median()), -_USUAL_OFFSET_K, _USUAL_OFFSET_K)
    too_cold = (smooth < low - _DRIFT_K) & (not zone.heats or zone.heating_capacity_kw is None)
    too_warm = (smooth > high + _DRIFT_K) & (not zone.cools or zone.cooling_capacity_kw is None)
    known = np.isfinite(values) & np.isfinite(low + high)
    return float(np.mean((too_cold | too_warm)[known])) if known.any() else 0.0


def longest_hold_hours(readings: Readings, grid: np.ndarray, values: np.ndarray) -> float:
    """The longest time for which a change-of-value reading stands in for the rows after it."""
    if not readings.holds:
        return 0.0
    latest = np.maximum(np.searchsorted(readings.seconds, grid, side="right") - 1, 0)
    return float((grid - readings.seconds[latest])[np.isfinite(values)].max(initial=0) / 3600)


_FINDINGS = {
    "low_coverage": "Readings cover less than 90% of the period in {found}.",
    "gaps_filled": "Gaps of up to 6 hours were filled in {found}.",
    "long_gaps": "There are no readings for part of the period in {found}. Gaps over 6 hours, and the time "
    "before or after a series, are not filled.",
    "long_holds": "The log seems to record changes only, so a reading was held for over 6 hours in {found}. "
    "If the logger was off then, {remedy}.",
    "impossible_readings": "Impossible readings were dropped from {found}.",
    "conflicting_duplicates": "Some times have two different readings in {found}. Temperatures were "
    "averaged; the later setpoint was kept.",
    "stuck_readings": "The reading stays the same for a day or more, away from any setpoint, in {found}. It "
    "was kept: check the sensor.",
    "neighbour_drift": "Uncontrolled zones were more than {drift} outside the range of their setpoints: "
    "{found}. If they were floating, the estimate accounts for it, though the paper's formula does not. "
    "Otherwise check their sensors and the project's setpoints.",
    "unusual_temperature": "The mean temperature is unusual for a conditioned room in {found}. Check the "
    "unit and the matching.",
}
_NOT_HELD = Wording(
    "set change_of_value to false", "say so in the file's options", "add --change-of-value no"
)


def quality_notices(quality: pd.DataFrame, zones: Mapping[str, Zone]) -> list[Notice]:
    """One notice for each check that some series fails."""
    conditioned = [name for name, zone in zones.items() if zone.role != "unconditioned"]
    unusual = quality.index.isin(conditioned) & ~quality["mean_c"].between(*_USUAL_ROOM_C)
    checks: dict[str, tuple[pd.Series, str, Callable[[float], object]]] = {
        "low_coverage": (quality["coverage"] < _LEAST_COVERAGE, "coverage", "{:.0%}".format),
        "gaps_filled": (quality["filled_hours"] > 0, "filled_hours", "{:.3g} h".format),
        "long_gaps": (quality["missing_hours"] > 0, "missing_hours", "{:,.1f} h".format),
        "long_holds": (quality["held_hours"] > MAX_GAP.seconds / 3600, "held_hours", "{:,.1f} h".format),
        "impossible_readings": (quality["dropped"] > 0, "dropped", "{:,}".format),
        "conflicting_duplicates": (quality["conflicts"] > 0, "conflicts", "{:,}".format),
        "stuck_readings": (quality["stuck_hours"] >= _STUCK_HOURS, "stuck_hours", "{:,.0f} h".format),
        "neighbour_drift": (
            quality["drift_share"] > _DRIFT_SHARE,
            "drift_share",
            "{:.0%} of the time".format,
        ),
        "unusual_temperature": (unusual, "mean_c", lambda mean: Quantity(mean, "temperature", ".1f")),
    }
    shared = {"drift": Quantity(_DRIFT_K, "temperature_difference"), "remedy": _NOT_HELD}
    return [
        Notice(name, _FINDINGS[name], found=_itemised(quality.loc[failed, column].map(detail)), **shared)
        for name, (failed, column, detail) in checks.items()
        if failed.any()
    ]


def _itemised(details: pd.Series) -> Message:
    named = {
        f"item{place}": Message("{name} ({detail})", name=quoted(str(name)), detail=detail)
        for place, (name, detail) in enumerate(details[:_MOST_NAMED].items())
    }
    more = f" and {len(details) - _MOST_NAMED} more" * (len(details) > _MOST_NAMED)
    return Message(", ".join(f"{{{slot}}}" for slot in named) + more, **named)
