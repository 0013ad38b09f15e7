"""Synthetic logs of a simulated pilot, whose true savings are known."""

from dataclasses import dataclass

import numpy as np

from ..messages import Progress, no_progress
from ..messages.spreadsheet import safe_csv
from ..project import Project, edited
from ..simulation.experiment import simulate

FILE_NAME = "synthetic-sample.csv"
NOISE_K = 0.05
_SUFFIX = " (sample)"


@dataclass(frozen=True)
class Sample:
    project: Project
    """A copy that is free of the matches and baseline settings that were made for other logs."""
    content: bytes
    true_savings: float
    """Without demand charges, which temperatures cannot show."""


def can_sample(project: Project) -> bool:
    return bool(project.controlled_names) and project.period is not None and project.weather is not None


def sample_pilot(project: Project, progress: Progress = no_progress) -> Sample:
    """Simulate the project's pilot, and log it with seeded sensor noise."""
    name = project.name.removesuffix(_SUFFIX)[:100] + _SUFFIX
    physics = project.envelope.physics or "surfaces"
    project = edited(project, {"name": name, "envelope.physics": physics, "correction": None})
    simulation = simulate(project, progress)
    log = simulation.temperature_log()
    # Outdoors and the zones come first; setpoints are not measured, so they have no noise.
    sensors = log.columns[: 1 + len(project.zones)]
    log[sensors] += np.random.default_rng(0).normal(0, NOISE_K, (len(log), len(sensors)))
    return Sample(project, safe_csv(log.round(2)), simulation.savings_without_demand)
