"""One zone's readings beside its thermostats. A row's setpoint belongs to the step that ends there."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...conditions.timeline import Timeline
from ...project.fabric import Zone
from ...project.schedules import sample
from ...project.schema import Project
from ..measurements import Measurements
from .signals import Sensor

HEATING, COOLING, EITHER = 1, -1, 0


@dataclass(frozen=True)
class ZoneLog:
    zone: Zone
    readings: np.ndarray
    sensor: Sensor
    stated: dict[int, np.ndarray]
    """The project's setpoints, for the equipment that the zone has."""
    logged: dict[int, np.ndarray]
    """NaN where there is none. A zone with both kinds of equipment may log one that is `EITHER`."""

    @property
    def controlled(self) -> bool:
        return self.zone.role == "controlled"

    @property
    def lacks_setpoint(self) -> np.ndarray:
        return np.isnan(np.fmin.reduce(list(self.logged.values())))

    def above(
        self, setpoints: dict[int, np.ndarray], rows: np.ndarray | bool = True
    ) -> dict[int, np.ndarray]:
        return {sign: np.where(rows, self.readings - values, np.nan) for sign, values in setpoints.items()}

    def setpoints(self, stated_where: np.ndarray | bool, shift_k: float = 0.0) -> dict[int, np.ndarray]:
        """As logged, and failing that as stated in some of the rows."""
        return self.logged | {
            sign: np.where(np.isnan(self.logged[sign]) & stated_where, values + shift_k, self.logged[sign])
            for sign, values in self.stated.items()
        }


def step_starts(project: Project, measurements: Measurements) -> pd.DatetimeIndex:
    """On the building's clock, when the step that ends at each row began."""
    times = measurements.temperature_c.index
    return Timeline(times, project.timezone).on_clock(times - (times[1] - times[0]))


def zone_logs(project: Project, measurements: Measurements) -> list[ZoneLog]:
    clock = step_starts(project, measurements)
    return [_zone_log(zone, measurements, clock) for zone in project.zones]


def _zone_log(zone: Zone, measurements: Measurements, clock: pd.DatetimeIndex) -> ZoneLog:
    def column(table: pd.DataFrame) -> np.ndarray:
        return table[zone.name].to_numpy() if zone.name in table else np.full(len(clock), np.nan)

    readings, unmarked = column(measurements.temperature_c), column(measurements.setpoint_c)
    dual = zone.heats and zone.cools
    stated, logged = {}, {EITHER: unmarked} if dual else {}
    for sign, schedule, table in (
        (HEATING, zone.heating_setpoint_c, measurements.heating_setpoint_c),
        (COOLING, zone.cooling_setpoint_c, measurements.cooling_setpoint_c),
    ):
        if zone.equipped and schedule is not None:
            stated[sign], marked = sample(schedule, clock), column(table)
            logged[sign] = marked if dual else np.where(np.isnan(marked), unmarked, marked)
    return ZoneLog(zone, readings, Sensor(readings, measurements.step_hours), stated, logged)
