"""A pilot's logs, with the days and the period that the user marked in them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..conditions.steps import Conditions, check_size, conditions_over
from ..conditions.timeline import Timeline
from ..messages import InputError
from ..project.schema import Project
from .measurements import Measurements, counted_steps
from .off_days import EXCLUDED_DAYS, off_rows, rows_in
from .sensors import ZoneLog, step_starts, zone_logs
from .settings import SAME_LEVEL_K
from .trends import as_trended
from .weather import outdoors_during


@dataclass(frozen=True)
class PilotLog:
    measured: Measurements
    baseline: Measurements | None
    zones: list[ZoneLog]
    clock: pd.DatetimeIndex
    """By row, when the step that ends there began."""
    off: np.ndarray
    """By row, whether that step lies in an off day."""
    excluded: np.ndarray
    """By row, whether it lies in a day that is left out. Such readings only keep the walls up to date."""
    counted: np.ndarray
    """By step, whether it lies in the reporting period."""
    radiant_share: float = 0.0
    """Of the sensors' readings, the share that was the surfaces' and has been taken out of `zones`."""

    @classmethod
    def of(cls, project: Project, measured: Measurements, baseline: Measurements | None = None) -> "PilotLog":
        clock = step_starts(project, measured)
        excluded = rows_in(project.correction.excluded_days, clock)
        counted = counted_steps(project, measured) & ~excluded[1:]
        if not counted.any():
            sentence = "Every day that counts is among {key}. Remove some from them."
            raise InputError(sentence, id="all_days_excluded", key=EXCLUDED_DAYS)
        return cls(
            measured=measured,
            baseline=baseline,
            zones=zone_logs(project, measured),
            clock=clock,
            off=off_rows(project, measured) & ~excluded,
            excluded=excluded,
            counted=counted,
        )

    @cached_property
    def readings(self) -> np.ndarray:
        return np.column_stack([zone.readings for zone in self.zones])

    @cached_property
    def smoothed(self) -> np.ndarray:
        return np.column_stack([zone.smoothed for zone in self.zones])

    @cached_property
    def normal(self) -> np.ndarray:
        """The `off` rows, less a midnight that ends an off day, whose reading may already be the pilot's."""
        return self.off & np.append(self.off[1:], True)

    @cached_property
    def day(self) -> np.ndarray:
        """By row, the number of its day."""
        return pd.factorize(self.clock.normalize())[0]

    @cached_property
    def normal_setpoints(self) -> list[dict[int, np.ndarray]]:
        """By zone and side, the setpoints without the pilot."""
        return [{side: self._normal(zone, side) for side in zone.stated} for zone in self.zones]

    def _normal(self, zone: ZoneLog, side: int) -> np.ndarray:
        """As stated, unless they were logged under normal control."""
        stated, logged = zone.stated[side], zone.logged[side]
        if not zone.controlled:
            return np.where(np.isnan(logged), stated, logged)
        seen = self.normal & ~np.isnan(logged)
        if not (np.abs(logged - stated)[seen] > SAME_LEVEL_K).any():
            return stated
        slot = [self.clock.day_of_week >= 5, self.clock.hour * 60 + self.clock.minute]
        change = pd.Series(np.where(seen, logged - stated, np.nan))
        usual = change.groupby(slot).transform("median").fillna(change.groupby(slot[1]).transform("median"))
        return stated + change.fillna(usual).fillna(change.median()).to_numpy()


def conditions_during(project: Project, measured: Measurements) -> Conditions:
    timeline = Timeline(measured.temperature_c.index, project.timezone)
    check_size(timeline.steps, len(project.zones), "Correct the log in parts.")
    conditions = conditions_over(project, timeline, outdoors_during(project, timeline, measured))
    return as_trended(conditions, measured)
