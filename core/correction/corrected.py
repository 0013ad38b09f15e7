"""Whole-building savings from the temperatures logged during a pilot."""

import io
from collections.abc import Sequence
from itertools import chain, compress
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..messages import Notice, Progress, no_progress
from ..project.edits.apply import edited
from ..project.files import read_file
from ..project.schema import Project
from ..readers import Log
from ..savings.accounting import totals
from ..savings.storage import storage_notices
from ..savings.theorem import Comparison, broken_assumptions, theorem
from ..thermal.dynamics import modes_of
from .caveats import assumptions, doubts
from .estimate import Estimate, Model, estimate, estimate_on_off_days
from .evidence import Evidence, conditions_during, examine
from .measurements import gather, read_logs
from .off_day_test import OffDayTest, off_day_test
from .off_days import shared_days
from .replay.baselines import Method, choose_method
from .result import CorrectedSavings, InputFile
from .sensitivity import Trials
from .tie_notices import tie_notices
from .uncertainty import Interval, interval_from

Source: TypeAlias = str | Path | Log | pd.DataFrame
"""A log: a file's path, one already read, or a table with a time index and a column for each series."""

_MOVED_K = 0.1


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
    without = gather(project, logs["baseline"], baseline=True) if logs["baseline"] else None
    conditions = conditions_during(project, during)
    evidence = examine(conditions, during, without)
    progress(0.2, "Replaying the baseline")
    model = Model(conditions, modes_of(conditions.network()))
    method, test = _tested_method(model, evidence)
    found = estimate(
        model, evidence, method, lambda share: progress(0.2 + 0.1 * share, "Replaying the baseline")
    )
    trials, effects = Trials(found), []
    for effect in chain(
        trials.of_fabric(),
        trials.of_cop(),
        trials.of_undescribed_equipment(),
        trials.of_loggers(),
        trials.of_missing_logs(),
        trials.of_method(test),
    ):
        effects.append(effect)
        progress(1 - 0.7 * 0.8 ** len(effects), "Varying the uncertain inputs")

    comparison = found.outcome.comparison
    sums = totals(conditions, comparison.baseline_kw, comparison.experiment_kw)
    interval = interval_from(sums["true_savings"], effects, project.uncertainty.seed)
    warnings = (
        *_verdict(interval),
        *tie_notices(found, test),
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
    by_step = pd.DataFrame(found.savings, times[:-1], names)
    first, last = np.flatnonzero(evidence.counted)[[0, -1]]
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
        off_day_test=test,
        suggested_off_days=shared_days(tie.normal for tie in compress(evidence.ties, conditions.controlled)),
        logger_offsets_k={
            log.zone.name: tie.offset_k if tie.known else None
            for log, tie in zip(evidence.logs, evidence.ties, strict=True)
            if log.stated and log.zone.name in during.temperature_c
        },
        project=project,
        measurements=during,
        baseline_temperature_c=_baseline_temperatures(found),
        savings=by_step,
        span=(times[first].tz_convert(project.timezone), times[last + 1].tz_convert(project.timezone)),
    )


def _tested_method(model: Model, evidence: Evidence) -> tuple[Method, OffDayTest | None]:
    """Where the stated thermostats fail to explain the off days, those days' own temperatures stand in."""
    project = model.conditions.project
    method = choose_method(project, evidence.measured, evidence.baseline)
    if not evidence.off.any():
        return method, None
    test = off_day_test(estimate_on_off_days(model, evidence, method))
    if test and not test.baseline_fits and method == "replay" and project.correction.baseline is None:
        return "profile", off_day_test(estimate_on_off_days(model, evidence, "profile"))
    return method, test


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
    logged = found.evidence.measured.temperature_c
    values = found.status.temperature + found.evidence.offset_k + found.outcome.comparison.drop
    values[~(np.append(found.claimed, False) | np.append(False, found.claimed))] = np.nan
    return pd.DataFrame(values, logged.index, found.conditions.project.zone_names)[logged.columns]
