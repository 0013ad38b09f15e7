"""An occupied site's files, from a seed."""

import json
from dataclasses import replace
from itertools import count
from pathlib import Path

import numpy as np
import pandas as pd
import shapely

from core.project import Project, edited, project_text

from ..idf import AIR_J_PER_M3K
from ..site_files import (
    IRRADIANCE,
    WIND,
    as_guessed,
    cost,
    dates,
    input_errors,
    logger_offsets,
    meters,
    weather_file,
)
from .buildings import Equipment, random_building
from .model import Run, run
from .schedules import STEP_MINUTES, Occupancy, random_occupancy, random_setback_k

KINDS: tuple[tuple[Equipment, bool], ...] = (
    ("radiator", False),
    ("floor", False),
    ("on_off", False),
    ("radiator", False),
    ("floor", False),
    ("on_off", True),
)
"""The equipment, and whether it cools, of successive seeds."""
CALENDARS = [
    [*range(1, 8), 26, 27, 28],
    [1, 2, 6, 7, 8, 12, 13, 14, 18, 19, 20, *range(24, 29)],
    [*range(1, 8), *range(15, 22)],
]
"""The off days."""
LEAST_LOAD_W_PER_M2 = 12
LEAST_SHARE_OF_HOURS = 0.6
"""Without the pilot, each pilot zone must have that mean load, and some load in that share of the hours."""
_LEAST_CAPACITY_W_PER_M2 = 40
_LOGGER_LAG_MINUTES = 12
_STEPS_PER_READING = 15 // STEP_MINUTES


def _areas_m2(project: Project) -> pd.Series:
    return pd.Series({zone.name: shapely.Polygon(zone.polygon_m).area for zone in project.zones})


def _building_in_season(seed: int) -> tuple[Project, Occupancy, pd.DataFrame]:
    """The first draw whose pilot zones need their equipment, with its hourly ideal loads in kW."""
    for attempt in count():
        random = np.random.default_rng([seed, 5, attempt])
        building = random_building(*KINDS[seed % len(KINDS)], random)
        occupancy = random_occupancy(building, random)
        load_kw = run(building, None, occupancy).heat_kw.abs().resample("h").mean()
        load = (1000 * load_kw / _areas_m2(building))[list(building.controlled_names)]
        if load.mean().min() >= LEAST_LOAD_W_PER_M2 and (load > 0).mean().min() >= LEAST_SHARE_OF_HOURS:
            break
    return building, occupancy, load_kw


def _sized(building: Project, load_kw: pd.DataFrame, random: np.random.Generator) -> Project:
    """With capacities of about twice the mean load of each zone's hardest day."""
    needed = random.uniform(1.6, 2.4) * load_kw.resample("D").mean().max()
    capacity_kw = needed.clip(lower=_LEAST_CAPACITY_W_PER_M2 * _areas_m2(building) / 1000).round(2)
    changes = {
        f"zones.{index}.{'heating' if zone.heats else 'cooling'}_capacity_kw": float(capacity_kw[zone.name])
        for index, zone in enumerate(building.zones)
        if zone.equipped
    }
    return edited(building, changes)


def _with_pilot(truth: Project, occupancy: Occupancy, setback_k: np.ndarray) -> Occupancy:
    setpoints = occupancy.setpoints_c.copy()
    for zone in truth.zones:
        if zone.role == "controlled":
            setpoints[zone.name] += -setback_k if zone.heats else setback_k
    return replace(occupancy, setpoints_c=setpoints)


def _with_emitters(project: Project, equipment: Equipment) -> str:
    emitter = "air" if equipment == "on_off" else equipment
    changes = {f"zones.{index}.emitter": emitter for index, zone in enumerate(project.zones) if zone.heats}
    return project_text(edited(project, changes))


def _readings(steps: pd.DataFrame) -> pd.DataFrame:
    """The last step of each 15 minutes, stamped with its end."""
    last = steps.iloc[_STEPS_PER_READING - 1 :: _STEPS_PER_READING]
    return last.shift(STEP_MINUTES, freq="min").rename_axis("timestamp")


