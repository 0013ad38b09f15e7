"""Whole-building savings from the temperatures logged during a pilot."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd

from ..conditions.steps import Conditions
from ..messages import Notice, Progress, merged, no_progress
from ..project.edits.apply import edited
from ..project.files import read_file
from ..project.schema import Project
from ..readers import Log, read_frame
from ..savings.storage import storage_notices
from ..savings.theorem import Comparison, broken_assumptions, theorem
from .assessment import Assessment, assess
from .baseline import Method, choose_method
from .calibration import Fit, calibrate, has_observations
from .caveats import assumptions, caveats
from .instalments import joined
from .measurements import gather, read_logs
from .mishaps import mishaps
from .on_off import on_off_test
from .operation import Model, calibrate_sensors, estimate_operation
from .outlook import check_typical_year, field_terms, outlook_from_log
from .pilot_log import PilotLog, conditions_during
from .result import BeforeMeters, CorrectedSavings, InputFile
from .savings import Estimate
from .settings import SAME_LEVEL_K
from .trends import logged_loads
from .weighing import weighed

Source: TypeAlias = str | Path | Log | pd.DataFrame
"""A log: a file's path, one already read, or a table with a time index and a column for each series."""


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
    during = gather(project, joined(project, logs["measured"]))
    without = gather(project, joined(project, logs["baseline"]), baseline=True) if logs["baseline"] else None
    conditions = conditions_during(project, during)
    log, method = PilotLog.of(project, during, without), choose_method(project, during, without)
    if has_year := project.correction.typical_year is not None:
        check_typical_year(project)
    end = 0.6 if has_year else 1.0
    modelled, fit, before = _assess_with_meters(conditions, log, method, _part_of(progress, 0.1, end))
    left_out = fit.left_out if fit else ()
    on_off = on_off_test(
        modelled.found.conditions, during, log.off[1:], log.counted, log.excluded[1:], left_out
    )
    assessment, disagreements = weighed(modelled, on_off)
    found, interval, suggested = assessment.found, assessment.interval, assessment.under_suggested_days
    outlook = outlook_from_log(modelled, fit, _part_of(progress, end, 1.0))

    comparison, sums = found.outcome.comparison, found.bill.totals()
    borrowed = float(found.outcome.borrowed.sum())
    warnings = (
        *mishaps(modelled.found, fit),
        *disagreements,
        *caveats(assessment),
        *(fit.notices if fit else ()),
        *storage_notices(borrowed, sums["true_savings"], project.tariff.currency),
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
    first, last = np.flatnonzero(log.counted)[[0, -1]]
    return CorrectedSavings(
        **sums,
        warnings=merged(warnings),
        interval=interval,
        paper_formula_savings=_paper_formula(found),
        paper_formula_gap=tuple(broken_assumptions(conditions, comparison, SAME_LEVEL_K)),
        sensitivities=assessment.effects,
        claimed_savings=project.correction.claimed_savings,
        borrowed_savings=borrowed,
        zone_savings={name: float(by_step[name].sum()) for name in names},
        baseline_method=found.method,
        hours_claimed=float(found.claimed.sum() * conditions.timeline.step_hours),
        assumptions=assumptions(found),
        inputs=tuple(InputFile(one.name, one.sha256, role) for role, group in logs.items() for one in group),
        off_day_test=assessment.test,
        suggested_off_days=assessment.suggested_days,
        savings_under_suggested_off_days=suggested.true_savings if suggested else None,
        logger_offsets_k={
            project.zone_names[zone]: run.offset_k if found.offset_known[zone] else None
            for zone, run in found.operation.runs.items()
        },
        fit=fit,
        before_meters=BeforeMeters(before.found.true_savings, before.interval) if before else None,
        on_off=on_off,
        model_estimate=BeforeMeters(modelled.found.true_savings, modelled.interval),
        outlook=outlook,
        terms=field_terms(found, fit),
        project=found.conditions.project,
        measurements=during,
        baseline_temperature_c=_baseline_temperatures(found),
        savings=by_step,
        span=(times[first].tz_convert(project.timezone), times[last + 1].tz_convert(project.timezone)),
    ).with_claim(project.correction)


def _assess_with_meters(
    conditions: Conditions, log: PilotLog, method: Method, progress: Progress
) -> tuple[Assessment, Fit | None, Assessment | None]:
    """The assessment that stands, the calibration, and the assessment before that."""
    saved = Model(conditions, logged_loads(conditions, log.measured)[1:])
    if not has_observations(log.measured):
        return assess(saved, *calibrate_sensors(saved, log), method, progress), None, None
    # Each calibration starts again from the building as entered, so that no data count twice.
    entered = replace(saved, conditions=conditions.under(None))
    log, operation = calibrate_sensors(entered, log)
    before = assess(entered, log, operation, method, _part_of(progress, 0, 0.25))
    fit = calibrate(entered, log, operation, _part_of(progress, 0.25, 0.7))

    def assessed(model: Model, earlier: Assessment | None = None, fit: Fit | None = None) -> Assessment:
        rerun = estimate_operation(model, log, operation.offset_k)
        return assess(model, log, rerun, method, _part_of(progress, 0.7, 1), earlier, fit)

    if fit is None or fit.load_kw is None or (fit.by_airflows_alone and not fit.trusted):
        uncalibrated = assessed(saved) if conditions.project.fitted else before
        return uncalibrated, None if fit and fit.by_airflows_alone else fit, None

    calibrated = conditions.under(fit.project.fitted) if fit.used else conditions
    calibrated = replace(calibrated, outdoor_c=calibrated.outdoor_c - fit.outdoor_offset_k)
    after = assessed(entered.with_meters(calibrated, fit.load_kw), before, fit)
    # Airflows are too rough a measure to improve on a drawing, unless they show it to be clearly wrong.
    # Nor can they do so while the systems' own meters contradict them.
    agrees = before.interval.low <= after.found.true_savings <= before.interval.high
    if fit.by_airflows_alone and (agrees or before.found.bill.notices):
        return before, None, None
    return after, fit, before


def _part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda share, label: progress(start + (end - start) * share, label)


def _read(project: Project, sources: Source | Sequence[Source]) -> list[Log]:
    logs = []
    for number, source in enumerate(
        [sources] if isinstance(sources, str | Path | Log | pd.DataFrame) else sources, start=1
    ):
        if isinstance(source, pd.DataFrame):
            name = f"table {number}"
            logs.append(read_frame(source, name, project.correction.files.get(name), project.timezone))
        elif isinstance(source, Log):
            logs.append(source)
        else:
            logs += read_logs(project, {Path(source).name: read_file(Path(source))})
    return logs


def _paper_formula(found: Estimate) -> float:
    """The first expression, which holds for unequal end states too. Changes across a gap do not count."""
    comparison = found.outcome.comparison
    rises = np.diff(comparison.drop, axis=0) * found.claimed[:, None]
    drop = np.vstack([np.zeros_like(rises[:1]), rises.cumsum(axis=0)])
    without_gaps = Comparison(drop, comparison.mean_drop, comparison.baseline_kw, comparison.experiment_kw)
    return theorem(found.conditions, without_gaps).savings_first_expression


def _baseline_temperatures(found: Estimate) -> pd.DataFrame:
    logged = found.log.measured.temperature_c
    # As the sensors would have read them, to set beside what they did read.
    as_read = logged.reindex(columns=found.conditions.project.zone_names).to_numpy() - found.log.readings
    values = found.operation.temperature_c + found.operation.offset_k + np.nan_to_num(as_read)
    values = values + found.outcome.comparison.drop
    values[~(np.append(found.claimed, False) | np.append(False, found.claimed))] = np.nan
    return pd.DataFrame(values, logged.index, found.conditions.project.zone_names)[logged.columns]
