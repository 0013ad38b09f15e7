"""How far each logger reads from its thermostat, and whether anything in the log says so."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..building.network import Network
from ..conditions.steps import Conditions
from .off_days import SAME_LEVEL_K, NormalDays, normal_days
from .replay.signals import Hold
from .replay.zone_log import ZoneLog

_RUNNING_SHARE = 0.02
"""Of a meter's highest reading."""


@dataclass(frozen=True)
class Tie:
    offset_k: float
    """Reading minus the thermostat's own temperature."""
    tolerance_k: float
    """How far a reading strays while the thermostat holds."""
    known: bool
    baseline_shift_k: float = 0.0
    """How far normal control lies from the stated setpoints, by the off days and the logged setpoints."""
    normal: NormalDays | None = None
    """In a controlled zone without off days, the days that look like them."""

    @property
    def suspected_shift_k(self) -> float:
        """How far those days lie from the baseline in use."""
        if self.normal is None:
            return 0.0
        shift = self.normal.level_k - (0.0 if self.normal.by_setpoint else self.offset_k)
        return shift if abs(shift) > SAME_LEVEL_K else 0.0


def tie_loggers(
    conditions: Conditions, network: Network, logs: list[ZoneLog], clock: pd.DatetimeIndex, off: np.ndarray
) -> list[Tie]:
    """A logger is tied wherever the setpoint in force is known and the zone is held at it."""
    indoors = pd.DataFrame([log.readings for log in logs]).mean(axis=1).to_numpy()
    need_kw = network.zone_to_outside * (indoors - conditions.outdoor_c.mean()) - conditions.gains_kw.mean(0)
    return [_tie(log, clock, off, 1 if need > 0 else -1) for log, need in zip(logs, need_kw, strict=True)]


def tied_by_meter(tie: Tie, log: ZoneLog, off: np.ndarray, load_kw: np.ndarray) -> Tie:
    """Equipment that runs is holding its setpoint. `load_kw` is the zone's metered load by row, or NaN."""
    if tie.known or np.isnan(load_kw).all():
        return tie
    above = log.above(log.setpoints(stated_where=off | (not log.controlled)))
    least_kw = _RUNNING_SHARE * np.nanmax(abs(load_kw))
    for sign in log.stated:
        if hold := log.sensor.hold_while(above[sign], sign, sign * load_kw > least_kw):
            return replace(tie, offset_k=hold.offset_k, tolerance_k=hold.tolerance_k, known=True)
    return tie


def _tie(log: ZoneLog, clock: pd.DatetimeIndex, off: np.ndarray, likely: int) -> Tie:
    sensor, as_read = log.sensor, Hold(0.0, log.sensor.tolerance_k)
    if not log.stated or np.isnan(log.readings).all():
        return Tie(0.0, sensor.tolerance_k, False)
    # A controlled zone's steady distance from the stated setpoint may be the pilot itself.
    hold = sensor.hold(log.above(log.setpoints(stated_where=not log.controlled)), likely)
    normal, shift_k = None, 0.0
    if log.controlled and off.any():
        resting = sensor.hold(log.above(log.stated, off), likely)
        shift_k = resting.offset_k - hold.offset_k if hold and resting else 0.0
        hold = hold or resting
    elif log.controlled:
        normal = normal_days(log, clock)
        if normal and not normal.by_setpoint and abs(normal.level_k) <= SAME_LEVEL_K:
            hold = hold or Hold(normal.level_k, sensor.tolerance_k)
    used = hold or as_read
    return Tie(used.offset_k, used.tolerance_k, bool(hold), shift_k * (abs(shift_k) > SAME_LEVEL_K), normal)
