"""Make more sites in EnergyPlus: guessed inputs, offset loggers, meters, and the truth for a year.

python -m validation.random_sites FOLDER [--first-seed N] [--count N] [--no-year]
"""

import argparse
import json
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.building.constructions import u_value
from core.project import Project, edited, make_project, project_text
from core.project.edits.apply import with_controlled
from core.project.fabric import Construction
from core.project.schedules import sample

from .idf import energyplus_model
from .random_cases import COP, energyplus_folder, random_project, run_energyplus

DAYS = 28
CALENDARS = [
    [*range(1, 8), 26, 27, 28],
    [1, 2, 6, 7, 8, 12, 13, 14, 18, 19, 20, *range(24, 29)],
    [1, 2, 3, 4, 13, 14, 15, 16, 26, 27, 28],
]
"""The off days."""
MOST_ZONES = 8
"""Keeps the three annual runs quick."""


def true_project(seed: int) -> Project:
    """A random building with its own COP, and in some a door from a pilot zone to a neighbour."""
    random = np.random.default_rng([seed, 1])
    # Adding 5 keeps the climate.
    drawn = (random_project(1000 * seed + seed % 5 + 5 * attempt) for attempt in range(200))
    project = next(project for project in drawn if len(project.zones) <= MOST_ZONES)
    assert project.period is not None
    pilot = next(zone for zone in project.zones if zone.role == "controlled")
    touching = [
        zone.name
        for zone in project.zones
        if zone.storey == pilot.storey and len(set(zone.polygon_m) & set(pilot.polygon_m)) == 2
    ]
    door = {"zones": [pilot.name, touching[0]], "conductance_w_per_k": int(random.integers(40, 130))}
    cop = round(COP * 1.17 ** random.uniform(-1, 1), 3)
    changes = {
        "period": {"start": project.period.start.replace(day=2), "days": DAYS},
        "control.first_day": 1,
        "control.last_day": None,
        "equipment.heating_cop": cop,
        "equipment.cooling_cop": cop,
        "links": [door] * (random.random() < 0.35),
    }
    # One mode throughout: a log of one season says nothing of the other.
    unused = "cooling_setpoint_c" if project.period.start.month in (1, 2, 11, 12) else "heating_setpoint_c"
    changes |= {f"zones.{index}.{unused}": None for index in range(len(project.zones))}
    return edited(project, changes)


def as_guessed(truth: Project, random: np.random.Generator, site: dict[str, float]) -> Project:
    """Plan and thermostats are right. U-values, leaks, gains and COP are not, and no door is stated."""

    def wrong(least: float, most: float) -> float:
        return float(random.uniform(least, most) ** random.choice([-1, 1]))

    exterior, interior, leaks, gains = wrong(1.15, 1.4), wrong(1.2, 1.4), wrong(1.3, 1.75), wrong(1.2, 1.4)
    data = truth.to_dict() | {"site": site, "equipment": {"heating_cop": COP, "cooling_cop": COP}}
    envelope = data["envelope"]
    for kind in ("exterior_wall", "roof", "ground_floor", "interior_wall", "interior_floor"):
        if isinstance(construction := getattr(truth.envelope, kind), Construction):
            factor = interior if kind.startswith("interior") else exterior
            envelope[kind] = {"u_w_per_m2k": round(u_value(construction, kind) * factor, 2)}
    envelope["window"]["u_w_per_m2k"] = round(envelope["window"]["u_w_per_m2k"] * exterior, 1)
    walls = (truth.envelope.exterior_wall, truth.envelope.interior_wall)
    heavy_walls = sum(any((part.density_kg_per_m3 or 0) > 1500 for part in wall.layers) for wall in walls)
    envelope["mass"] = ("light", "medium", "heavy")[heavy_walls]
    for zone in data["zones"]:
        zone["air_changes_per_hour"] = round(zone["air_changes_per_hour"] * leaks, 2)
        schedule = zone["internal_gains_w_per_m2"]
        zone["internal_gains_w_per_m2"] = {time: round(value * gains) for time, value in schedule.items()}
    return make_project({k: v for k, v in data.items() if k not in ("period", "weather", "control", "links")})


def _run(project: Project, weather: Path, setback: bool, off_days: list[int]) -> pd.DataFrame:
    """By step's start: the outdoor temperature, and each zone's temperature and electricity in kWh."""
    assert project.period is not None
    raw = run_energyplus(energyplus_model(project, setback, off_days), weather)
    table = {"outdoor": raw.filter(like="Outdoor Air Drybulb").iloc[:, 0]}
    for name in project.zone_names:
        table[name] = raw.filter(like=f"{name}:Zone Mean Air").iloc[:, 0]
        heat_kwh = raw.filter(like=f"{name}:Zone Air System").sum(axis=1) / 4000
        table[f"{name} meter (kWh)"] = heat_kwh / project.equipment.heating_cop
    return pd.DataFrame(table).set_axis(pd.date_range(project.period.start, periods=len(raw), freq="15min"))


