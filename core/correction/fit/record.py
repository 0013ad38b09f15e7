"""The log as the fit sees it: by the hour, with a temperature for every zone."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ...building.network import AS_STATED, Air, infiltration
from ...conditions.gains import sun_aperture_m2
from ...conditions.steps import Conditions
from ...conditions.timeline import Timeline
from ...project.fitted import Fitted
from ...thermal.dynamics import Dynamics, modes_of
from ...thermal.plant import Plant
from ...thermal.regimes import UNLIMITED, Thermostats
from ...thermal.thermostats import baseline_thermostats, forcing, warmed_up
from .balance import Balance, Drivers

_NOON_SUN_W_PER_M2 = 200


@dataclass(frozen=True)
class Hours:
    """The whole hours of the building's clock that lie within a log."""

    log_edges: np.ndarray
    edges: np.ndarray
    """Both in hours from the log's start."""

    @classmethod
    def of(cls, conditions: Conditions) -> "Hours":
        timeline = conditions.timeline
        log_edges, start = np.arange(timeline.steps + 1) * timeline.step_hours, timeline.clock[0]
        first = (start.ceil("h") - start).total_seconds() / 3600
        return cls(log_edges, np.arange(first, log_edges[-1] + 1e-6))

    def starts(self, timeline: Timeline) -> pd.DatetimeIndex:
        return (timeline.times[0] + pd.to_timedelta(self.edges[:-1], "h")).round("s")

    def clock(self, timeline: Timeline) -> pd.DatetimeIndex:
        return timeline.on_clock(self.starts(timeline))

    def at_edges(self, values: np.ndarray) -> np.ndarray:
        """From values at the log's instants."""
        place = self.edges / self.log_edges[1]
        before = np.minimum((place + 1e-6).astype(int), len(values) - 2)
        share = (place - before).reshape(-1, *[1] * (values.ndim - 1))
        return values[before] * (1 - share) + values[before + 1] * share

    def means(self, values: np.ndarray) -> np.ndarray:
        """From means over the log's steps. An hour that overlaps an unknown step is unknown."""

        def mean(known: np.ndarray) -> np.ndarray:
            total = np.concatenate([np.zeros_like(known[:1]), known.cumsum(axis=0)]) * self.log_edges[1]
            return np.diff(self.at_edges(total), axis=0)

        unknown = np.isnan(values)
        if not unknown.any():
            return mean(values)
        return np.where(mean(unknown * 1.0) > 1e-6, np.nan, mean(np.where(unknown, 0, values)))

    def to_steps(self, values: np.ndarray) -> np.ndarray:
        """Each step of the log takes the value of its hour."""
        middles = (self.log_edges[1:] + self.log_edges[:-1]) / 2
        return values[(middles - self.edges[0]).astype(int).clip(0, len(values) - 1)]


class Record:
    """The log by the hour, with a temperature for every zone that has a logger or a thermostat."""

    def __init__(self, conditions: Conditions, temperature_c: np.ndarray) -> None:
        self.conditions, self.hours = conditions, Hours.of(conditions)
        self.clock = self.hours.clock(conditions.timeline)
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
        self._denser_k = (
            denser * (self.step_c - outdoor_c) * (conditions.project.envelope.physics == "surfaces")
        )
        self.stated, airflow = self.balance(None), conditions.airflow
        self.ventilation_kw = 0.0 if airflow is None else self.hours.means(airflow.heat_kw(self.step_c))

    def balance(self, fitted: Fitted | None) -> Balance:
        project = self.conditions.project.model_copy(update={"fitted": fitted})
        return Balance(replace(self.conditions, project=project).network(), self.given)

    def drivers(self, fitted: Fitted | None) -> Drivers:
        conditions = self.conditions.under(fitted)
        project, solar, internal = conditions.project, conditions.solar, conditions.internal_gains_kw
        radiant = project.gains.radiant_fraction * internal
        direct = internal - radiant - infiltration(project, conditions.building, AS_STATED) * self._denser_k
        gains = [direct, radiant + solar.through_windows, solar.on_walls, solar.on_roof]
        ground_c = project.envelope.ground_temperature_c
        return Drivers(
            1.0, self.air_c, self.rise_k, self.outdoor_c, ground_c, self.hours.means(np.hstack(gains))
        )

    def loads_kw(self, balance: Balance, drivers: Drivers) -> np.ndarray:
        return balance.loads_kw(drivers) - self.ventilation_kw

    @cached_property
    def unseen_sun_kw(self) -> np.ndarray | None:
        """Without logged irradiance, roughly what a fair day's sun would give each zone, by hour."""
        conditions = self.conditions
        aperture_m2 = sun_aperture_m2(conditions.project, conditions.building)
        if conditions.solar.through_windows.any() or conditions.solar.on_walls.any() or not aperture_m2.any():
            return None
        daylight = np.cos((self.clock.hour.to_numpy() - 12.5) * np.pi / 14).clip(0)
        return np.outer(pd.Series(daylight).ewm(span=5).mean(), aperture_m2 * _NOON_SUN_W_PER_M2 / 1000)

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
        """The stated building's loads in "all", and the parts of them that are due to "sun" and "gains"."""
        balance = self.stated
        loads = self.loads_kw(balance, self.drivers(None))
        doubled = {"sun": Fitted(sun=2.0, sun_on_walls=2.0), "gains": Fitted(gains=2.0)}
        parts = {key: self.loads_kw(balance, self.drivers(table)) - loads for key, table in doubled.items()}
        return {"all": loads, **parts}


def with_unlogged_zones(conditions: Conditions, temperature_c: np.ndarray) -> np.ndarray:
    """Temperatures at the log's instants. Where there is no reading, the zone's thermostat gives one."""
    logged = ~np.isnan(temperature_c)
    if logged.all():
        return temperature_c
    usual, known, reading = baseline_thermostats(conditions), logged[1:], temperature_c[1:]
    thermostats = Thermostats(
        **vars(usual)
        | {
            "heating_setpoint_c": np.where(known, reading, usual.heating_setpoint_c),
            "cooling_setpoint_c": np.where(known, UNLIMITED, usual.cooling_setpoint_c),
            "least_kw": np.where(known, -UNLIMITED, usual.least_kw),
            "idle_kw": np.where(known, -UNLIMITED, usual.idle_kw),
            "most_kw": np.where(known, UNLIMITED, usual.most_kw),
        }
    )
    dynamics = Dynamics(modes_of(conditions.network()), conditions.timeline.step_hours)
    push = forcing(conditions, dynamics.modes)
    run = Plant(dynamics, warmed_up(dynamics, thermostats, push), ramping=False).run(thermostats, push)
    return np.where(logged, temperature_c, run.temperature)
