"""The pilot's savings on its own meter, as the field computes them: a weather regression on the off days."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...conditions.hours import Hours
from ..estimate import Estimate
from ..measurements import Meter
from ..uncertainty import LEVEL, Interval
from .result import Fit

LEAST_OFF_DAYS = 5
_MEMORY_HOURS = (2, 18)
_LEAST_COVERED = 0.9
_REPAYING_HOURS, _OWED_HOURS = 12, 24
_RUN_DAYS = 3


@dataclass(frozen=True)
class MeterCheck:
    """It uses no model of the building, and cannot see what the neighbours paid."""

    perceived_savings: float
    interval: Interval
    perceived_savings_energy_kwh: float
    off_days: int
    cv_rmse: float
    """Of the use over each few off days, predicted from the others."""

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def check_by_meter(estimate: Estimate, fit: Fit | None) -> MeterCheck | None:
    """None unless sound meters cover the controlled zones alone, over the pilot and enough off days."""
    from scipy.special import stdtrit

    conditions, evidence = estimate.conditions, estimate.evidence
    meters = _pilot_meters(estimate, fit.left_out if fit else ())
    if not meters or evidence.measured.outdoor_c is None or not evidence.off.any():
        return None
    hours = Hours.of(conditions)
    clock = hours.clock(conditions.timeline)
    # One bill for all the meters: each fuel is regressed apart, at its own prices.
    kw = np.column_stack([hours.means(meter.kw.to_numpy(dtype=float)[1:]) for meter in meters])
    prices = np.column_stack([hours.means(conditions.fuel_price(meter.fuel)) for meter in meters])
    known, off = ~np.isnan(kw).any(axis=1), hours.means(evidence.off[1:] * 1.0) > 0.5
    # Walls repay the pilot for some hours after it stops. That is part of its effect, and no baseline.
    off &= pd.Series(~off).rolling(_REPAYING_HOURS + 1, min_periods=1).max().to_numpy() == 0
    pilot = ~off & (hours.means(evidence.counted * 1.0) > 0.5)
    day = pd.factorize(clock.normalize())[0]
    off_days = np.flatnonzero(np.bincount(day, off & known) >= 24 - _REPAYING_HOURS - 1)
    if len(off_days) < LEAST_OFF_DAYS or not pilot.any() or known[pilot].mean() < _LEAST_COVERED:
        return None
    columns = _weather(estimate, hours, clock)

    def shortfall_kw(days: np.ndarray) -> np.ndarray:
        rows = off & known & np.isin(day, days)
        usual = columns @ np.linalg.lstsq(columns[rows], kw[rows], rcond=1e-6)[0]
        # Predictions below zero stay: cutting them off would credit the pilot for every idle hour.
        return np.where(known[:, None], usual - kw, 0)

    # Neighbouring days err alike, so they are left out together.
    saved_kw, runs = shortfall_kw(off_days), np.array_split(off_days, max(len(off_days) // _RUN_DAYS, 3))
    count = len(runs)
    without = [(shortfall_kw(np.setdiff1d(off_days, run)) * prices).sum(axis=1) for run in runs]
    missed = np.array(
        [24 * cost[off & np.isin(day, run)].mean() for cost, run in zip(without, runs, strict=True)]
    )
    # The regression's own error, by the jackknife, and the scatter of the pilot's days about it.
    variance = (count - 1) * np.var([cost[pilot].sum() for cost in without]) + (
        missed**2
    ).mean() * pilot.sum() / 24 * len(off_days) / count
    half, savings = stdtrit(count - 1, (1 + LEVEL) / 2) * np.sqrt(variance), (saved_kw * prices)[pilot].sum()
    # Heavy walls go on repaying for days, which raises the baseline. The interval allows for that.
    owed, rows = pd.Series(~off).ewm(span=2 * _OWED_HOURS, adjust=False).mean(), off & known
    apart = np.linalg.lstsq(np.column_stack([columns, owed])[rows], kw[rows], rcond=1e-6)[0]
    repaid = ((columns @ apart[:-1] - kw) * prices)[rows | pilot & known].sum()
    daily_cost = 24 * (kw * prices)[rows].sum(axis=1).mean()
    return MeterCheck(
        float(savings),
        Interval(LEVEL, float(min(savings, repaid) - half), float(max(savings, repaid) + half)),
        float(saved_kw[pilot].sum()),
        len(off_days),
        float(np.sqrt((missed**2).mean()) / max(abs(daily_cost), 1e-9)),
    )


def _pilot_meters(estimate: Estimate, left_out: tuple[str, ...]) -> list[Meter]:
    pilot = set(estimate.conditions.project.controlled_names)
    own = [
        meter
        for meter in estimate.evidence.measured.meters
        if meter.covers != "building" and meter.fuel != "heat" and set(meter.zones) <= pilot
    ]
    outer = [
        one for one in own if not any(one.is_within(other) and not other.is_within(one) for other in own)
    ]
    covered = {zone for meter in outer if meter.use != "fans" for zone in meter.zones}
    return outer if covered == pilot and not any(meter.name in left_out for meter in outer) else []


def _weather(estimate: Estimate, hours: Hours, clock: pd.DatetimeIndex) -> np.ndarray:
    """The time of day, and the outdoor temperature and the sun as walls remember them."""
    conditions, irradiance = estimate.conditions, estimate.evidence.measured.irradiance
    weather = [conditions.outdoor_c]
    if "ghi" in irradiance:
        weather.append(irradiance["ghi"].fillna(0).to_numpy()[1:] / 100)
    hourly = pd.DataFrame(hours.means(np.column_stack(weather)))
    remembered = [hourly.ewm(span=2 * memory).mean() for memory in _MEMORY_HOURS]
    return np.column_stack([clock.hour.to_numpy()[:, None] == np.arange(24), *remembered])
