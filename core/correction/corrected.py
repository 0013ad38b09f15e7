"""Whole-building savings from the temperatures logged during a pilot."""

import io
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from ..messages import Notice, Progress, no_progress
from ..project.edits.apply import edited
from ..project.files import read_file
from ..project.schema import Project
from ..readers import Log
from ..savings.accounting import Savings, saved, totals
from ..savings.storage import storage_notices
from ..savings.theorem import Comparison, broken_assumptions, theorem
from .caveats import assumptions, doubts
from .estimate import Estimate, estimate
from .measurements import Measurements, gather, read_logs
from .replay.baselines import Method, for_baseline_logs
from .sensitivity import sensitivities
from .uncertainty import Interval, Sensitivity, interval_from

Source: TypeAlias = str | Path | Log | pd.DataFrame
"""A log: a file's path, one already read, or a table with a time index and a column for each series."""

_MOVED_K = 0.1


@dataclass(frozen=True)
class InputFile:
    name: str
    sha256: str
    role: str
    """"measured" or "baseline"."""


@dataclass(frozen=True)
class CorrectedSavings(Savings):
    interval: Interval
    """For `true_savings`."""
    paper_formula_savings: float
    paper_formula_gap: tuple[Notice, ...]
    """Why the paper's formula may differ."""
    sensitivities: tuple[Sensitivity, ...]
    """Largest first."""
    claimed_savings: float | None
    """What the user metered or reported for the controlled zones."""
    borrowed_savings: float
    """The part of `true_savings` that is heat still owed to the building when the log ends."""
    zone_savings: dict[str, float]
    baseline_method: Method
    hours_claimed: float
    assumptions: tuple[str, ...]
    inputs: tuple[InputFile, ...]
    project: Project = field(repr=False)
    """As used: its physics is always stated."""
    measurements: Measurements = field(repr=False)
    baseline_temperature_c: pd.DataFrame = field(repr=False)
    """Of the logged zones; NaN where nothing is claimed."""
    savings: pd.DataFrame = field(repr=False)
    """In each zone over the step that starts at the row."""

    def to_dict(self) -> dict[str, Any]:
        first, last = self.baseline_temperature_c.index[[0, -1]].tz_convert(self.project.timezone)
        return super().to_dict() | {
            "interval": asdict(self.interval),
            "distinguishable_from_zero": self.interval.excludes_zero,
            "paper_formula_savings": self.paper_formula_savings,
            "paper_formula_gap": [asdict(notice) for notice in self.paper_formula_gap],
            "sensitivities": [
                {key: getattr(item, key) for key in ("input", "range", "at_low", "at_high")}
                for item in self.sensitivities
            ],
            "claimed_savings": self.claimed_savings,
            "borrowed_savings": self.borrowed_savings,
            "zone_savings": self.zone_savings,
            "physics": self.project.envelope.physics,
            "baseline_method": self.baseline_method,
            "period": {
                "first": first.isoformat(),
                "last": last.isoformat(),
                "hours_claimed": self.hours_claimed,
            },
            "matches": dict(self.measurements.matches),
            "inputs": [asdict(item) for item in self.inputs],
        }


def correct(
    project: Project,
    measured: Source | Sequence[Source],
    baseline: Source | Sequence[Source] | None = None,
    progress: Progress = no_progress,
) -> CorrectedSavings:
    """Estimate what a pilot saved the whole building. It needs no energy baseline.

    `baseline` is optional: a log from before the pilot, or of the same times without it.
    """
    progress(0.0, "Reading the logs")
    project = edited(project, {"envelope.physics": project.envelope.physics or "surfaces"})
    logs = {
        "measured": _read(project, measured),
        "baseline": _read(project, [] if baseline is None else baseline),
    }
    during = gather(project, logs["measured"])
    without = gather(for_baseline_logs(project), logs["baseline"]) if logs["baseline"] else None
    found = estimate(
        project, during, without, lambda share: progress(0.1 + 0.1 * share, "Replaying the baseline")
    )
    effects = sensitivities(found, lambda share: progress(0.2 + 0.8 * share, "Varying the uncertain inputs"))

    conditions, comparison = found.conditions, found.outcome.comparison
    sums = totals(conditions, comparison.baseline_kw, comparison.experiment_kw)
    interval = interval_from(sums["true_savings"], effects, project.uncertainty.seed)
    warnings = (
        *_verdict(interval),
        *doubts(found),
        *storage_notices(found.outcome.borrowed, sums["true_savings"], project.tariff.currency),
        *during.notices,
        *(
            Notice(notice.id, "Baseline log: {said}", said=notice)
            for notice in (without.notices if without else ())
        ),
        *conditions.notices,
    )
    times, names = conditions.timeline.times, project.zone_names
    by_step = pd.DataFrame(
        saved(conditions, comparison.baseline_kw, comparison.experiment_kw), times[:-1], names
    )
    return CorrectedSavings(
        **sums,
        warnings=warnings,
        interval=interval,
        paper_formula_savings=_paper_formula(found),
        paper_formula_gap=tuple(broken_assumptions(conditions, comparison, _MOVED_K)),
        sensitivities=tuple(sorted(effects, key=lambda item: -item.swing)),
        claimed_savings=project.correction.claimed_savings,
        borrowed_savings=found.outcome.borrowed,
        zone_savings={name: float(by_step[name].sum()) for name in names},
        baseline_method=found.method,
        hours_claimed=float(found.claimed.sum() * conditions.timeline.step_hours),
        assumptions=assumptions(found),
        inputs=tuple(InputFile(log.name, log.sha256, role) for role, group in logs.items() for log in group),
        project=project,
        measurements=during,
        baseline_temperature_c=_baseline_temperatures(found),
        savings=by_step,
    )


def _read(project: Project, sources: Source | Sequence[Source]) -> list[Log]:
    logs = []
    for number, source in enumerate(
        [sources] if isinstance(sources, str | Path | Log | pd.DataFrame) else sources, start=1
    ):
        if isinstance(source, pd.DataFrame):
            text = io.BytesIO()
            source.to_csv(text, index=not isinstance(source.index, pd.RangeIndex))
            logs += read_logs(project, {f"table {number}": text.getvalue()})
        elif isinstance(source, Log):
            logs.append(source)
        else:
            logs += read_logs(project, {Path(source).name: read_file(Path(source))})
    return logs


def _verdict(interval: Interval) -> list[Notice]:
    if interval.excludes_zero:
        return []
    message = f"The savings cannot be told from zero: their {interval.level:.0%} interval includes it."
    return [Notice("not_distinguishable_from_zero", message)]


def _paper_formula(found: Estimate) -> float:
    """The first expression, which holds for unequal end states too. Changes across a gap do not count."""
    comparison = found.outcome.comparison
    rises = np.diff(comparison.drop, axis=0) * found.claimed[:, None]
    drop = np.vstack([np.zeros_like(rises[:1]), rises.cumsum(axis=0)])
    without_gaps = Comparison(drop, comparison.mean_drop, comparison.baseline_kw, comparison.experiment_kw)
    return theorem(found.conditions, without_gaps).savings_first_expression


def _baseline_temperatures(found: Estimate) -> pd.DataFrame:
    logged = found.measurements.temperature_c
    values = found.status.temperature + found.outcome.comparison.drop
    values[~(np.append(found.claimed, False) | np.append(False, found.claimed))] = np.nan
    return pd.DataFrame(values, logged.index, found.conditions.project.zone_names)[logged.columns]
