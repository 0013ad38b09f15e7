"""An estimate with its test on the off days, what each uncertain input does to it, and its interval."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from ..conditions.steps import Conditions
from ..messages import Progress
from ..thermal.dynamics import modes_of
from .estimate import Estimate, Model, estimate, estimate_on_off_days
from .evidence import Evidence
from .fit import Fit, fit_building
from .off_day_test import OffDayTest, off_day_test
from .replay.baselines import Method, choose_method
from .sensitivity import Trials
from .trends import logged_loads
from .uncertainty import Z_AT_LEVEL, Interval, Sensitivity, interval_from

_TIED_K = 0.05


@dataclass(frozen=True)
class Appraisal:
    found: Estimate
    test: OffDayTest | None
    effects: tuple[Sensitivity, ...]
    """Largest first."""
    interval: Interval

    @property
    def true_savings(self) -> float:
        return float(self.found.savings.sum())


def as_stated(trials: Trials) -> Iterable[Sensitivity]:
    """The doubt about a building that no meter has checked."""
    return chain(trials.of_fabric(), trials.of_cop(), trials.of_undescribed_equipment())


def appraise(
    model: Model,
    evidence: Evidence,
    progress: Progress,
    of_building: Callable[[Trials], Iterable[Sensitivity]] = as_stated,
) -> Appraisal:
    progress(0.0, "Replaying the baseline")
    method, test = _tested_method(model, evidence)
    found = estimate(model, evidence, method, lambda share: progress(0.2 * share, "Replaying the baseline"))
    trials, effects = Trials(found), []
    others = found.bill.sensitivities(), trials.of_loggers(), trials.of_missing_logs(), trials.of_method(test)
    for effect in chain(of_building(trials), *others):
        effects.append(effect)
        progress(1 - 0.8 ** (len(effects) + 1), "Varying the uncertain inputs")
    interval = interval_from(trials.savings, effects, model.conditions.project.uncertainty.seed)
    return Appraisal(found, test, tuple(sorted(effects, key=lambda item: -item.swing)), interval)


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


@dataclass(frozen=True)
class BeforeMeters:
    """The estimate on the building as stated."""

    true_savings: float
    interval: Interval


def appraise_with_meters(
    conditions: Conditions, evidence: Evidence, progress: Progress
) -> tuple[Appraisal, Fit | None, BeforeMeters | None]:
    doubt_k = np.where(evidence.tied, _TIED_K, conditions.project.uncertainty.logger_offset_k / Z_AT_LEVEL)
    fit = fit_building(conditions, evidence.measured, evidence.offset_k, doubt_k, part_of(progress, 0, 0.5))
    if fit is None or fit.load_kw is None or (fit.by_airflows_alone and not fit.trusted):
        rest = progress if fit is None else part_of(progress, 0.5, 1)
        shown = None if fit and fit.by_airflows_alone else fit
        return appraise(_model(conditions, evidence), evidence, rest), shown, None

    before = appraise(_model(conditions.under(None), evidence), evidence, part_of(progress, 0.5, 0.7))
    evidence = evidence.with_meters(fit.load_kw)
    fitted = conditions.under(fit.project.fitted) if fit.used else conditions

    def of_building(trials: Trials) -> Iterator[Sensitivity]:
        yield from fit.sensitivities(lambda project: trials.under(fitted.under(project.fitted)))
        if not fit.trusted:
            yield from as_stated(trials)
        elif not fit.knows_efficiency:
            yield from trials.of_cop()
            yield from trials.of_undescribed_equipment()

    fitted = replace(fitted, outdoor_c=fitted.outdoor_c - fit.outdoor_offset_k)
    after = appraise(_model(fitted, evidence, fit.load_kw), evidence, part_of(progress, 0.7, 1), of_building)
    # Airflows are too rough a measure to improve on a drawing, unless they show it to be clearly wrong.
    # Nor can they do so while the systems' own meters contradict them.
    agrees = before.interval.low <= after.true_savings <= before.interval.high
    if fit.by_airflows_alone and (agrees or before.found.bill.notices):
        return before, None, None
    if not fit.trusted:
        low, high = (
            min(before.interval.low, after.interval.low),
            max(before.interval.high, after.interval.high),
        )
        after = replace(after, interval=replace(after.interval, low=low, high=high))
    return after, fit, BeforeMeters(before.true_savings, before.interval)


def part_of(progress: Progress, start: float, end: float) -> Progress:
    return lambda share, label: progress(start + (end - start) * share, label)


def _model(conditions: Conditions, evidence: Evidence, metered_kw: np.ndarray | float = np.nan) -> Model:
    trended_kw = logged_loads(conditions, evidence.measured)[1:]
    load_kw = np.where(np.isnan(trended_kw), metered_kw, trended_kw)
    return Model(conditions, modes_of(conditions.network()), load_kw)
