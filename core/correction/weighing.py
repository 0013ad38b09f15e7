"""One answer from the model and the on/off test, each weighed by its uncertainty."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ..messages import Notice
from ..messages.units import format_money
from . import settings
from .assessment import Assessment
from .on_off import MeteredSavings, OnOff
from .savings import Estimate
from .uncertainty import LEVEL, Z_AT_LEVEL, Interval


def weighed(assessment: Assessment, on_off: OnOff) -> tuple[Assessment, list[Notice]]:
    """The building's meters weigh in. The pilot's own, which calibrated the model, can only contradict it."""
    found, interval = assessment.found, assessment.interval
    own = found.bill.ledger.on_pilots_meter
    for metered, accounts in ((on_off.building, np.ones_like(own)), (on_off.pilot, own)):
        if metered is None:
            continue
        days = found.conditions.timeline.clock[:-1].normalize().isin(pd.DatetimeIndex(metered.days))
        modelled, true = float(found.savings[days][:, accounts].sum()), found.true_savings
        apart = metered.savings - modelled
        # The share of the pilot's own savings that is real.
        share = 1.0 if accounts.all() else float(np.clip(true / (found.savings[:, own].sum() or 1), 0.1, 1))
        model_sd = (interval.high - true if apart > 0 else true - interval.low) / Z_AT_LEVEL / share
        if abs(apart) > settings.OUTLIER_SDS * np.hypot(model_sd, metered.standard_error):
            centre, half = true + share * apart, (metered.interval.high - metered.savings) * share
            followed = Interval(LEVEL, centre - half, centre + half)
            followed = followed if accounts.all() else followed.spanning(interval)
            notice = _disagreement(metered, modelled, found.conditions.project.tariff.currency)
            return replace(assessment, found=_moved_to(found, centre), interval=followed), [notice]
        weight = model_sd**2 / (model_sd**2 + metered.standard_error**2 + 1e-30)
        if accounts.all() and weight > settings.NEGLIGIBLE_SHARE:
            # The same meters may have calibrated the model, so together they are no surer than either.
            low, high = np.array([interval.low, interval.high]) + weight * (
                np.array([metered.interval.low, metered.interval.high])
                + true
                - modelled
                - [interval.low, interval.high]
            )
            moved = _moved_to(found, true + weight * apart)
            return replace(assessment, found=moved, interval=Interval(LEVEL, float(low), float(high))), []
    return assessment, []


def _moved_to(found: Estimate, savings: float) -> Estimate:
    """With a steady load on the pilot's days, in its zones, that makes up the difference in the ledger."""
    conditions, steps = found.conditions, found.claimed & ~found.log.off[1:]
    shape = found.operation.mode[1:] * np.outer(
        steps, conditions.controlled * conditions.building.floor_m2 / 1000
    )
    tried = [(0.0, found.true_savings), (1.0, replace(found, unexplained_kw=shape).true_savings)]
    while (
        len(tried) < settings.ROUNDS
        and not np.isclose(tried[-1][1], [savings, tried[-2][1]], rtol=1e-9).any()
    ):
        (first, at_first), (second, at_second) = tried[-2:]
        size = second + (savings - at_second) * (second - first) / (at_second - at_first)
        tried.append((size, replace(found, unexplained_kw=size * shape).true_savings))
    size, _ = min(tried, key=lambda pair: abs(pair[1] - savings))
    return replace(found, unexplained_kw=size * shape)


def _disagreement(metered: MeteredSavings, modelled: float, currency: str) -> Notice:
    return Notice(
        "estimates_disagree",
        "The meters show {metered} saved where the model finds {modelled}, and both cannot be right. The "
        "figure follows the meters. The building may save in a way that is not described, such as through "
        "its air handlers.",
        metered=format_money(metered.savings, currency),
        modelled=format_money(modelled, currency),
    )
