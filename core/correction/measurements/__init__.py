"""From the series of one or more logs to a building's measurements on one time grid."""

from .catalogue import read_logs, series_references
from .gathering import Measurements, for_baseline_logs, gather
from .matching import Match, match_series
from .metering.meters import Meter
from .metering.trends import Trends
from .period import counted_steps
from .targets import OUTDOOR, LogError, Target, targets_of

__all__ = [
    "OUTDOOR",
    "LogError",
    "Match",
    "Measurements",
    "Meter",
    "Target",
    "Trends",
    "counted_steps",
    "for_baseline_logs",
    "gather",
    "match_series",
    "read_logs",
    "series_references",
    "targets_of",
]
