"""What one gauge says about the unknowns, once its noise and its own habits are allowed for."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from .gauges import Gauge
from .noise import Noise, likeliest_noise
from .record import Record

BLOCK_HOURS = 12
"""Savings depend on steady conductances. Within a few hours, the model's own errors would pose as those."""
_FLAT = 0.003
_SCHEDULE_SHARE, _SCHEDULE_W_PER_M2, _SUN_SHAPE, _LAG_HOURS = 0.15, 0.5, 0.15, 0.15
_QUICK_KWH_PER_M2K, _SUN_LAG_HOURS, _HAZE = 0.003, 0.7, 0.5
_START_SHARE, _START_HOURS = 0.3, (5, 30)
_OTHER_LOADS_WEATHER = 0.1


class Readings:
    """A gauge's means over blocks of a few hours, and the habits that it may have which no factor explains.

    Each habit is a column by hour, scaled to its likely size: a daily pattern of gains, a shade that moves
    with the sun, a hazier sky, a slow sensor or heater, heat left in the walls from before the log, or the
    building's other loads.
    """

    def __init__(self, gauge: Gauge, record: Record) -> None:
        self.gauge = gauge
        self.clock = clock = record.clock
        length = self.block_hours = gauge.whole_hours * math.ceil(BLOCK_HOURS / gauge.whole_hours)
        block = np.asarray((clock - clock[0].normalize()) // pd.Timedelta(hours=length))
        self.known = ~np.isnan(gauge.kw)
        self._starts = np.flatnonzero(np.diff(block, prepend=block[0] - 1))
        self._counts = np.add.reduceat(self.known, self._starts, dtype=int)
        # Part of a long interval has that interval's mean, which is not its own.
        self._whole = self._counts >= (length if gauge.whole_hours > 1 else length / 2)
        self.first_hours = self._starts[self._whole]
        parts = {key: gauge.seen(loads) for key, loads in record.parts_kw.items()}
        self.observed = self.blocks(gauge.kw)
        self.size = float(
            np.sqrt(np.mean(self.observed**2) / 2 + np.mean(self.blocks(parts["all"]) ** 2) / 2)
        )
        steady = np.abs(np.diff(gauge.kw, prepend=np.nan)) <= _FLAT * self.size
        self.fixed_load = self.blocks(1.0 * (steady | np.roll(steady, -1)))
        """The share of each block in which the equipment is idle or flat out, and no thermostat holds."""
        jumps = np.abs(gauge.weights * record.rise_k).sum(axis=1)
        sun = parts["sun"] if record.unseen_sun_kw is None else -gauge.seen(record.unseen_sun_kw)
        self.causes = self.blocks(np.column_stack([np.abs(sun - np.median(sun)), jumps]))
        self.hourly_habits = self._habits(record, parts)
        self.habits = self.blocks(self.hourly_habits)

    def blocks(self, hourly: np.ndarray) -> np.ndarray:
        """Means over the hours that the gauge has a reading for."""
        sums = np.add.reduceat(np.where(self.known, hourly.T, 0), self._starts, axis=-1)
        return (sums[..., self._whole] / self._counts[self._whole]).T

    def noise_of(self, residual: np.ndarray) -> Noise:
        return likeliest_noise(self.first_hours * 1.0, residual, self.causes, self.size)

    def with_habits(self, predicted_kw: np.ndarray, unseen: slice) -> np.ndarray:
        """A prediction for the `unseen` hours, plus the habits that the other hours show."""
        seen = self.known.copy()
        seen[unseen] = False
        habits, residual = self.hourly_habits[seen], (self.gauge.kw - predicted_kw)[seen]
        ridge = BLOCK_HOURS * (residual.var() if seen.any() else 0.0) + (1e-3 * self.size) ** 2
        sizes = np.linalg.solve(habits.T @ habits + ridge * np.eye(habits.shape[1]), habits.T @ residual)
        return predicted_kw[unseen] + self.hourly_habits[unseen] @ sizes

    def _habits(self, record: Record, parts: dict[str, np.ndarray]) -> np.ndarray:
        gauge, hour, weekend = self.gauge, self.clock.hour.to_numpy(), self.clock.day_of_week >= 5
        elapsed, angle = np.arange(len(hour)), (hour + 0.5) * np.pi / 12
        daily = hour[:, None] == np.arange(24)
        parts_of_day = hour[:, None] // 6 == np.arange(4)
        pattern = np.column_stack([daily, parts_of_day, parts_of_day * weekend[:, None]])
        gains_kw = _SCHEDULE_SHARE * record.conditions.internal_gains_kw.mean(axis=0)
        gains_kw = gains_kw + _SCHEDULE_W_PER_M2 * record.conditions.building.floor_m2 / 1000
        # The pattern sums to nothing: a steady gain is an unknown of its own, which the project keeps.
        columns = [(pattern - pattern.mean(axis=0)) * (gauge.weights @ gains_kw)[:, None]]
        columns += [_SUN_SHAPE * parts["sun"] * wave(n * angle) for wave in (np.sin, np.cos) for n in (1, 2)]
        columns += [_START_SHARE * self.size * np.exp(-elapsed / hours) for hours in _START_HOURS]
        quick_kwh_per_k = _QUICK_KWH_PER_M2K * record.conditions.building.floor_m2
        columns += [_LAG_HOURS * np.gradient(parts["all"]), gauge.seen(record.rise_k * quick_kwh_per_k)]
        columns += [_SUN_LAG_HOURS * np.gradient(parts["sun"]), _HAZE * parts["haze"]]
        if record.unseen_sun_kw is not None:
            # A clear day is one whose outdoor temperature swings widely.
            swing = pd.Series(record.outdoor_c).groupby(self.clock.normalize()).transform("std").fillna(0)
            sun = gauge.seen(record.unseen_sun_kw)
            columns += [
                sun * shape for shape in (1, np.sin(angle), swing.to_numpy() / max(swing.mean(), 0.1))
            ]
        if gauge.kind == "building":
            outdoors = record.outdoor_c - record.outdoor_c.mean()
            weather = _OTHER_LOADS_WEATHER * parts["all"].std() / max(outdoors.std(), 1.0)
            days = self.clock.day_of_week.to_numpy()[:, None] == np.arange(7)
            columns += [self.size * daily * kind[:, None] for kind in (weekend, ~weekend)]
            columns += [self.size * daily, 0.1 * self.size * days, weather * outdoors]
        return np.column_stack(columns)


@dataclass(frozen=True)
class Evidence:
    """A gauge's part of the normal equations for a step from one point, with its habits solved out."""

    information: np.ndarray
    pull: np.ndarray
    _habits_from: np.ndarray

    @classmethod
    def of(cls, residual: np.ndarray, slopes: np.ndarray, habits: np.ndarray, noise: Noise) -> "Evidence":
        white = noise.whitened(np.column_stack([habits, slopes, residual]))
        products, count = white.T @ white, habits.shape[1]
        habits_from = np.linalg.solve(products[:count, :count] + np.eye(count), products[:count, count:])
        rest = products[count:, count:] - products[count:, :count] @ habits_from
        return cls(rest[:-1, :-1], rest[:-1, -1], habits_from)

    def habit_sizes(self, step: np.ndarray) -> np.ndarray:
        return self._habits_from @ np.append(-step, 1)
