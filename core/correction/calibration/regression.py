"""A meter regressed on the parts of its zones' heat balance, which no error in the drawing can upset."""

import numpy as np
import pandas as pd

from .hourly import HourlyLog
from .observations import Observation


class Regression:
    """Arrays are by hour. For a meter that is read less often, each hour has the mean of its interval."""

    def __init__(self, hourly: HourlyLog, observation: Observation, coupled: bool = True) -> None:
        """If `coupled`, the neighbours' temperatures may count for any amount, as through an open door."""
        self.clock = clock = hourly.clock
        self._interval = np.asarray(
            (clock - clock[0].normalize()) // pd.Timedelta(hours=observation.whole_hours)
        )
        self.stated = self.averaged(observation.seen(hourly.parts_kw["all"]) + observation.fixed_kw)
        weather = [*(observation.seen(part) for part in hourly.weather), np.ones(len(clock))]
        self._weather, self._driven = np.column_stack(weather), observation.seen(hourly.air_c)
        own = hourly.parts_kw["all"], hourly.rise_k, hourly.air_c
        columns = [*weather, *(observation.seen(part) for part in own)]
        if coupled:
            columns.append(observation.seen(hourly.air_c @ hourly.entered.network.zone_to_zone))
        if observation.kind == "building":
            columns += [clock.hour == hour for hour in range(23)]
        self.columns = np.column_stack([self.averaged(column) for column in columns])

    def averaged(self, hourly: np.ndarray) -> np.ndarray:
        return (np.bincount(self._interval, hourly) / np.bincount(self._interval).clip(1))[self._interval]

    def residual(self, kw: np.ndarray, learnt_on: np.ndarray) -> np.ndarray:
        return kw - self.columns @ np.linalg.lstsq(self.columns[learnt_on], kw[learnt_on], rcond=1e-8)[0]

    def misfit(self, kw: np.ndarray) -> float:
        """The scatter that is left, as a share of the meter's own."""
        rows = ~np.isnan(kw)
        return float(self.residual(kw, rows)[rows].std() / max(kw[rows].std(), 1e-12))

    def rises_with_zone(self, kw: np.ndarray) -> bool:
        """Whether, weather aside, it reads more as the zone is driven harder. A neighbour's reads less."""
        rows = np.isfinite(kw)
        columns = np.column_stack([self._driven, self._weather])[rows]
        return bool(np.linalg.lstsq(columns, kw[rows], rcond=1e-8)[0][0] > 0)

    def least_slope(self, kw: np.ndarray) -> float:
        """The least that a meter with other loads on it can be said to move with the stated load."""
        table = pd.DataFrame({"read": kw, "stated": self.stated}, self.clock).dropna()
        # From week to week at the same hour, the other loads mostly repeat.
        apart = table - table.groupby([table.index.day_of_week, table.index.hour]).transform("mean")
        spread = max((apart["stated"] ** 2).sum(), 1e-18)
        slope = (apart["read"] * apart["stated"]).sum() / spread
        return float(slope - 2 * np.sqrt(24 * (apart["read"] - slope * apart["stated"]).var() / spread))