def _loggers(result: Run, offsets_k: pd.Series, random: np.random.Generator) -> pd.DataFrame:
    felt = 0.75 * result.air_c + 0.25 * result.radiant_c
    lagged = felt.ewm(alpha=1 - np.exp(-STEP_MINUTES / _LOGGER_LAG_MINUTES), adjust=False).mean()
    log = _readings(pd.concat([result.outdoor_c.rename("outdoor"), lagged], axis=1))
    return (log + offsets_k + random.normal(0, 0.05, log.shape)).round(1)


def _true_states(baseline: Run, pilot: Run) -> pd.DataFrame:
    """Means over the 15 minutes that end at each row."""
    columns = [
        frame.add_suffix(f" {label} {quantity}")
        for label, result in (("baseline", baseline), ("pilot", pilot))
        for quantity, frame in (("air (C)", result.air_c), ("heat (kW)", result.heat_kw))
    ]
    return _readings(pd.concat(columns, axis=1).rolling(_STEPS_PER_READING).mean()).round(3)


def write_occupied_site(seed: int, folder: Path) -> None:
    """The files of each folder of validation/lived-in, and truth.toml and truth.csv for diagnosis."""
    equipment, _ = KINDS[seed % len(KINDS)]
    random = np.random.default_rng([seed, 6])
    building, usual, load_kw = _building_in_season(seed)
    truth, pilot_zones = _sized(building, load_kw, random), list(building.controlled_names)
    off_days = CALENDARS[random.integers(len(CALENDARS))]
    piloted = _with_pilot(truth, usual, random_setback_k(off_days, random))
    baseline, pilot = (run(truth, equipment, occupancy) for occupancy in (usual, piloted))

    cop = truth.equipment.heating_cop
    baseline_kwh, pilot_kwh = (result.heat_kw.abs() * STEP_MINUTES / 60 / cop for result in (baseline, pilot))
    saved = cost(truth, baseline_kwh) - cost(truth, pilot_kwh)
    plugs_kwh = (usual.gains_w_per_m2 @ _areas_m2(truth) / 1000).resample("h").mean().to_numpy()
    errors = input_errors(random)
    loggers = ["outdoor", *truth.zone_names]
    offsets_k = pd.Series(logger_offsets(random, len(loggers)), loggers).round(2)
    measured = _loggers(pilot, offsets_k, random)
    if random.random() < 0.5:
        measured = measured.join(_readings(piloted.setpoints_c[pilot_zones]).add_suffix(" setpoint"))
    expected = {
        "off_days": dates(truth, off_days),
        "emitter": equipment,
        "true_savings": round(saved.sum(), 3),
        "perceived_savings": round(saved[pilot_zones].sum(), 3),
        "weather": weather_file(truth).name,
        "hidden": {
            "stated_over_true": {name: round(error, 3) for name, error in errors._asdict().items()},
            "cop": cop,
            "logger_offsets_k": offsets_k.to_dict(),
            "unstated_doors_m3_per_s": [
                [*link.zones, link.conductance_w_per_k / AIR_J_PER_M3K] for link in truth.links
            ],
            "pilot_baseline_cost": round(cost(truth, baseline_kwh)[pilot_zones].sum(), 3),
        },
    }

    folder.mkdir(parents=True, exist_ok=True)
    guessed = as_guessed(building, errors)
    (folder / "project.toml").write_text(project_text(guessed))
    (folder / "project_emitters.toml").write_text(_with_emitters(guessed, equipment))
    (folder / "truth.toml").write_text(_with_emitters(truth, equipment))
    measured.to_csv(folder / "measured.csv")
    _loggers(baseline, offsets_k, random).to_csv(folder / "placebo.csv")
    meters(truth, pilot_kwh, plugs_kwh, [IRRADIANCE, WIND], random).to_csv(folder / "meters.csv")
    _true_states(baseline, pilot).to_csv(folder / "truth.csv")
    (folder / "expected.json").write_text(json.dumps(expected, indent=1))
