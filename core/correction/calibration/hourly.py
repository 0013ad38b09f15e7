"""The log as the calibration sees it: by the hour, with a temperature for every zone."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from ...building.network import AS_STATED, Air, infiltration
from ...conditions.gains import sun_aperture_m2
from ...conditions.hours import Hours
from ...conditions.steps import Conditions
from ...project.fitted import Fitted
from ...thermal.balance import Balance, Drivers
from ...thermal.convection import Convection
from ..operation import Operation
from ..pilot_log import PilotLog
from ..sensors import lagged
from ..settings import LAGS_HOURS, STACK_DOUBLING_K
from ..weather import sunshine_during, unlogged_sun_kw


class HourlyLog:
    """Arrays are by hour, or by hour and zone."""

    def __init__(self, conditions: Conditions, log: PilotLog, operation: Operation) -> None:
        self.conditions, self.measured, self.hours = conditions, log.measured, Hours.of(conditions)
        hours, logged = self.hours, operation.logged
        # Smoothed readings would make the building seem slower than it is.
        temperature_c = np.where(logged, log.readings - operation.offset_k, operation.temperature_c)
        self.clock = hours.clock(conditions.timeline)
        self.unlogged_sun_kw = unlogged_sun_kw(conditions)
        self.logged = np.asarray(logged.any(axis=0))
        self.given = self.logged | conditions.heating.installed | conditions.cooling.installed
        self.step_c = (temperature_c[1:] + temperature_c[:-1]) / 2
        self.air_c = hours.means(self.step_c)
        self.rise_k = np.diff(hours.at_edges(temperature_c), axis=0)
        self.outdoor_c = hours.means(conditions.outdoor_c)
        self.in_gap = (hours.means(1.0 * ~(logged[1:] & logged[:-1])) > 1e-6) & self.logged
        self.excluded = hours.means(1.0 * log.excluded[1:]) > 0.5
        self.mode = np.where(hours.means(1.0 * operation.mode[1:]) >= 0, 1, -1) * operation.mode.any(axis=0)
        self.running = hours.means(1.0 * (operation.regime[1:] != 0))
        """The share of each hour in which the equipment ran, as judged without the meters."""
        # The network leaks air of the period's mean density. Colder air is denser, and left out, that would
        # make the building seem to answer more strongly to the weather than it does to its thermostats.
        outdoor_c, mean_c = conditions.outdoor_c[:, None], float(conditions.outdoor_c.mean())
        denser = Air().density_ratio(mean_c) * (mean_c - outdoor_c) / (273.15 + outdoor_c)
        self._denser_k = hours.means(
            denser * (self.step_c - outdoor_c) * (conditions.project.envelope.physics == "surfaces")
        )
        airflow = conditions.airflow
        self._ventilation_kw = 0.0 if airflow is None else hours.means(airflow.heat_kw(self.step_c))
        self.entered = self.balance(None)

    def balance(self, fitted: Fitted | None) -> Balance:
        project = self.conditions.project.model_copy(update={"fitted": fitted})
        return Balance(
            replace(self.conditions, project=project).network(), self.given, self.mode.sum(axis=0) > 0
        )

    def drivers(self, fitted: Fitted | None) -> Drivers:
        conditions = self.conditions.under(fitted)
        leak_kw = infiltration(conditions.project, conditions.building, AS_STATED) * self._denser_k
        drivers = Drivers.of(conditions, self.hours, self.air_c, self.rise_k)
        return drivers.plus("air", self._ventilation_kw - leak_kw)

    def with_convection(self, fitted: Fitted, drivers: Drivers, load_kw: np.ndarray) -> Drivers:
        """Less the heat that the balance's fixed coefficients leave out."""
        if convection := Convection.of(self.conditions.under(fitted), self.unlogged_sun_kw):
            return drivers.plus(
                "air", -convection.extra_kw(drivers, drivers.air_c[None], load_kw.clip(0)[None])[0]
            )
        return drivers

    @cached_property
    def weather(self) -> list[np.ndarray]:
        """Whatever a zone's load may follow besides temperatures indoors."""
        sun = self.unlogged_sun_kw
        sun = self.hours.means(self.conditions.solar.through_windows) if sun is None else sun
        # The walls may be lighter or heavier than drawn, so the weather may act at once or with a lag.
        lags = [lagged(one, hours, 1.0) for one in (sun, self.outdoor_c[:, None]) for hours in LAGS_HOURS[:2]]
        return [self.parts_kw["sun"], self.parts_kw["gains"], self.parts_kw["wind"], *lags, np.ones(1)]

    @cached_property
    def parts_kw(self) -> dict[str, np.ndarray]:
        """The loads of the building as entered in "all", and the parts of them due to "sun" and "gains".

        "haze" is how they would change if the same sun, on average, had come evenly from the whole sky, and
        "wind" how they would if wind and stack effect drove the leaks.
        """
        conditions, entered = self.conditions, self.drivers(None)
        loads = self.entered.loads_kw(entered)
        sunshine = sunshine_during(conditions.project, conditions.timeline, self.measured)
        sky_w_per_m2 = self.hours.means(sunshine.global_horizontal) if sunshine else 0 * self.outdoor_c
        even_kw = np.outer(sky_w_per_m2, sun_aperture_m2(conditions.project, conditions.building)) / 1000
        leak_kw = infiltration(conditions.project, conditions.building, AS_STATED) * (
            self.air_c - self.outdoor_c[:, None]
        )
        with_more = {
            "sun": self.drivers(Fitted(sun=2.0, sun_on_walls=2.0)),
            "gains": self.drivers(Fitted(gains=2.0)),
            "haze": entered.plus("radiant", even_kw),
            "wind": entered.plus("air", -leak_kw * self._driven_share()),
        }
        parts = {key: self.entered.loads_kw(drivers) - loads for key, drivers in with_more.items()}
        alike = parts["sun"].mean(axis=0) / np.minimum(parts["haze"].mean(axis=0), -1e-12)
        return parts | {"all": loads, "haze": alike * parts["haze"] - parts["sun"]}

    def _driven_share(self) -> np.ndarray:
        """How a leak that wind and stack effect drive departs from a constant one of the same slope."""
        wind = self.measured.wind_m_per_s
        if wind is None or not wind.mean() > 0:
            return 0 * self.air_c
        windier = self.hours.means((wind / wind.mean() - 1).fillna(0).to_numpy()[1:])
        apart_k = np.abs(self.air_c - self.outdoor_c[:, None])
        return windier[:, None] / 2 + (apart_k - 2 * apart_k.mean(axis=0)) / STACK_DOUBLING_K
