"""An estimate with its test on the off days, what each uncertain input does to it, and its interval."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import chain

from ..messages import Progress
from .estimate import Estimate, Model, estimate, estimate_on_off_days
from .evidence import Evidence
from .off_day_test import OffDayTest, off_day_test
from .replay.baselines import Method, choose_method
from .sensitivity import Trials
from .uncertainty import Interval, Sensitivity, interval_from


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
