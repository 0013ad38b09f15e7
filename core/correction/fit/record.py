"""The log as the fit sees it: by the hour, with a temperature for every zone."""

from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...building.network import AS_STATED, Air, infiltration
from ...conditions.gains import sun_aperture_m2
from ...conditions.hours import Hours
from ...conditions.steps import Conditions
from ...project.fitted import Fitted
from ...thermal.balance import Balance, Drivers
from ...thermal.convection import Convection
from ...thermal.dynamics import Dynamics, modes_of
from ...thermal.thermostats import baseline_thermostats, run_along
from ..replay.outdoor import unseen_sun_kw


class Record:
    """The log by the hour, with a temperature for every zone that has a logger or a thermostat."""

    def __init__(
        self, conditions: Conditions, temperature_c: np.ndarray, sky_w_per_m2: np.ndarray | float = 0.0
    ) -> None:
        """`sky_w_per_m2` is the global horizontal irradiance by step."""
        self.conditions, self.hours = conditions, Hours.of(conditions)
        self.clock = self.hours.clock(conditions.timeline)
        self._sky_w_per_m2 = self.hours.means(np.zeros(conditions.timeline.steps) + sky_w_per_m2)
        self.unseen_sun_kw = unseen_sun_kw(conditions)
        self.logged = ~np.isnan(temperature_c).all(axis=0)
        self.given = self.logged | conditions.heating.installed | conditions.cooling.installed
        filled = with_unlogged_zones(conditions, temperature_c)
        self.step_c = (filled[1:] + filled[:-1]) / 2
        self.air_c = self.hours.means(self.step_c)
        self.rise_k = np.diff(self.hours.at_edges(filled), axis=0)
        self.outdoor_c = self.hours.means(conditions.outdoor_c)
        self.in_gap = np.isnan(self.hours.means(temperature_c[1:] + temperature_c[:-1])) & self.logged
        # The network leaks air of the period's mean density. Colder air is denser, and left out, that would
        # make the building seem to answer more strongly to the weather than it does to its thermostats.
        outdoor_c, mean_c = conditions.outdoor_c[:, None], float(conditions.outdoor_c.mean())
        denser = Air().density_ratio(mean_c) * (mean_c - outdoor_c) / (273.15 + outdoor_c)
        self._denser_k = self.hours.means(
            denser * (self.step_c - outdoor_c) * (conditions.project.envelope.physics == "surfaces")
        )
        self.stated, airflow = self.balance(None), conditions.airflow
        self.ventilation_kw = 0.0 if airflow is None else self.hours.means(airflow.heat_kw(self.step_c))

    def balance(self, fitted: Fitted | None) -> Balance:
        project = self.conditions.project.model_copy(update={"fitted": fitted})
        return Balance(replace(self.conditions, project=project).network(), self.given)

    def drivers(self, fitted: Fitted | None) -> Drivers:
        conditions = self.conditions.under(fitted)
        leak_kw = infiltration(conditions.project, conditions.building, AS_STATED) * self._denser_k
        return Drivers.of(conditions, self.hours, self.air_c, self.rise_k).plus("air", -leak_kw)

    def with_convection(self, fitted: Fitted, drivers: Drivers) -> Drivers:
        """Less the heat that the balance's fixed coefficients leave out."""
        if convection := Convection.of(self.conditions.under(fitted), self.unseen_sun_kw):
            return drivers.plus("air", -convection.extra_kw(drivers, drivers.air_c[None])[0])
        return drivers

    def loads_kw(self, balance: Balance, drivers: Drivers) -> np.ndarray:
        return balance.loads_kw(drivers) - self.ventilation_kw

    @cached_property
    def weather(self) -> list[np.ndarray]:
        """Whatever a zone's load may follow besides temperatures indoors, by hour and zone."""
        sun = self.unseen_sun_kw
        weather = (
            self.hours.means(self.conditions.solar.through_windows) if sun is None else sun,
            self.outdoor_c,
        )
        # The walls may be lighter or heavier than drawn, so the weather may act at once or with a lag.
        lagged = [pd.DataFrame(one).ewm(span=span).mean().to_numpy() for one in weather for span in (1, 8)]
        return [self.parts_kw["sun"], self.parts_kw["gains"], *lagged, np.ones(1)]

    @cached_property
    def parts_kw(self) -> dict[str, np.ndarray]:
        """The stated building's loads in "all", and the parts of them that are due to "sun" and "gains".

        "haze" is how they would change if the same sun, on average, had come evenly from the whole sky.
        """
        conditions, stated = self.conditions, self.drivers(None)
        loads = self.loads_kw(self.stated, stated)
        even_kw = (
            np.outer(self._sky_w_per_m2, sun_aperture_m2(conditions.project, conditions.building)) / 1000
        )
        with_more = {
            "sun": self.drivers(Fitted(sun=2.0, sun_on_walls=2.0)),
            "gains": self.drivers(Fitted(gains=2.0)),
            "haze": stated.plus("radiant", even_kw),
        }
        parts = {key: self.loads_kw(self.stated, drivers) - loads for key, drivers in with_more.items()}
        alike = parts["sun"].mean(axis=0) / np.minimum(parts["haze"].mean(axis=0), -1e-12)
        return parts | {"all": loads, "haze": alike * parts["haze"] - parts["sun"]}


def with_unlogged_zones(conditions: Conditions, temperature_c: np.ndarray) -> np.ndarray:
    """Temperatures at the log's instants. Where there is no reading, the zone's thermostat gives one."""
    logged = ~np.isnan(temperature_c)
    if logged.all():
        return temperature_c
    dynamics = Dynamics(modes_of(conditions.network()), conditions.timeline.step_hours)
    run = run_along(conditions, dynamics, baseline_thermostats(conditions), temperature_c)
    return np.where(logged, temperature_c, run.temperature)
