"""The placebo test: the method on off days that it has not learnt from, where the right answer is zero."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..messages import InputError
from .savings import Estimate
from .uncertainty import Z_AT_LEVEL


@dataclass(frozen=True)
class OffDayTest:
    days: int
    """The later half of the off days. The baseline is learnt on the earlier half."""
    savings: float
    """What the method finds on those days."""
    scaled_savings: float
    """The same at the length of the pilot."""
    scatter: float
    """How large that could be by day-to-day scatter alone, at the interval's level."""
    stray_k: float
    """How far the typical tested day lies from the baseline, in the zone where that is largest."""

    @property
    def bias(self) -> float:
        """The part of `scaled_savings` that scatter does not account for."""
        excess = self.scaled_savings**2 - (self.scatter / Z_AT_LEVEL) ** 2
        return float(np.copysign(np.sqrt(max(excess, 0.0)), self.scaled_savings))


def placebo_test(found: Estimate) -> OffDayTest | None:
    """None unless there are two off days with readings, or a baseline that does not come from them."""
    log, timeline = found.log, found.conditions.timeline
    has_readings = ~np.isnan(log.readings[:, found.conditions.controlled]).any(axis=1)
    off_days = np.unique(log.day[1:][(log.off & has_readings)[1:]])
    learns = log.baseline is None
    if len(off_days) < 1 + learns:
        return None
    tested = np.isin(log.day, off_days[len(off_days) // 2 * learns :])
    whole = replace(log, counted=np.ones_like(log.counted))
    try:
        blind = found.varied(whole, found.operation.without_off_days(found.model, log, tested), ~tested)
    except InputError:
        return None  # The earlier days do not make up a typical day.
    # What the pilot's earlier days leave in the walls is real, and no error.
    informed = replace(found, method="replay").varied(whole, found.operation)
    steps = tested[1:] & blind.claimed & informed.claimed
    if not steps.any():
        return None
    by_day = (
        pd.Series((blind.savings - informed.savings).sum(axis=1)[steps]).groupby(log.day[1:][steps]).sum()
    )
    pilot_share = np.count_nonzero(log.counted & ~log.off[1:]) / np.count_nonzero(steps)
    # The tested days' own scatter, and that of the level which the earlier days set.
    scatter = np.nan_to_num(by_day.std()) * np.sqrt(len(by_day) * (1 + learns)) * pilot_share
    stray_k = (blind.outcome.comparison.mean_drop - informed.outcome.comparison.mean_drop)[steps]
    typical_day_k = pd.DataFrame(stray_k).groupby(timeline.clock[:-1][steps].hour).mean().abs().mean()
    return OffDayTest(
        days=len(by_day),
        savings=float(by_day.sum()),
        scaled_savings=float(by_day.sum() * pilot_share),
        scatter=float(Z_AT_LEVEL * scatter),
        stray_k=float(typical_day_k[found.conditions.controlled].max()),
    )
