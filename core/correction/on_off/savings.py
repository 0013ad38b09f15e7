"""A regression of each day's metered cost on the weather, the weekend and whether the pilot ran."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from datetime import date
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...project.operation import Measure
from ..measurements import Measurements, Meter
from ..uncertainty import LEVEL, Interval
from .meter_sets import building_sets, pilot_sets, price_of
from .regression import Terms, Total, estimate_total

LEAST_DAYS = 3
"""Of each kind. Fewer cannot show how days of one kind vary."""
_LEAST_HOURS = 21.0
"""Of readings in a day. A longer gap would let the time of day pass for an effect."""
_LONGEST_READING_HOURS = 25.0
"""A day on which the clocks go back. Weekly or monthly readings mix pilot days with off days."""
_LAG_HOURS = (6.0, 12.0, 24.0)
"""Time constants, from a light wall's to a heavy one's."""
_FIRST_EXCESS = (0.5, 1.0, 2.0)
"""By how much savings at first exceed their lasting rate, while the walls give up heat. The walls take it
back when the pilot stops. Without it, the savings of simulated setbacks came out 30 to 45% high."""
_KNOTS = (-1.5, -1.0, -0.5, 0.0, 0.5, 1.0, 1.5)
"""Where use may bend against the outdoor temperature, in standard deviations of its daily means."""
_MINOR = 0.3
"""The prior size of a second-order term, relative to a weather term."""


@dataclass(frozen=True)
class MeteredSavings:
    """What one set of meters shows over `days`. Money is for energy: it leaves out demand charges."""

    savings: float
    interval: Interval
    standard_error: float
    energy_kwh: float
    baseline_cost: float
    """The metered cost of the pilot days, plus the savings."""
    off_days: int
    pilot_days: int
    cv_rmse: float
    """The standard deviation of a day's cost about the regression, over the mean cost."""
    meters: tuple[str, ...]
    days: tuple[date, ...]
    """The days of the reporting period, pilot or off, that have readings."""

    def to_dict(self) -> dict[str, Any]:
        fields = asdict(self) | {"meters": list(self.meters)}
        del fields["days"]
        return fields


@dataclass(frozen=True)
class OnOff:
    """Each is None where no meters cover those zones on enough pilot days and off days."""

    pilot: MeteredSavings | None
    building: MeteredSavings | None

    def to_dict(self) -> dict[str, Any]:
        return {name: part.to_dict() if part else None for name, part in vars(self).items()}


def on_off_test(
    conditions: Conditions,
    measured: Measurements,
    off: np.ndarray,
    counted: np.ndarray,
    excluded: np.ndarray,
    left_out: tuple[str, ...] = (),
) -> OnOff:
    """Estimate the savings of the pilot zones and of the building from meters, without the drawing.

    `off`, `counted` and `excluded` say of each step whether it lies in an off day, in the reporting period,
    and in a day that counts as neither pilot nor off. `left_out` names faulty meters.
    """
    sound = [
        meter
        for meter in measured.meters
        if meter.name not in left_out and not meter.suspect and meter.interval_hours <= _LONGEST_READING_HOURS
    ]
    if not sound or not off.any():
        return OnOff(None, None)
    trial = _Trial(conditions, measured, off, counted, excluded)
    pilot, building = pilot_sets(conditions, sound), building_sets(conditions, sound)
    results = {meters: trial.savings_on(meters) for meters in {*pilot, *building}}

    def most_precise(sets: Sequence[tuple[Meter, ...]]) -> MeteredSavings | None:
        found = [result for meters in sets if (result := results[meters])]
        return min(found, key=lambda one: one.standard_error / one.pilot_days, default=None)

    return OnOff(most_precise(pilot), most_precise(building))


