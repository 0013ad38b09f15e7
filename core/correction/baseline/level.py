"""What a pilot zone's sensor reads under normal control, relative to the setpoint, in any weather.

The level is a regression on every row in which a known setpoint governed the room. With no such row it is
its prior: zero, give or take a sensor's offset.
"""

from dataclasses import dataclass

import numpy as np

from ...conditions.steps import Conditions
from .. import settings
from ..operation import Operation
from ..operation.loads import by_row
from ..pilot_log import PilotLog
from ..ridge import Ridge, normal_equations
from ..sensors import lagged
from ..uncertainty import Z_AT_LEVEL


@dataclass(frozen=True)
class HeldLevel:
    level_k: dict[int, np.ndarray]
    """By side and row."""
    sd_k: float
    """The standard error of its mean over the pilot's days."""
    scatter_k: float
    """Of the readings about it, beyond the sensor's noise."""
    shift_k: float
    """The largest step in it between two runs of off days, where that is clear; else zero."""
    daily_swing_k: float
    """How far its daily pattern departs from the stated schedule."""


def held_levels(
    conditions: Conditions, log: PilotLog, operation: Operation, learnt_on: np.ndarray | bool = True
) -> dict[int, HeldLevel]:
    """For each pilot zone with equipment. Only the rows in `learnt_on` count."""
    return {
        zone: _LevelRegression(conditions, log, operation, zone, learnt_on).fit()
        for zone in operation.runs
        if log.zones[zone].controlled
    }


