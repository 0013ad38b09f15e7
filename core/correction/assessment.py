"""An estimate with its placebo test, what each uncertain input does to it, and its interval."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import chain

from ..messages import Progress
from .baseline import Method
from .calibration import Fit
from .off_days import rows_in, suggest_off_days
from .operation import Model, Operation, estimate_operation
from .pilot_log import PilotLog
from .placebo import OffDayTest, placebo_test
from .savings import Estimate, estimate_savings
from .sensitivity import Variations
from .settings import SAME_LEVEL_K
from .uncertainty import Interval, Sensitivity, interval_from


@dataclass(frozen=True)
class Assessment:
    found: Estimate
    test: OffDayTest | None
    effects: tuple[Sensitivity, ...]
    """Largest first."""
    interval: Interval
    suggested_days: tuple[date, ...]
    """Where no off days are marked, those that look like them."""
    under_suggested_days: Estimate | None


def assess(
    model: Model,
    log: PilotLog,
    operation: Operation,
    method: Method,
    progress: Progress,
    earlier: Assessment | None = None,
    fit: Fit | None = None,
) -> Assessment:
    """`earlier` is of the same log before `fit`, the calibration that `model` has had."""
    progress(0.0, "Replaying the baseline")
    project, found = model.conditions.project, estimate_savings(model, log, operation, method)
    days = () if log.off.any() else suggest_off_days(project, log.measured)
    suggested = None
    if days and method == "replay":
        marked = replace(log, off=rows_in(days, log.clock) & ~log.excluded)
        suggested = estimate_savings(
            model, marked, estimate_operation(model, marked, operation.offset_k), method
        )
        if _agrees(suggested, found):
            levels = {
                zone: replace(one, sd_k=min(one.sd_k, suggested.levels[zone].sd_k))
                for zone, one in found.levels.items()
            }
            found, suggested = replace(found, levels=levels), None
    test, variations, effects = placebo_test(found) if log.off.any() else None, Variations(found), []
    for effect in chain(
        _of_building(variations, fit),
        found.bill.sensitivities(),
        variations.of_baseline(suggested.true_savings if suggested else None),
        variations.of_sensors(),
        variations.of_missing_logs(),
        variations.of_method(test, fit.misfit if fit and fit.used else None),
    ):
        effects.append(effect)
        progress(1 - 0.8 ** (len(effects) + 1), "Varying the uncertain inputs")
    interval = interval_from(variations.savings, effects, project.uncertainty.seed)
    if earlier and fit and not fit.trusted:
        interval = interval.spanning(earlier.interval)
    return Assessment(
        found, test, tuple(sorted(effects, key=lambda item: -item.swing)), interval, days, suggested
    )


def _agrees(suggested: Estimate, found: Estimate) -> bool:
    """Days that are held at the stated setpoint, as read, are no coincidence."""
    apart_k = [
        suggested.log.normal_setpoints[zone][sign]
        - found.log.normal_setpoints[zone][sign]
        + level_k
        - found.levels[zone].level_k[sign]
        for zone, level in suggested.levels.items()
        for sign, level_k in level.level_k.items()
    ]
    return all(abs(one.mean()) <= SAME_LEVEL_K for one in apart_k)


def _of_building(variations: Variations, fit: Fit | None) -> Iterator[Sensitivity]:
    conditions = variations.conditions
    if fit:
        yield from fit.sensitivities(lambda project: variations.under(conditions.under(project.fitted)))
    if not (fit and fit.trusted):
        yield from variations.of_fabric()
        yield from variations.of_unstated_emitters()
    if not (fit and fit.trusted and fit.knows_efficiency):
        yield from variations.of_cop()
        yield from variations.of_undescribed_equipment()
