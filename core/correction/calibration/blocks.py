"""An observation as the objective takes it: means over blocks of hours, and its nuisance parameters."""

import math

import numpy as np
import pandas as pd
from scipy.ndimage import convolve1d

from .. import settings
from .hourly import HourlyLog
from .noise import Noise, likeliest_noise
from .observations import Observation


class Blocks:
    """Each nuisance parameter is a column by hour, scaled to its prior standard deviation.

    They stand for what no factor explains: a daily pattern of gains, a shade that moves with the sun, a
    hazier sky, wind, a slow sensor or heater, heat left in the walls from before the log, and a building's
    other loads.
    """

    def __init__(self, observation: Observation, hourly: HourlyLog) -> None:
        self.observation = observation
        self.clock = clock = hourly.clock
        whole_hours = observation.whole_hours
        length = self.block_hours = whole_hours * math.ceil(settings.BLOCK_HOURS / whole_hours)
        block = np.asarray((clock - clock[0].normalize()) // pd.Timedelta(hours=length))
        self.known = ~np.isnan(observation.kw)
        self._starts = np.flatnonzero(np.diff(block, prepend=block[0] - 1))
        self._counts = np.add.reduceat(self.known, self._starts, dtype=int)
        # Part of a long interval has that interval's mean, which is not its own.
        self._whole = self._counts >= (length if whole_hours > 1 else length / 2)
        self.first_hours = self._starts[self._whole]
        parts = {key: observation.seen(loads) for key, loads in hourly.parts_kw.items()}
        self.observed = self.means(_blurred(observation, hourly))
        self.size = float(np.sqrt(np.mean(self.observed**2 + self.means(parts["all"]) ** 2) / 2))
        steady = np.abs(np.diff(observation.kw, prepend=np.nan)) <= settings.STEADY_SHARE * self.size
        fixed = self.means(1.0 * (steady | np.roll(steady, -1))) ** settings.FIXED_LOAD_POWER
        loop_gain = hourly.conditions.heating.droop_k_per_kw * hourly.entered.stiffness_kw_per_k(length)
        made_up = np.average(
            1 / (1 + loop_gain * (hourly.mode.sum(axis=0) > 0)), weights=observation.total_weights
        )
        self.uncontrolled = 1 - (1 - fixed) * made_up
        """By block, the share of a disturbance that moves the temperature and not the load: all of it where
        the equipment is idle or at capacity throughout, and some under a proportional valve."""
        jumps = np.abs(observation.weights * hourly.rise_k).sum(axis=1)
        sun = parts["sun"] if hourly.unlogged_sun_kw is None else -observation.seen(hourly.unlogged_sun_kw)
        self._noise_causes = self.means(np.column_stack([np.abs(sun - np.median(sun)), jumps]))
        self._hourly_nuisance = self._nuisance_columns(hourly, parts)
        self.nuisance = self.means(self._hourly_nuisance)

    def means(self, by_hour: np.ndarray) -> np.ndarray:
        """Over the hours of each block that have a reading."""
        sums = np.add.reduceat(np.where(self.known, by_hour.T, 0), self._starts, axis=-1)
        return (sums[..., self._whole] / self._counts[self._whole]).T

    def noise_of(self, residual: np.ndarray) -> Noise:
        return likeliest_noise(self.first_hours * 1.0, residual, self._noise_causes, self.size)

    def with_nuisance(self, predicted_kw: np.ndarray, held_out: slice) -> np.ndarray:
        """A prediction for the `held_out` hours, plus the nuisance terms that the other hours show."""
        seen = self.known.copy()
        seen[held_out] = False
        columns, residual = self._hourly_nuisance[seen], (self.observation.kw - predicted_kw)[seen]
        ridge = settings.BLOCK_HOURS * (residual.var() if seen.any() else 0.0) + (1e-3 * self.size) ** 2
        sizes = np.linalg.solve(columns.T @ columns + ridge * np.eye(columns.shape[1]), columns.T @ residual)
        return predicted_kw[held_out] + self._hourly_nuisance[held_out] @ sizes

    def _nuisance_columns(self, hourly: HourlyLog, parts: dict[str, np.ndarray]) -> np.ndarray:
        observation, hour, weekend = self.observation, self.clock.hour.to_numpy(), self.clock.day_of_week >= 5
        elapsed, angle, sd = np.arange(len(hour)), (hour + 0.5) * np.pi / 12, settings.NUISANCE_SD
        daily, floor_m2 = hour[:, None] == np.arange(24), hourly.conditions.building.floor_m2
        parts_of_day = hour[:, None] // 6 == np.arange(4)
        pattern = np.column_stack([daily, parts_of_day, parts_of_day * weekend[:, None]])
        gains_kw = sd["shape"] * hourly.conditions.internal_gains_kw.mean(axis=0)
        gains_kw = gains_kw + sd["schedule_w_per_m2"] * floor_m2 / 1000
        # The pattern sums to nothing: a steady gain is a parameter of its own, which the project keeps.
        columns = [(pattern - pattern.mean(axis=0)) * (observation.weights @ gains_kw)[:, None]]
        columns += [sd["shape"] * parts["sun"] * wave(n * angle) for wave in (np.sin, np.cos) for n in (1, 2)]
        start_kw = settings.LOAD_ERROR_SHARE * self.size
        columns += [start_kw * np.exp(-elapsed / hours) for hours in settings.LAGS_HOURS[1:]]
        columns += [
            sd["lag_hours"] * np.gradient(parts["all"]),
            sd["sun_lag_hours"] * np.gradient(parts["sun"]),
        ]
        columns += [observation.seen(hourly.rise_k * sd["quick_kwh_per_m2k"] * floor_m2)]
        columns += [sd["haze"] * parts["haze"], parts["wind"]]
        if hourly.unlogged_sun_kw is not None:
            # A clear day is one whose outdoor temperature swings widely.
            swing = pd.Series(hourly.outdoor_c).groupby(self.clock.normalize()).transform("std").fillna(0)
            sun = observation.seen(hourly.unlogged_sun_kw)
            columns += [sun * shape for shape in (1, np.sin(angle), swing.to_numpy() / (swing.mean() + 1e-9))]
        if observation.kind == "building":
            outdoors = hourly.outdoor_c - hourly.outdoor_c.mean()
            days = self.clock.day_of_week.to_numpy()[:, None] == np.arange(7)
            columns += [self.size * daily * kind[:, None] for kind in (weekend, ~weekend)]
            columns += [self.size * daily, sd["other_loads"] * self.size * days]
            columns += [sd["other_loads"] * parts["all"].std() * outdoors / max(outdoors.std(), 1.0)]
        return np.column_stack(columns)


def _blurred(observation: Observation, hourly: HourlyLog) -> np.ndarray:
    """Smoothed as the model's loads through a slab are. Otherwise the building would seem stiffer."""
    if not len(hourly.entered.emitting) or observation.whole_hours > 1:
        return observation.kw
    kernel, known = hourly.entered.blur(36) @ observation.total_weights, ~np.isnan(observation.kw)
    filled = np.interp(np.arange(len(known)), np.flatnonzero(known), observation.kw[known])
    return convolve1d(filled, kernel / kernel.sum(), mode="reflect")