class _LevelRegression:
    """Its rows run over the sides, and then the log."""

    def __init__(
        self,
        conditions: Conditions,
        log: PilotLog,
        operation: Operation,
        zone: int,
        learnt_on: np.ndarray | bool,
    ) -> None:
        run, mixture = operation.runs[zone], operation.mixtures[zone]
        self.log, self.signs, self.least_sd_k = log, [side.sign for side in run.sides], mixture.least_sd_k
        self.noise_k = mixture.log.noise_k
        weights, targets, groups = [], [], []
        for number, side in enumerate(run.sides):
            droop_k = side.droop_k_per_kw * run.load_kw[number] * (1 - run.states.idle)
            targets.append(
                side.sign * (side.margin_k + droop_k)
                + np.nan_to_num(mixture.log.readings - mixture.log.smoothed)
            )
            # On an off day, whatever else keeps the room from its setpoint is part of normal operation too.
            is_short = side.margin_k - side.sign * run.level_k < 0
            # Above the setpoint only a steady reading counts, since any other may be the sun's doing.
            steady = np.where(is_short, 1, 1 - 1 / (2 * mixture.stillness))
            otherwise = (
                run.states.unexplained[number] * steady + run.states.idle * is_short * side.bounds_idling
            )
            weights.append(
                (run.states.holding[number] * side.known + otherwise * log.normal) * mixture.weight
            )
            change_k = np.where(side.known, side.change_k, np.minimum(side.margin_k, 0) * side.sign)
            groups.append(self._columns(conditions, zone, number, change_k))
        self.weights, self.target = np.concatenate(np.array(weights) * learnt_on), np.concatenate(targets)
        self.groups = np.concatenate([[name] * len(columns.T) for name, columns in groups[0].items()])
        self.columns = np.vstack([np.hstack(list(one.values())) for one in groups])
        # The level at the mean weather of the rows that were seen is the offset.
        centred = np.isin(self.groups, ("outdoors", "weather", "moved"))
        # Without off days, the pilot's own effect on the level cannot be extrapolated to no pilot.
        centred |= (self.groups == "pilot") & ~log.off.any()
        self.columns[:, centred] -= np.average(self.columns[:, centred], 0, self.weights + 1e-12)
        self.in_pilot = np.concatenate(run.side_shares * (~log.off & (mixture.weight > 0)))

    def _columns(
        self, conditions: Conditions, zone: int, side: int, change_k: np.ndarray
    ) -> dict[str, np.ndarray]:
        """Each group shares a prior, which its columns are scaled to."""
        log, pattern_k = self.log, settings.LEVEL_PATTERN_SD_K

        def lags(values: np.ndarray) -> np.ndarray:
            return np.column_stack(
                [lagged(values, hours, log.measured.step_hours) for hours in settings.LAGS_HOURS]
            )

        weather = [by_row(conditions.solar.through_windows[:, zone] + conditions.solar.on_walls[:, zone])]
        if (wind := log.measured.wind_m_per_s) is not None:
            weather.append(wind.fillna(wind.mean()).fillna(0).to_numpy())
        others = np.hstack([lags(values) for values in weather])
        normal_c, ones = log.normal_setpoints[zone][self.signs[side]], np.ones((len(log.off), 1))
        hour, weekend = (
            log.clock.hour.to_numpy()[:, None] == np.arange(24),
            (log.clock.day_of_week >= 5)[:, None],
        )
        offset_sd_k = conditions.project.uncertainty.logger_offset_k / Z_AT_LEVEL
        return {
            "offset": max(offset_sd_k, settings.LEAST_NOISE_K) * ones,
            "side": pattern_k * ones * (np.arange(len(self.signs)) == side) * (len(self.signs) > 1),
            "outdoors": settings.LEVEL_PER_K_SD * lags(by_row(conditions.outdoor_c)),
            "weather": pattern_k * others / (others.std(axis=0) + 1e-9),
            "hour": pattern_k * (hour - hour.mean(axis=0)),
            "weekend": pattern_k / 2 * hour * (weekend - weekend.mean()),
            "setpoint": settings.LEVEL_PER_SETPOINT_SD * (normal_c - normal_c.mean())[:, None],
            "schedule": settings.LEVEL_PER_SETPOINT_SD * (normal_c[:, None] - lags(normal_c)),
            "moved": pattern_k / 2 * _steps_between_runs(log.off),
            "pilot": settings.LEVEL_PER_SETPOINT_SD * np.column_stack([change_k, lags(change_k)]),
        }

    def fit(self) -> HeldLevel:
        gram, moments = normal_equations(self.columns, self.target, self.weights)
        group = np.unique(self.groups, return_inverse=True)[1]
        prior, variance, count = np.ones(len(group)), settings.HOLD_SD_K[0] ** 2, self.weights.sum()
        for _ in range(settings.ROUNDS):
            # MacKay's updates of the noise and of each group's prior, which count as one observation each.
            found = Ridge.of(gram / variance, moments / variance, prior)
            determined = 1 - found.covariance.diagonal() / prior
            squares = self.weights @ (self.target - self.columns @ found.coefficients) ** 2
            variance = max((squares + variance) / (max(count - determined.sum(), 0) + 1), self.least_sd_k**2)
            prior = ((np.bincount(group, found.coefficients**2) + 1) / (np.bincount(group, determined) + 1))[
                group
            ]
        # What the pilot did to the readings is fitted, so that it does not pass for normal operation.
        normal = self.columns * (self.groups != "pilot")
        mean_row = np.average(normal, 0, self.in_pilot + 1e-12)
        by_days = self._variance_between_days(gram, moments, variance, prior)
        pattern_k = (normal * np.isin(self.groups, ("hour", "setpoint"))) @ found.coefficients
        moved = self.groups == "moved"
        steps, step_sds = found.coefficients[moved], np.sqrt(found.covariance.diagonal()[moved])
        clear = steps * (np.abs(steps) > settings.OUTLIER_SDS * step_sds)
        shift_k = float(settings.LEVEL_PATTERN_SD_K / 2 * clear[np.abs(clear).argmax()])
        return HeldLevel(
            shift_k=shift_k,
            level_k=dict(
                zip(self.signs, (normal @ found.coefficients).reshape(len(self.signs), -1), strict=True)
            ),
            sd_k=float(np.sqrt(max(float(found.variance(mean_row)), by_days) + shift_k**2 / 12)),
            scatter_k=float(np.sqrt(max(squares / (count + 1) - self.noise_k**2, 0))),
            daily_swing_k=float(np.ptp(pattern_k[self.weights >= self.weights.max() / 2])),
        )

    def _variance_between_days(
        self, gram: np.ndarray, moments: np.ndarray, noise: float, prior: np.ndarray
    ) -> float:
        """Each day is predicted from the others. Such errors bear on the level, and on the pilot's days."""
        day, errors_k, weights = np.tile(self.log.day, len(self.signs)), [], []
        for number in np.flatnonzero(np.bincount(day, self.weights) > 1):
            columns, target, weight = (
                one[day == number] for one in (self.columns, self.target, self.weights)
            )
            own_gram, own_moments = normal_equations(columns, target, weight)
            without = Ridge.of((gram - own_gram) / noise, (moments - own_moments) / noise, prior)
            errors_k.append(np.average(target - columns @ without.coefficients, weights=weight))
            weights.append(weight.sum())
        if len(errors_k) < 2:
            return 0.0
        pilot_days = max(self.in_pilot.sum() * self.log.measured.step_hours / 24, 1)
        return float(np.average(np.square(errors_k), weights=weights) * (1 / len(errors_k) + 1 / pilot_days))


def _steps_between_runs(off: np.ndarray) -> np.ndarray:
    """A column for each stretch between off days, rising from 0 to 1: a logger may be moved at any time."""
    edges = np.flatnonzero(np.diff(off))[int(not off[0]) :]
    rows = np.arange(len(off))
    return np.column_stack(
        [0 * rows, *(np.interp(rows, gap, (0, 1)) for gap in zip(edges[::2], edges[1::2], strict=False))]
    )
