"""Data files stood in for by their average day, for periods that they do not cover."""

from typing import Any

import numpy as np
import pandas as pd

from ..conditions.steps import Conditions
from ..project.fabric import ELECTRICITY


def average_day(conditions: Conditions, by_step: np.ndarray) -> dict[str, float]:
    """A schedule of the means by hour of the day."""
    means = pd.Series(by_step).groupby(conditions.timeline.clock[:-1].hour).mean()
    return {f"{hour:02}:00": float(mean) for hour, mean in means.items()}


def without_rate_files(conditions: Conditions) -> dict[str, Any]:
    """The changes to the project that put schedules in place of its price and emission series, if any."""
    changes: dict[str, Any] = {}
    for series, key in (("price_series", "price_per_kwh"), ("emissions_series", "emissions_kg_per_kwh")):
        if getattr(conditions.project.tariff, series):
            schedule = average_day(conditions, getattr(conditions.rates, key)[ELECTRICITY])
            changes |= {f"tariff.{series}": None, f"tariff.{key}": schedule}
    return changes
