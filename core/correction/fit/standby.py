"""What equipment draws while it neither heats nor cools. Taken for load, it would seem never to rest."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...messages import Notice, Quantity

_OUTAGES = 0.02
"""The share of readings that may lie below the resting level."""
_JITTERS = 8
"""How many of its usual changes from hour to hour the resting level is wide."""
_STAGES = 2.5
"""A meter whose range has fewer steps than this shows a heater's stages, and not a register's."""
_CROWDING = 3
"""How many times commoner the level is than the readings just above it."""
_COASTING_K_PER_HOUR, _LEAST_HOURS = 0.08, 12
_NOTABLE_SHARE = 0.05


@dataclass(frozen=True)
class Standby:
    mean_kw: float = 0.0
    scatter_kw: float = 0.0
    """How far above that a reading may lie with the equipment at rest."""

    def notices(self, name: str, other_kw: np.ndarray) -> list[Notice]:
        if self.mean_kw <= _NOTABLE_SHARE * abs(np.nanmean(other_kw)):
            return []
        sentence = (
            'The meter "{name}" reads about {size} while its zones coast. That is taken as standby, the same '
            "with and without the pilot, and is left out of the fit."
        )
        size = Quantity(self.mean_kw, "electric_power", ".2g")
        return [Notice("meter_standby", sentence, name=name, size=size)]


def standby_of(kw: np.ndarray, air_c: np.ndarray, mode: np.ndarray) -> Standby:
    """A meter's lowest level, if that is where it lies while all its zones drift against their equipment.

    Rows are hours, and columns the meter's logged zones. `mode` is 1 for heating and −1 for cooling.
    """
    falling = (mode[1:] * np.diff(air_c, axis=0) < -_COASTING_K_PER_HOUR).all(axis=1)
    coasting = np.append(False, falling) & np.append(falling, False) & np.isfinite(kw)
    if not air_c.size or coasting.sum() < _LEAST_HOURS:
        return Standby()
    lowest, highest = np.nanquantile(kw, [_OUTAGES, 1])
    jitter = pd.Series(kw).where(kw <= 2 * lowest).diff().abs().median()
    # A register that counts in steps shows a small draw as a step now and then.
    step = pd.Series(np.unique(kw.round(4))).diff().min()
    band = max(np.fmin(lowest, _JITTERS * jitter), 1.01 * step * (_STAGES * step < highest), 1e-9)
    resting, just_above = kw <= lowest + band, (lowest + band < kw) & (kw <= lowest + 2 * band)
    if resting[coasting].mean() < 0.5 or resting.sum() < _CROWDING * just_above.sum():
        return Standby()
    level = float(kw[coasting & resting].mean())
    return Standby(level, lowest + band - level) if level > band / 20 else Standby()
