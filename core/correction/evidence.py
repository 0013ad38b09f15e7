"""What the logs say before any heat is counted: when the pilot ran, and how each logger reads."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..conditions.steps import Conditions, check_size, conditions_over
from ..conditions.timeline import Timeline
from ..project.schema import Project
from .measurements import Measurements, counted_steps
from .off_days import off_rows
from .replay.outdoor import outdoors_during
from .replay.zone_log import ZoneLog, step_starts, zone_logs
from .ties import Tie, tie_loggers, tied_by_meter
from .trends import as_trended


@dataclass(frozen=True)
class Evidence:
    measured: Measurements
    baseline: Measurements | None
    logs: list[ZoneLog]
    ties: list[Tie]
    off: np.ndarray
    """By row, whether the step that ends there lies in an off day."""
    counted: np.ndarray
    """By step, whether it lies in the period that counts."""

    @cached_property
    def readings(self) -> np.ndarray:
        return np.column_stack([log.readings for log in self.logs])

    @property
    def offset_k(self) -> np.ndarray:
        return np.array([tie.offset_k for tie in self.ties])

    @property
    def tied(self) -> np.ndarray:
        return np.array([tie.known for tie in self.ties])

    def with_meters(self, load_kw: np.ndarray) -> "Evidence":
        """With the loggers tied that the zones' metered loads, by step, can tie."""
        zones = zip(self.ties, self.logs, np.vstack([load_kw[:1], load_kw]).T, strict=True)
        return replace(self, ties=[tied_by_meter(tie, log, self.off, kw) for tie, log, kw in zones])

    def with_baseline_moved(self, by_k: np.ndarray) -> "Evidence":
        """As if each controlled zone's baseline lay that much higher against its readings."""
        ties = [
            replace(tie, baseline_shift_k=tie.baseline_shift_k + move)
            for tie, move in zip(self.ties, by_k, strict=True)
        ]
        return replace(self, ties=ties)


def conditions_during(project: Project, measured: Measurements) -> Conditions:
    timeline = Timeline(measured.temperature_c.index, project.timezone)
    check_size(timeline.steps, len(project.zones), "Correct the log in parts.")
    conditions = conditions_over(project, timeline, outdoors_during(project, timeline, measured))
    return as_trended(conditions, measured)


def examine(conditions: Conditions, measured: Measurements, baseline: Measurements | None = None) -> Evidence:
    project = conditions.project
    logs, off = zone_logs(project, measured), off_rows(project, measured)
    ties = tie_loggers(conditions, conditions.network(), logs, step_starts(project, measured), off)
    return Evidence(measured, baseline, logs, ties, off, counted_steps(project, measured))
