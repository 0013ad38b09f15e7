"""Make more sites in EnergyPlus: guessed inputs, offset loggers, meters, and the truth for a year.

python -m validation.random_sites FOLDER [--first-seed N] [--count N] [--no-year | --occupied]
"""

import argparse
import json
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.project import Project, edited, project_text
from core.project.edits.apply import with_controlled
from core.project.schedules import sample

from .idf import energyplus_model
from .occupied.site import write_occupied_site
from .random_cases import random_project, run_energyplus
from .site_files import (
    DAYS,
    IRRADIANCE,
    as_guessed,
    cost,
    dates,
    input_errors,
    logger_offsets,
    meters,
    true_efficiency,
    weather_file,
)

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
    changes = {
        "period": {"start": project.period.start.replace(day=2), "days": DAYS},
        "control.first_day": 1,
        "control.last_day": None,
        **{f"equipment.{key}": cop for key, cop in true_efficiency(random).items()},
        "links": [door] * (random.random() < 0.35),
    }
    # One mode throughout: a log of one season says nothing of the other.
    unused = "cooling_setpoint_c" if project.period.start.month in (1, 2, 11, 12) else "heating_setpoint_c"
    changes |= {f"zones.{index}.{unused}": None for index in range(len(project.zones))}
    return edited(project, changes)


def _run(project: Project, setback: bool, off_days: list[int]) -> pd.DataFrame:
    """By step's start: the outdoor temperature, and each zone's temperature and electricity in kWh."""
    assert project.period is not None
    raw = run_energyplus(energyplus_model(project, setback, off_days), weather_file(project))
    table = {"outdoor": raw.filter(like="Outdoor Air Drybulb").iloc[:, 0]}
    for name in project.zone_names:
        table[name] = raw.filter(like=f"{name}:Zone Mean Air").iloc[:, 0]
        heat_kwh = raw.filter(like=f"{name}:Zone Air System").sum(axis=1) / 4000
        table[f"{name} meter (kWh)"] = heat_kwh / project.equipment.heating_cop
    return pd.DataFrame(table).set_axis(pd.date_range(project.period.start, periods=len(raw), freq="15min"))


def _electricity(run: pd.DataFrame) -> pd.DataFrame:
    return run.filter(like="meter").rename(columns=lambda heading: heading.removesuffix(" meter (kWh)"))


def _year(truth: Project) -> dict[str, float]:
    year = edited(truth, {"period": {"start": datetime(2023, 1, 1), "days": 365}})
    everywhere = with_controlled(year, [zone.name for zone in year.zones if zone.equipped])
    baseline, pilot, rollout = (
        cost(year, _electricity(_run(project, setback, []))).sum()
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
    offsets = logger_offsets(random, log.shape[1])
    log = (log + offsets + random.normal(0, 0.1, log.shape)).round(1)
    if random.random() < 0.4:
        active = ~np.isin(np.arange(len(log)) // 96 + 1, off_days)
        setback = sample(truth.control.setback_k, log.index) * active
        for zone in truth.zones:
            if zone.role == "controlled":
                usual = sample(zone.heating_setpoint_c or zone.cooling_setpoint_c, log.index)
                log[f"{zone.name} setpoint"] = usual + (-setback if zone.heats else setback)
    return log.shift(15, freq="min").rename_axis("timestamp")


def _meters(truth: Project, run: pd.DataFrame, seed: int) -> pd.DataFrame:
    plugs = sum(
        sample(zone.internal_gains_w_per_m2, run.index[::4]) * np.ptp(zone.polygon_m, axis=0).prod() / 1000
        for zone in truth.zones
    )
    return meters(truth, _electricity(run), plugs, [IRRADIANCE], np.random.default_rng([seed, 4]))


def write_site(seed: int, folder: Path, with_year: bool) -> None:
    """The same files as each folder of validation/sites, the placebo aside."""
    truth, random = true_project(seed), np.random.default_rng([seed, 2])
    off_days = CALENDARS[random.integers(len(CALENDARS))]
    baseline, pilot = (_run(truth, setback, off_days) for setback in (False, True))
    saved = cost(truth, _electricity(baseline)) - cost(truth, _electricity(pilot))
    expected: dict[str, Any] = {
        "off_days": dates(truth, off_days),
        "true_savings": saved.sum(),
        "perceived_savings": sum(saved[name] for name in truth.controlled_names),
        "weather": weather_file(truth).name,
        **(_year(truth) if with_year else {}),
    }
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text(project_text(as_guessed(truth, input_errors(random))))
    (folder / "truth.toml").write_text(project_text(truth))
    _loggers(truth, pilot, off_days, seed).to_csv(folder / "measured.csv")
    _meters(truth, pilot, seed).to_csv(folder / "meters.csv")
    (folder / "expected.json").write_text(json.dumps(expected, indent=1))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--first-seed", type=int, default=200)
    parser.add_argument("--count", type=int, default=12)
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--no-year", action="store_true", help="skip the three annual runs")
    kind.add_argument(
        "--occupied", action="store_true", help="with people, wind and ordinary heating; no year"
    )
    arguments = parser.parse_args()
    for seed in range(arguments.first_seed, arguments.first_seed + arguments.count):
        if arguments.occupied:
            write_occupied_site(seed, arguments.folder / str(seed))
        else:
            write_site(seed, arguments.folder / str(seed), not arguments.no_year)


if __name__ == "__main__":
    main()