class _Trial:
    """The calendar and the weather, which all meters share. Arrays are by step."""

    def __init__(
        self,
        conditions: Conditions,
        measured: Measurements,
        off: np.ndarray,
        counted: np.ndarray,
        excluded: np.ndarray,
    ) -> None:
        self.conditions, self.counted, self.on = conditions, counted, ~off
        self.step_hours = conditions.timeline.step_hours
        self.clock = conditions.timeline.clock[:-1]
        self.day = (self.clock.normalize() - self.clock[0].normalize()).days.to_numpy()
        self.usable = (off | counted) & ~excluded
        if measured.outdoor_c is not None:
            self.usable &= self._share_of_day(measured.outdoor_c.notna().to_numpy()[1:]) > 0.5

        # Nothing says whether the pilot ran on an excluded day, or on one that is missing from the log.
        logged = self._share_of_day(measured.temperature_c.notna().any(axis=1).to_numpy()[1:]) > 0.5
        running = np.where(off | (logged & ~excluded), self.on, 0.5)
        self.transients = [self.on - self._lagged(running, hours) for hours in _LAG_HOURS]
        self.baseline_terms, self.outdoor = self._baseline_terms(measured)

    def savings_on(self, meters: Sequence[Meter]) -> MeteredSavings | None:
        from scipy.special import stdtrit

        kw = np.column_stack([meter.kw.to_numpy(dtype=float)[1:] for meter in meters])
        known = self.usable & np.isfinite(kw).all(axis=1)
        known &= np.bincount(self.day, known)[self.day] * self.step_hours >= _LEAST_HOURS
        pilot_days, off_days = (np.unique(self.day[known & kind]) for kind in (self.on, ~self.on))
        if min(len(pilot_days), len(off_days)) < LEAST_DAYS:
            return None
        cost, index = self._priced(meters, kw, known, "money")
        if not np.ptp(self._daily(cost, known)) > 1e-9 * np.abs(cost[known]).mean():
            return None
        money = self._regress(cost, index, known)
        energy = self._regress(*self._priced(meters, kw, known, "energy"), known)
        half = float(stdtrit(money.degrees_of_freedom, (1 + LEVEL) / 2)) * money.standard_error
        metered = self._daily(cost * self.on, known) @ self._counted_hours(known)
        return MeteredSavings(
            savings=money.value,
            interval=Interval(LEVEL, money.value - half, money.value + half),
            standard_error=money.standard_error,
            energy_kwh=energy.value,
            baseline_cost=float(metered + money.value),
            off_days=len(off_days),
            pilot_days=len(pilot_days),
            cv_rmse=money.residual_deviation / float(np.abs(self._daily(cost, known)).mean()),
            meters=tuple(meter.name for meter in meters),
            days=tuple(self.clock[known & self.counted].normalize().unique().date),
        )

    def _priced(
        self, meters: Sequence[Meter], kw: np.ndarray, known: np.ndarray, measure: Measure
    ) -> tuple[np.ndarray, np.ndarray]:
        """The cost per hour, and the price relative to its mean."""
        prices = np.column_stack([price_of(self.conditions, meter, measure) for meter in meters])
        index = prices @ np.abs(kw[known]).mean(axis=0)
        return (kw * prices).sum(axis=1), index / (np.abs(index[known]).mean() or 1)

    def _regress(self, cost: np.ndarray, price_index: np.ndarray, known: np.ndarray) -> Total:
        hours = self._counted_hours(known)

        def terms(baseline: Sequence[np.ndarray], pilot: Sequence[np.ndarray]) -> Terms:
            # Each term is a load, so it costs more on a dear day. The pilot's terms add up to the savings.
            columns = np.column_stack([self._daily(price_index * x, known) for x in (*baseline, *pilot)])
            return Terms(columns, -hours @ columns * (np.arange(columns.shape[1]) >= len(baseline)))

        level = np.ones(len(cost))
        free = [
            terms([level], [self.on + excess * transient])
            for excess in _FIRST_EXCESS
            for transient in self.transients
        ]
        # Preheating stores heat out of proportion to what it saves, and savings vary with the weather.
        shrunk = terms(self.baseline_terms, [*self.transients, _MINOR * self.on * self.outdoor])
        return estimate_total(self._daily(cost, known), np.unique(self.day[known]), free, shrunk)

    def _baseline_terms(self, measured: Measurements) -> tuple[list[np.ndarray], np.ndarray]:
        """Each varies by about 1 from day to day. The lagged outdoor temperature is returned apart too."""
        weather = [self.conditions.outdoor_c]
        for logged in (measured.irradiance.get("ghi"), measured.wind_m_per_s):
            if logged is not None and logged.iloc[1:].notna().any():
                values = logged.iloc[1:]
                usual = values.groupby(self.clock.hour.to_numpy()).transform("mean")
                weather.append(values.fillna(usual).fillna(values.mean()).to_numpy())
        scaled = [self._standardised(values) for values in weather]
        lagged = [[self._lagged(values, hours) for values in scaled] for hours in _LAG_HOURS]
        terms = [*scaled, *chain.from_iterable(lagged)]
        # Across seasons, use falls with the temperature and then rises, and the sun helps and then costs.
        outdoor, *sun_and_wind = lagged[0]
        bends = [np.abs(outdoor - knot) / 2 for knot in _KNOTS]
        bends += [_MINOR * outdoor * other for other in sun_and_wind]
        weekend = 2.0 * (self.clock.day_of_week.to_numpy() >= 5)
        drift = _MINOR * self._standardised(self.day.astype(float))
        return [*terms, *bends, weekend, drift], outdoor

    def _standardised(self, values: np.ndarray) -> np.ndarray:
        whole = self.usable & (self._share_of_day(self.usable) * 24 >= _LEAST_HOURS)
        daily = self._daily(values, whole if whole.any() else np.ones_like(whole))
        # Weather that repeats each day explains nothing, and dividing would only magnify rounding.
        return (values - daily.mean()) / daily.std() if daily.std() > 1e-6 else np.zeros(len(values))

    def _lagged(self, values: np.ndarray, hours: float) -> np.ndarray:
        """A first-order lag that starts from the first day's mean."""
        start = values[: max(round(24 / self.step_hours), 1)].mean()
        series = pd.Series(np.append(start, values))
        return series.ewm(alpha=-np.expm1(-self.step_hours / hours), adjust=False).mean().to_numpy()[1:]

    def _share_of_day(self, steps: np.ndarray) -> np.ndarray:
        return np.bincount(self.day, steps)[self.day] * self.step_hours / 24

    def _daily(self, values: np.ndarray, known: np.ndarray) -> np.ndarray:
        """The mean over the known steps of each day that has any."""
        steps = np.bincount(self.day[known])
        return np.bincount(self.day[known], values[known])[steps > 0] / steps[steps > 0]

    def _counted_hours(self, known: np.ndarray) -> np.ndarray:
        return self._daily(24 * self._share_of_day(self.counted), known)
