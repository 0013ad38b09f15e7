"""Between the steps of a log and the hours of the building's clock."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .steps import Conditions
from .timeline import Timeline


@dataclass(frozen=True)
class Hours:
    """The whole hours of the building's clock that lie within a log."""

    log_edges: np.ndarray
    edges: np.ndarray
    """Both in hours from the log's start."""

    @classmethod
    def of(cls, conditions: Conditions) -> "Hours":
        timeline = conditions.timeline
        log_edges, start = np.arange(timeline.steps + 1) * timeline.step_hours, timeline.clock[0]
        first = (start.ceil("h") - start).total_seconds() / 3600
        return cls(log_edges, np.arange(first, log_edges[-1] + 1e-6))

    def starts(self, timeline: Timeline) -> pd.DatetimeIndex:
        return (timeline.times[0] + pd.to_timedelta(self.edges[:-1], "h")).round("s")

    def clock(self, timeline: Timeline) -> pd.DatetimeIndex:
        return timeline.on_clock(self.starts(timeline))

    def at_edges(self, values: np.ndarray) -> np.ndarray:
        """From values at the log's instants."""
        place = self.edges / self.log_edges[1]
        before = np.minimum((place + 1e-6).astype(int), len(values) - 2)
        share = (place - before).reshape(-1, *[1] * (values.ndim - 1))
        return values[before] * (1 - share) + values[before + 1] * share

    def means(self, values: np.ndarray) -> np.ndarray:
        """From means over the log's steps. An hour that overlaps an unknown step is unknown."""

        def mean(known: np.ndarray) -> np.ndarray:
            total = np.concatenate([np.zeros_like(known[:1]), known.cumsum(axis=0)]) * self.log_edges[1]
            return np.diff(self.at_edges(total), axis=0)

        unknown = np.isnan(values)
        if not unknown.any():
            return mean(values)
        return np.where(mean(unknown * 1.0) > 1e-6, np.nan, mean(np.where(unknown, 0, values)))

    def to_steps(self, values: np.ndarray) -> np.ndarray:
        """Each step of the log takes the value of its hour."""
        middles = (self.log_edges[1:] + self.log_edges[:-1]) / 2
        return values[(middles - self.edges[0]).astype(int).clip(0, len(values) - 1)]
