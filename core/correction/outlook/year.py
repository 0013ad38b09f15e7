"""A typical year of the building, with and without a pattern of setpoints."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd

from ...conditions.data_files import parsed
from ...conditions.steps import Conditions, conditions_for
from ...conditions.systems import inputs
from ...messages import InputError, Notice, Setting
from ...project.edits.apply import edited
from ...project.measurement import TypicalYear
from ...project.operation import Measure, Weather
from ...project.schema import Project
from ...simulation.average_day import without_rate_files
from ...thermal.convection import Convection
from ...thermal.dynamics import Dynamics, modes_of
from ...thermal.plant import Plant, Run
from ...thermal.thermostats import baseline_thermostats, forcing, warmed_up

TYPICAL_YEAR = Setting("correction.typical_year", "a typical year's weather", "--typical-year")
_MOST_ZONES_AT_QUARTERS = 30


def check_typical_year(project: Project) -> None:
    """Raises `InputError` unless the project has a whole year of weather."""
    _year_of_weather(project)


def _year_of_weather(project: Project) -> tuple[TypicalYear | Weather, datetime | None]:
    """Its source, and its start unless it stands for any year."""
    from ...readers import read_weather

    source = project.correction.typical_year or project.weather
    if source is None or source.file is None:
        raise InputError(
            "A year's savings need a year's weather. Give {year}.", id="no_typical_year", year=TYPICAL_YEAR
        )
    weather = parsed(read_weather, project, source.file, source, project.timezone)
    first, last = (end.tz_convert(project.timezone).tz_localize(None) for end in weather.span)
    if last - first < pd.Timedelta(days=364.8):
        raise InputError(
            "{name} covers only {days:.0f} days. Give {year}, such as an EPW file.",
            id="no_typical_year",
            name=source.file,
            days=(last - first) / pd.Timedelta(days=1),
            year=TYPICAL_YEAR,
        )
    return source, None if weather.typical_year else first.floor("h").to_pydatetime()


def typical_year(known: Conditions) -> tuple[Conditions, list[Notice]]:
    """The conditions of a year on the same building and tariff. `known` are those of the pilot."""
    project, notices = known.project, []
    source, start = _year_of_weather(project)
    start = start or datetime(known.timeline.clock[0].year, 1, 1)
    # An hour's step would stretch each recovery from a setback, and add some percent to the savings.
    minutes = 15 if len(project.zones) <= _MOST_ZONES_AT_QUARTERS else 60
    changes = {
        "period": {"start": start, "days": 365, "step_minutes": minutes},
        "weather": source.model_dump(exclude_none=True, exclude={"rescale_irradiance_to_mean_w_per_m2"}),
    }
    if averaged := without_rate_files(known):
        message = "The year repeats the pilot's average day of each price or emission series."
        notices.append(Notice("outlook_repeats_rates", message))
    year = conditions_for(edited(project, changes | averaged))
    notices += [one for one in year.notices if one not in known.notices and one.id != "typical_year"]
    if year.rates.demand:
        message = "The year and the rollout count energy alone. Demand charges are not in them."
        notices.append(Notice("outlook_without_demand", message))
    return year, notices


class Year:
    """Runs every step of the year, or more quickly some `days` of each month by the hour."""

    def __init__(self, conditions: Conditions, days: Sequence[int] = ()) -> None:
        timeline, self.conditions = conditions.timeline, conditions
        clock = timeline.clock[:-1]
        chosen = np.flatnonzero(clock.day.isin(days))[:: round(1 / timeline.step_hours)]
        self.steps: Any = chosen if days else np.arange(len(clock))
        """Typed loosely, since it indexes what is declared to take slices."""
        self.dynamics = Dynamics(modes_of(conditions.network()), 1.0 if days else timeline.step_hours)
        month = clock.month.to_numpy() - 1
        in_month = month[self.steps] == np.arange(12)[:, None]
        self.hours = in_month * (timeline.step_hours * np.bincount(month) / in_month.sum(axis=1))[:, None]
        """How many hours of each month (rows) each step stands for."""
        push = forcing(conditions, self.dynamics.modes)
        self.push = lambda some: push(self.steps[some])
        self.start = warmed_up(self.dynamics, baseline_thermostats(conditions)[self.steps], self.push)

    def run(self, eased: Conditions, extra_kw: np.ndarray | float = 0.0) -> Run:
        thermostats = baseline_thermostats(eased)[self.steps].bearing(extra_kw)
        return Plant(self.dynamics, self.start).run(thermostats, self.push).plus(extra_kw)

    def bills(self, eased: Conditions, extra_kw: np.ndarray | float = 0.0) -> dict[Measure, np.ndarray]:
        """Under the setpoints of `eased`, in each measure that the tariff has, by month and account."""
        conditions, steps, run = self.conditions, self.steps, self.run(eased, extra_kw)
        load_kw, zone_c = np.zeros((2, conditions.timeline.steps, run.load_kw.shape[1]))
        load_kw[steps], zone_c[steps] = run.load_kw, run.mean_temperature
        drawn = inputs(conditions, load_kw, zone_c)
        kw = {fuel: drawn.kw(fuel)[steps] for fuel in drawn.fuels}
        measures: list[Measure] = ["money", "energy", "emissions"]
        return {
            measure: np.sum(
                [self.hours * conditions.fuel_price(f, measure)[steps] @ kw[f] for f in kw], axis=0
            )
            for measure in measures[: 2 if conditions.fuels_without_emissions else 3]
        }


def whole_year_bills(conditions: Conditions, variants: list[Conditions]) -> list[dict[Measure, np.ndarray]]:
    """Under each variant's setpoints. A quick first run gives the air temperatures for convection."""
    year = Year(conditions)
    if (convection := Convection.of(conditions)) is None:
        return [year.bills(one) for one in variants]
    hourly, steps_an_hour = Year(conditions, days=range(1, 32)), round(1 / conditions.timeline.step_hours)
    runs = [hourly.run(one) for one in variants]
    runs_c = [run.temperature[1:].repeat(steps_an_hour, axis=0) for run in runs]
    heating_kw = [run.load_kw.clip(0).repeat(steps_an_hour, axis=0) for run in runs]
    extra_kw = convection.by_step(*runs_c, heating_kw=heating_kw)
    return [year.bills(*pair) for pair in zip(variants, extra_kw, strict=True)]