def _cost(project: Project, run: pd.DataFrame) -> pd.Series:
    return sample(project.tariff.price_per_kwh, run.index) @ run.filter(like="meter")


def _year(truth: Project, weather: Path) -> dict[str, float]:
    year = edited(truth, {"period": {"start": datetime(2023, 1, 1), "days": 365}})
    everywhere = with_controlled(year, [zone.name for zone in year.zones if zone.equipped])
    baseline, pilot, rollout = (
        _cost(year, _run(project, weather, setback, [])).sum()
        for project, setback in ((year, False), (year, True), (everywhere, True))
    )
    return {
        "annual_true_savings": baseline - pilot,
        "rollout_true_savings": baseline - rollout,
        "annual_baseline_cost": baseline,
    }


def _loggers(truth: Project, run: pd.DataFrame, off_days: list[int], seed: int) -> pd.DataFrame:
    random = np.random.default_rng([seed, 3])
    log = run[["outdoor", *truth.zone_names]]
    offsets = random.uniform(0.3, 0.8, log.shape[1]) * random.choice([-1, 1], log.shape[1])
    log = (log + offsets + random.normal(0, 0.1, log.shape)).round(1)
    if random.random() < 0.4:
        active = ~np.isin(np.arange(len(log)) // 96 + 1, off_days)
        setback = sample(truth.control.setback_k, log.index) * active
        for zone in truth.zones:
            if zone.role == "controlled":
                usual = sample(zone.heating_setpoint_c or zone.cooling_setpoint_c, log.index)
                log[f"{zone.name} setpoint"] = usual + (-setback if zone.heats else setback)
    return log.shift(15, freq="min").rename_axis("timestamp")


def _meters(truth: Project, run: pd.DataFrame, epw: pd.DataFrame, seed: int) -> pd.DataFrame:
    random = np.random.default_rng([seed, 4])
    hourly = run.filter(like="meter").resample("h").sum()
    plugs = sum(
        sample(zone.internal_gains_w_per_m2, hourly.index) * np.ptp(zone.polygon_m, axis=0).prod() / 1000
        for zone in truth.zones
    )
    wander = pd.Series(random.normal(0, 1, len(hourly))).ewm(halflife=3).mean().to_numpy()
    other = 0.4 * plugs.mean() * np.exp(wander)
    meters = hourly[[f"{name} meter (kWh)" for name in truth.controlled_names]].copy()
    meters["building meter (kWh)"] = hourly.sum(axis=1) + plugs + other
    first = (hourly.index[0].day_of_year - 1) * 24
    meters["global horizontal irradiance (W/m2)"] = epw[13].to_numpy()[first : first + len(hourly)]
    return meters.round(3).shift(1, freq="h").rename_axis("hour ending")


def write_site(seed: int, folder: Path, with_year: bool) -> None:
    """The same files as each folder of validation/sites, the placebo aside."""
    truth, random = true_project(seed), np.random.default_rng([seed, 2])
    assert truth.period and truth.weather and truth.weather.file
    weather = energyplus_folder() / "WeatherData" / truth.weather.file
    header = weather.read_text(encoding="latin-1").partition("\n")[0].split(",")
    site = {"latitude_deg": float(header[6]), "longitude_deg": float(header[7])}
    off_days = CALENDARS[random.integers(len(CALENDARS))]
    baseline, pilot = (_run(truth, weather, setback, off_days) for setback in (False, True))
    saved = _cost(truth, baseline) - _cost(truth, pilot)
    expected: dict[str, Any] = {
        "off_days": [f"{truth.period.start + timedelta(days=day - 1):%Y-%m-%d}" for day in off_days],
        "true_savings": saved.sum(),
        "perceived_savings": sum(saved[f"{name} meter (kWh)"] for name in truth.controlled_names),
        "weather": weather.name,
        **(_year(truth, weather) if with_year else {}),
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text(project_text(as_guessed(truth, random, site)))
    (folder / "truth.toml").write_text(project_text(truth))
    _loggers(truth, pilot, off_days, seed).to_csv(folder / "measured.csv")
    epw = pd.read_csv(weather, skiprows=8, header=None, encoding="latin-1")
    _meters(truth, pilot, epw, seed).to_csv(folder / "meters.csv")
    (folder / "expected.json").write_text(json.dumps(expected, indent=1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--first-seed", type=int, default=200)
    parser.add_argument("--count", type=int, default=12)
    parser.add_argument("--no-year", action="store_true", help="skip the three annual runs")
    arguments = parser.parse_args()
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
        write_site(seed, arguments.folder / str(seed), not arguments.no_year)


if __name__ == "__main__":
    main()
