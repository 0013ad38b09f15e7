"""What a generated site knows of itself: a guessed project, its weather and its hourly meters."""

from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from core.building.constructions import u_value
from core.project import Project, make_project
from core.project.fabric import Construction
from core.project.schedules import sample

from .random_cases import COP, energyplus_folder

DAYS = 28
IRRADIANCE = "global horizontal irradiance (W/m2)"
WIND = "wind speed (m/s)"
_EPW_COLUMNS = {IRRADIANCE: 13, WIND: 21}


class InputErrors(NamedTuple):
    """Each stated input over its true value."""

    exterior_u: float
    interior_u: float
    infiltration: float
    gains: float


def input_errors(random: np.random.Generator) -> InputErrors:
    def wrong(least: float, most: float) -> float:
        return float(random.uniform(least, most) ** random.choice([-1, 1]))

    return InputErrors(wrong(1.15, 1.4), wrong(1.2, 1.4), wrong(1.3, 1.75), wrong(1.2, 1.4))


def true_efficiency(random: np.random.Generator) -> dict[str, float]:
    cop = round(COP * 1.17 ** random.uniform(-1, 1), 3)
    return {"heating_cop": cop, "cooling_cop": cop}


def logger_offsets(random: np.random.Generator, count: int) -> np.ndarray:
    return random.uniform(0.3, 0.8, count) * random.choice([-1, 1], count)


def as_guessed(truth: Project, errors: InputErrors) -> Project:
    """Plan and thermostats are right. U-values, leaks, gains and COP are not, and no door is stated."""
    data = truth.to_dict() | {"site": _location(truth), "equipment": {"heating_cop": COP, "cooling_cop": COP}}
    envelope = data["envelope"]
    for kind in ("exterior_wall", "roof", "ground_floor", "interior_wall", "interior_floor"):
        if isinstance(construction := getattr(truth.envelope, kind), Construction):
            factor = errors.interior_u if kind.startswith("interior") else errors.exterior_u
            envelope[kind] = {"u_w_per_m2k": round(u_value(construction, kind) * factor, 2)}
    envelope["window"]["u_w_per_m2k"] = round(envelope["window"]["u_w_per_m2k"] * errors.exterior_u, 1)
    walls = (truth.envelope.exterior_wall, truth.envelope.interior_wall)
    heavy_walls = sum(any((part.density_kg_per_m3 or 0) > 1500 for part in wall.layers) for wall in walls)
    envelope["mass"] = ("light", "medium", "heavy")[heavy_walls]
    for zone in data["zones"]:
        zone["air_changes_per_hour"] = round(zone["air_changes_per_hour"] * errors.infiltration, 2)
        schedule = zone["internal_gains_w_per_m2"]
        zone["internal_gains_w_per_m2"] = {
            time: round(value * errors.gains) for time, value in schedule.items()
        }
    return make_project({k: v for k, v in data.items() if k not in ("period", "weather", "control", "links")})


def weather_file(truth: Project) -> Path:
    assert truth.weather and truth.weather.file
    return energyplus_folder() / "WeatherData" / truth.weather.file


def _location(truth: Project) -> dict[str, float]:
    header = weather_file(truth).read_text(encoding="latin-1").partition("\n")[0].split(",")
    return {"latitude_deg": float(header[6]), "longitude_deg": float(header[7])}


def dates(truth: Project, days: Iterable[int]) -> list[str]:
    """The dates of those days of its period, which count from 1."""
    assert truth.period
    return [f"{truth.period.start + timedelta(days=day - 1):%Y-%m-%d}" for day in days]


def cost(truth: Project, electricity_kwh: pd.DataFrame) -> pd.Series:
    """Each column's cost. Rows are stamped with their step's start."""
    return sample(truth.tariff.price_per_kwh, electricity_kwh.index) @ electricity_kwh


def meters(
    truth: Project,
    hvac_kwh: pd.DataFrame,
    plugs_kwh: np.ndarray,
    weather: Iterable[str],
    random: np.random.Generator,
) -> pd.DataFrame:
    """Each pilot zone's meter, the main meter with a wandering other load, and those series of the weather.

    `hvac_kwh` has a column for each zone, by step's start. `plugs_kwh` is hourly.
    """
    hourly = hvac_kwh.resample("h").sum()
    wander = pd.Series(random.normal(0, 1, len(hourly))).ewm(halflife=3).mean().to_numpy()
    other = 0.4 * plugs_kwh.mean() * np.exp(wander)
    table = hourly[list(truth.controlled_names)].add_suffix(" meter (kWh)")
    table["building meter (kWh)"] = hourly.sum(axis=1) + plugs_kwh + other
    epw = pd.read_csv(weather_file(truth), skiprows=8, header=None, encoding="latin-1")
    first = (hourly.index[0].day_of_year - 1) * 24
    for heading in weather:
        table[heading] = epw[_EPW_COLUMNS[heading]].to_numpy()[first : first + len(hourly)]
    return table.round(3).shift(1, freq="h").rename_axis("hour ending")
