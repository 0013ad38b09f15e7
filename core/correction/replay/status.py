"""What each logged zone's thermostat was doing, judged from its temperature and setpoints.

Arrays have a row for each instant of the log. A row's setpoint and regime belong to the step that ends there.
"""

from dataclasses import dataclass

import numpy as np

from ...thermal.regimes import Regime
from ..ties import Tie
from .zone_log import COOLING, EITHER, HEATING, ZoneLog

UNKNOWN = 3
"""In a controlled zone, where neither a setpoint nor the temperature's shape tells."""
HOLDING_EITHER = 4
"""Running, by heating or by cooling."""
UNLOGGED = 5

_CLEARLY_BEHIND_K = 1.0


@dataclass(frozen=True)
class Status:
    temperature: np.ndarray
    """Less the logger's offset, and without noise where a thermostat held the zone. NaN where unlogged."""
    regime: np.ndarray
    low: np.ndarray
    high: np.ndarray
    """The baseline's heating and cooling setpoints. NaN without equipment."""
    tolerance_k: np.ndarray


def judge(logs: list[ZoneLog], ties: list[Tie], off: np.ndarray | bool) -> Status:
    """In the rows that are `off`, the controlled zones are known to follow the baseline's setpoints."""
    columns = [_judge_zone(log, tie, off) for log, tie in zip(logs, ties, strict=True)]
    return Status(*(np.stack(part, axis=-1) for part in zip(*columns, strict=True)))


def _judge_zone(
    log: ZoneLog, tie: Tie, off: np.ndarray | bool
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, float]:
    sensor, readings = log.sensor, log.readings - tie.offset_k
    temperature = (readings if log.controlled else sensor.smoothed(readings)).copy()
    regime = np.full(len(readings), Regime.IDLE, dtype=np.int8)
    baseline = dict.fromkeys((HEATING, COOLING), np.full(len(readings), np.nan))
    setpoints = log.setpoints(off | (not log.controlled), tie.baseline_shift_k)
    for sign, stated in log.stated.items():
        setpoint = setpoints[sign]
        baseline[sign] = stated + tie.baseline_shift_k if log.controlled else setpoint
        ahead = sign * sensor.smoothed(readings - setpoint)
        flat_out = ahead < -tie.tolerance_k
        if log.controlled:
            # Under an easier setpoint than the baseline's, a brief or slight lag shows no lack of capacity.
            no_easier = sign * (np.where(np.isnan(setpoint), baseline[sign], setpoint) - baseline[sign]) >= 0
            lasting = np.roll(flat_out, 1) & (no_easier | (ahead < -_CLEARLY_BEHIND_K))
            flat_out &= lasting | (no_easier & np.roll(no_easier, 1))
        # Idle past the setpoint, holding at it, and flat out short of it.
        running = (ahead <= tie.tolerance_k) | _driven(sign * readings, sign * setpoint, tie.tolerance_k)
        found = sign * (running.astype(np.int8) + flat_out)
        regime = np.select([found == Regime.IDLE, regime == Regime.IDLE], [regime, found], HOLDING_EITHER)
        temperature = np.where(np.abs(ahead) <= tie.tolerance_k, setpoint, temperature)

    if EITHER in setpoints:
        at_setpoint = np.abs(sensor.smoothed(readings - setpoints[EITHER])) <= tie.tolerance_k
        regime[(regime == Regime.IDLE) & at_setpoint] = HOLDING_EITHER
    if log.controlled:
        # Only where no setpoint speaks may the temperature's shape show equipment running.
        untold = (regime == Regime.IDLE) & np.isnan(list(setpoints.values())).all(axis=0)
        regime[untold] = np.where(sensor.on_plateau(readings), HOLDING_EITHER, UNKNOWN)[untold]
    regime[np.isnan(readings)] = UNLOGGED
    return temperature, regime.astype(np.int8), baseline[HEATING], baseline[COOLING], sensor.tolerance_k


def _driven(readings: np.ndarray, setpoint: np.ndarray, tolerance_k: float) -> np.ndarray:
    """Where a zone rises towards the setpoint of the step before or after, as logs mistime changes."""
    within_reach = np.fmax(np.roll(setpoint, 1), np.roll(setpoint, -1)) + tolerance_k
    return (np.diff(readings, prepend=np.nan) > 3 * tolerance_k) & (readings <= within_reach)
