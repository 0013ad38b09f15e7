"""What each logged zone's thermostat was doing, judged from its temperature and setpoints.

Arrays have a row for each instant of the log. A row's setpoint and regime belong to the step that ends there.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...project.fabric import Zone
from ...project.schedules import sample
from ...thermal.regimes import Regime
from ..measurements import Measurements
from .signals import Hold, Sensor, jumps_in

UNKNOWN = 3
"""In a controlled zone, where neither a setpoint nor the temperature's shape tells."""
HOLDING_EITHER = 4
"""Running, by heating or by cooling."""
UNLOGGED = 5

_NEIGHBOUR_OFFSET_K = 3.0
_CONTROLLED_OFFSET_K = 1.0
_CLEARLY_BEHIND_K = 1.0


@dataclass(frozen=True)
class Status:
    temperature: np.ndarray
    """The readings, with noise removed where a thermostat held the zone. NaN where unlogged."""
    regime: np.ndarray
    low: np.ndarray
    high: np.ndarray
    """Where the baseline's thermostats would hold each zone, as its sensor reads. NaN without equipment."""
    tolerance_k: np.ndarray
    offset_k: np.ndarray
    """How far each zone was held from its setpoint."""


@dataclass(frozen=True)
class _Side:
    """A zone's heating (sign 1) or cooling (sign −1). Setpoints are NaN where there are none."""

    sign: int
    stated: np.ndarray
    logged: np.ndarray

    @property
    def setpoint(self) -> np.ndarray:
        return np.where(np.isnan(self.logged), self.stated, self.logged)


def judge(conditions: Conditions, measurements: Measurements) -> Status:
    timeline = conditions.timeline
    step_starts = timeline.on_clock(timeline.times - (timeline.times[1] - timeline.times[0]))
    columns = [_judge_zone(zone, measurements, step_starts) for zone in conditions.project.zones]
    return Status(*(np.stack(part, axis=-1) for part in zip(*columns, strict=True)))


def _judge_zone(
    zone: Zone, measurements: Measurements, step_starts: pd.DatetimeIndex
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray, float, float]:
    nothing = np.full(len(step_starts), np.nan)

    def logged(table: pd.DataFrame) -> np.ndarray:
        return table[zone.name].to_numpy() if zone.name in table else nothing

    readings, unmarked = logged(measurements.temperature_c), logged(measurements.setpoint_c)
    controlled, dual = zone.role == "controlled", zone.heats and zone.cools
    sides = []
    for sign, installed, schedule, table in (
        (1, zone.heats, zone.heating_setpoint_c, measurements.heating_setpoint_c),
        (-1, zone.cools, zone.cooling_setpoint_c, measurements.cooling_setpoint_c),
    ):
        if installed and schedule is not None:
            in_log = logged(table) if dual else np.where(np.isnan(logged(table)), unmarked, logged(table))
            sides.append(_Side(sign, sample(schedule, step_starts), in_log))

    sensor = Sensor(readings, measurements.step_hours)
    temperature = (readings if controlled else sensor.smoothed(readings)).copy()
    regime = np.full(len(readings), Regime.IDLE, dtype=np.int8)
    baselines, offsets = {1: nothing, -1: nothing}, [0.0]
    reach = _CONTROLLED_OFFSET_K if controlled else _NEIGHBOUR_OFFSET_K
    if dual:
        # A hold at the other setpoint is no offset from this one.
        reach = min(_CONTROLLED_OFFSET_K, 0.4 * np.min(sides[1].setpoint - sides[0].setpoint))
    for side in sides:
        # Without its setpoints, a controlled zone's steady offset may be the pilot itself.
        setpoint = side.logged if controlled else side.setpoint
        above = sensor.smoothed(readings - setpoint)
        hold = sensor.hold(above, reach)
        found = _regime_of(side, above, hold, controlled)
        regime = np.where(
            found == Regime.IDLE, regime, np.where(regime == Regime.IDLE, found, HOLDING_EITHER)
        )
        on_setpoint = np.abs(above - hold.offset_k) <= hold.tolerance_k
        temperature[on_setpoint] = (setpoint + hold.offset_k)[on_setpoint]
        baselines[side.sign] = (side.stated if controlled else side.setpoint) + hold.offset_k
        offsets.append(hold.offset_k)

    if dual:
        above = sensor.smoothed(readings - unmarked)
        hold = sensor.hold(above, _CONTROLLED_OFFSET_K)
        regime[(regime == Regime.IDLE) & (np.abs(above - hold.offset_k) <= hold.tolerance_k)] = HOLDING_EITHER
    if controlled:
        no_setpoint = np.isnan(np.fmin.reduce([unmarked, *(side.logged for side in sides)]))
        regime = _by_shape(regime, sensor, readings, no_setpoint, [side.sign for side in sides])
    regime[np.isnan(readings)] = UNLOGGED
    return temperature, regime, baselines[1], baselines[-1], sensor.tolerance_k, max(offsets, key=abs)


def _regime_of(side: _Side, above_setpoint: np.ndarray, hold: Hold, controlled: bool) -> np.ndarray:
    """Idle past the setpoint, holding at it, and flat out short of it."""
    ahead = side.sign * (above_setpoint - hold.offset_k)
    flat_out = ahead < -hold.tolerance_k
    if controlled:
        # Under an easier setpoint than the baseline's, a brief or slight lag shows no lack of capacity.
        no_easier = side.sign * (side.setpoint - side.stated) >= 0
        lasting = np.roll(flat_out, 1) & (no_easier | (ahead < -_CLEARLY_BEHIND_K))
        flat_out &= lasting | (no_easier & np.roll(no_easier, 1))
    return (side.sign * ((ahead <= hold.tolerance_k).astype(int) + flat_out)).astype(np.int8)


def _by_shape(
    regime: np.ndarray, sensor: Sensor, readings: np.ndarray, no_setpoint: np.ndarray, signs: list[int]
) -> np.ndarray:
    """Where setpoints show no equipment running, plateaus and jumps may."""
    idle = regime == Regime.IDLE
    driven = np.isin(jumps_in(readings, sensor.step_hours, sensor.tolerance_k), signs)
    resting_level = idle & no_setpoint & sensor.on_plateau(readings)
    return np.select([resting_level, idle & (no_setpoint | driven)], [HOLDING_EITHER, UNKNOWN], regime)
