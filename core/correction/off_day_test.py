"""The method tried on the user's own off days, where the right answer is zero."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from .estimate import Estimate
from .replay.status import UNKNOWN
from .uncertainty import Z_AT_LEVEL

_STRAYING_K = 0.15


@dataclass(frozen=True)
class OffDayTest:
    days: int
    savings: float
    """What the method finds on those days."""
    scaled_savings: float
    """The same at the length of the pilot."""
    scatter: float
    """How far day-to-day scatter could add up over the pilot, at the interval's level."""
    stray_k: float
    """How far the typical off day lies from the baseline in use, in the zone where that is largest."""

    @property
    def baseline_fits(self) -> bool:
        return self.stray_k <= _STRAYING_K


def off_day_test(blind: Estimate) -> OffDayTest | None:
    """From an estimate on the off days. None if they hold no readings."""
    if not blind.claimed.any():
        return None
    timeline, evidence = blind.conditions.timeline, blind.evidence
    clock = timeline.clock[:-1][blind.claimed]
    by_day = pd.Series(blind.savings.sum(axis=1)[blind.claimed]).groupby(clock.normalize()).sum()
    pilot_steps = np.count_nonzero(evidence.counted & ~evidence.off[1:])
    pilot_days = pilot_steps * timeline.step_hours / 24
    # The days' own scatter, and that of the level which the off days set.
    spread = np.nan_to_num(by_day.std()) * np.sqrt(pilot_days + pilot_days**2 / len(by_day))
    return OffDayTest(
        len(by_day),
        float(by_day.sum()),
        float(by_day.sum() * pilot_steps / len(clock)),
        float(Z_AT_LEVEL * spread),
        _stray_k(blind, clock),
    )


def _stray_k(blind: Estimate, clock: pd.DatetimeIndex) -> float:
    """Only what a wrong thermostat would cause: not sun, a small heater or a logger that nothing ties."""
    conditions, drop, mode = blind.conditions, blind.outcome.comparison.mean_drop, blind.operation.mode[1:]
    capacity_kw = np.where(mode > 0, conditions.heating.capacity_kw, conditions.cooling.capacity_kw)
    excused = (blind.status.regime[1:] == UNKNOWN) & ((mode * drop < 0) | np.isfinite(capacity_kw))
    typical_day = pd.DataFrame((drop * ~excused)[blind.claimed]).groupby(clock.hour).mean().abs().to_numpy()
    allowed_k = conditions.project.uncertainty.logger_offset_k * ~blind.evidence.tied
    return float((typical_day - allowed_k).clip(0).mean(axis=0)[conditions.controlled].max())
