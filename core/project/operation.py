"""Tables that describe how the building is run: period, weather, tariff and control."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator

from ..messages import InputError, Wording
from .base import Name, Seed, Share, Table, Time, between
from .cities import CityName
from .read_options import ReadOptions
from .schedules import Amounts, Prices, Schedule, Temperatures, schedule_between

FileName = Annotated[str, Field(min_length=1, max_length=500)]
Preset = Literal["cold_snap", "heat_wave", "mild_week"]
Measure = Literal["money", "energy", "heat", "emissions", "money_and_carbon"]
MAX_DAYS = 731


class Period(Table):
    start: Time
    days: Annotated[float, between(0.04, MAX_DAYS)]
    step_minutes: Annotated[int, between(1, 360)] = 15

    @property
    def steps(self) -> int:
        return round(self.days * 1440 / self.step_minutes)

    @model_validator(mode="after")
    def _long_enough(self) -> Self:
        if self.steps < 2:
            remedy = Wording("Raise days or lower step_minutes", "Lengthen it, or shorten the step")
            raise InputError("the period is shorter than two steps. {remedy}", remedy=remedy)
        return self


class Site(Table):
    """Where the building stands, for the sun's position. The plan's y axis points north."""

    latitude_deg: Annotated[float, between(-90, 90)]
    longitude_deg: Annotated[float, between(-180, 180)]


class Weather(ReadOptions):
    """One source of weather. The keys of `ReadOptions`, such as `timezone`, apply to `file`."""

    file: FileName | None = None
    outdoor_c: Temperatures | None = None
    preset: Preset | None = None
    city: CityName | None = None
    rescale_irradiance_to_mean_w_per_m2: Annotated[float, between(0, 1000)] | None = None

    @property
    def data_name(self) -> str | None:
        """What `Project.attachment` knows its readings by."""
        return self.file or self.city

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(source is not None for source in (self.file, self.outdoor_c, self.preset, self.city)) != 1:
            raise ValueError("give exactly one of file, outdoor_c, preset and city")
        return self


class Gains(Table):
    noise_w_per_m2: Annotated[float, between(0, 1000)] = 0.0
    seed: Seed = 0
    radiant_fraction: Share = 0.4


class RateFile(ReadOptions):
    """A file of prices or emission factors over time, with the keys of `ReadOptions`."""

    file: FileName


class Fuel(Table):
    """Something other than electricity that equipment draws, such as gas or district heat."""

    price_per_kwh: Prices
    emissions_kg_per_kwh: Amounts | None = None


class Tariff(Table):
    """The keys outside `fuels` are those of electricity."""

    currency: Annotated[Name, Field(max_length=12)] = "USD"
    price_per_kwh: Prices | None = None
    price_series: RateFile | None = None
    urdb_file: FileName | None = None
    urdb_tier: Annotated[int, between(1, 20)] = 1
    urdb_demand_tier: Annotated[int, between(1, 20)] | None = None
    """Absent, the demand charges are those of `urdb_tier`."""
    demand_charge_per_kw_month: Amounts | None = None
    demand_window_minutes: Annotated[int, between(1, 60)] = 15
    other_load_kw: Amounts = 0.0
    emissions_kg_per_kwh: Amounts | None = None
    emissions_series: RateFile | None = None
    carbon_price_per_tonne: Annotated[float, between(0, 1e7)] = 0.0
    fuels: dict[Name, Fuel] = Field(default_factory=dict, max_length=10)

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(source is not None for source in (self.price_per_kwh, self.price_series, self.urdb_file)) != 1:
            raise ValueError("give exactly one of price_per_kwh, price_series and urdb_file")
        if self.emissions_kg_per_kwh is not None and self.emissions_series is not None:
            raise ValueError("give only one of emissions_kg_per_kwh and emissions_series")
        return self


class Control(Table):
    """What the controlled zones do in the experiment."""

    strategy: Literal["mpc", "setback"] = "mpc"
    settled: StrictBool | None = None
    """True if the pilot ran before the period and goes on after it. Else both runs start alike."""

    max_deviation_k: Annotated[Schedule, schedule_between(0, 30)] = 2.0
    min_temperature_c: Temperatures | None = None
    max_temperature_c: Temperatures | None = None
    objective: Literal["controlled", "building"] = "controlled"
    minimize: Measure = "money"
    horizon_hours: Annotated[float, between(0.01, MAX_DAYS * 24)] | None = None
    forecast_error_k: Annotated[float, between(0, 20)] = 0.0
    seed: Seed = 0
    solver: Literal["auto", "cvxpy"] = "auto"

    setback_k: Annotated[Schedule, schedule_between(-30, 30)] = 2.0
    first_day: Annotated[int, between(1, MAX_DAYS)] = 1
    last_day: Annotated[int, between(1, MAX_DAYS)] | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.last_day is not None and self.last_day < self.first_day:
            order = Wording("last_day is before first_day", "the last day is before the first")
            raise InputError("{order}. Swap them", order=order)
        return self
