"""Whole-building savings from the temperatures logged during a pilot."""

import io
from collections.abc import Sequence
from itertools import compress
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..messages import Notice, Progress, no_progress
from ..project.edits.apply import edited
from ..project.files import read_file
from ..project.schema import Project
from ..readers import Log
from ..savings.storage import storage_notices
from ..savings.theorem import Comparison, broken_assumptions, theorem
from .appraisal import appraise_with_meters, part_of
from .caveats import assumptions, doubts
from .estimate import Estimate
from .evidence import conditions_during, examine
from .fit import check_by_meter
from .measurements import gather, read_logs
from .off_days import shared_days
from .outlook import check_typical_year, field_terms, outlook_from_log
from .result import CorrectedSavings, InputFile
from .tie_notices import tie_notices
from .uncertainty import Interval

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
    if has_year := project.correction.typical_year is not None:
        check_typical_year(project)
    end = 0.6 if has_year else 1.0
    appraisal, fit, before_meters = appraise_with_meters(conditions, evidence, part_of(progress, 0.1, end))
    found, test, interval = appraisal.found, appraisal.test, appraisal.interval
    outlook = outlook_from_log(found, fit, part_of(progress, end, 1.0))

    comparison, sums = found.outcome.comparison, found.bill.totals()
    warnings = (
        *_verdict(interval),
        *tie_notices(found, test),
        *(fit.notices if fit else ()),
        *doubts(found),
        *storage_notices(found.outcome.borrowed, sums["true_savings"], project.tariff.currency),
        *found.bill.notices,
        *during.notices,
        *(
            Notice(notice.id, "Baseline log: {said}", said=notice)
            for notice in (without.notices if without else ())
        ),
        *conditions.notices,
        *(outlook.notices if outlook else ()),
    )
    times, names = conditions.timeline.times, found.bill.accounts
    by_step = pd.DataFrame(found.savings, times[:-1], names)
    first, last = np.flatnonzero(evidence.counted)[[0, -1]]
    return CorrectedSavings(
        **sums,
        warnings=warnings,
        interval=interval,
        paper_formula_savings=_paper_formula(found),
        paper_formula_gap=tuple(broken_assumptions(conditions, comparison, _MOVED_K)),
        sensitivities=appraisal.effects,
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
            for log, tie in zip(evidence.logs, found.evidence.ties, strict=True)
            if log.stated and log.zone.name in during.temperature_c
        },
        fit=fit,
        before_meters=before_meters,
        meter_check=check_by_meter(found, fit),
        outlook=outlook,
        terms=field_terms(found, fit),
        project=found.conditions.project,
        measurements=during,
        baseline_temperature_c=_baseline_temperatures(found),
        savings=by_step,
        span=(times[first].tz_convert(project.timezone), times[last + 1].tz_convert(project.timezone)),
    ).with_claim(project.correction)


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
