"""The part of the logs in which savings count."""

import numpy as np

from ...messages import Setting
from ...project.schema import Project
from ...readers.series import epoch_seconds
from .gathering import Measurements
from .targets import LogError

PERIOD = Setting("correction.period", "the period that counts", "--period")


def counted_steps(project: Project, measurements: Measurements) -> np.ndarray:
    """Whether the middle of each step between two rows lies in `correction.period`."""
    times, period = measurements.temperature_c.index, project.correction.period
    middles = epoch_seconds(times)[1:] - measurements.step_hours * 1800
    start, end = period.seconds(project.timezone) if period else (-np.inf, np.inf)
    counted = (middles > start) & (middles <= end)
    if not counted.any():
        first, last = times[[0, -1]].tz_convert(project.timezone)
        raise LogError(
            "The logs run from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M}, and no step of them lies in "
            "{period}. Correct its dates.",
            id="period_outside_logs",
            first=first,
            last=last,
            period=PERIOD,
        )
    return counted
