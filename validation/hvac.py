"""Savings through real HVAC against paired EnergyPlus runs, as Markdown tables.

python -m validation.hvac FOLDER [WAY ...]

FOLDER has a folder for each case, with project_systems.toml, measured.csv, meters.csv and expected.json.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from core.correction.corrected import correct
from core.project import Project, edited, load_project
from core.project.schedules import sample
from core.simulation.experiment import simulate

from .compare import CHICAGO
from .random_cases import energyplus_folder

Result = tuple[float, float, float]
"""The savings, and the ends of their interval."""


def _project(case: Path) -> Project:
    return load_project(case / "project_systems.toml")


def _corrected(case: Path, *more: Path | pd.DataFrame) -> Result:
    result = correct(_project(case), [case / "measured.csv", *more])
    return result.true_savings, result.interval.low, result.interval.high


def _biased(case: Path, airflow_factor: float, supply_k: float) -> Result:
    log = pd.read_csv(case / "meters.csv", index_col=0, parse_dates=True)
    log[log.filter(like="airflow").columns] *= airflow_factor
    log[log.filter(like="supply air temperature").columns] += supply_k
    return _corrected(case, log)


def as_simulation(case: Path) -> Project:
    """The project with the period, and the change of setpoints, that its log shows."""
    project, side = _project(case), json.loads((case / "expected.json").read_text())["changed_setpoint"]
    log = pd.read_csv(case / "measured.csv", index_col=0, parse_dates=True).shift(-15, freq="min")
    zone = next(zone for zone in project.zones if zone.role == "controlled")
    rise = log[f"{zone.name} {side}ing setpoint"] - sample(getattr(zone, f"{side}ing_setpoint_c"), log.index)
    second_day = (-rise if side == "heat" else rise).iloc[96:192:4]
    setback = {f"{time:%H:%M}": round(float(value), 2) for time, value in second_day.items()}
    changes = {
        "period": {"start": log.index[0].to_pydatetime(), "days": 14},
        "weather": {"file": "weather.epw"},
        "control": {"strategy": "setback", "setback_k": setback, "first_day": 2, "last_day": 12},
    }
    weather = (energyplus_folder() / "WeatherData" / CHICAGO).read_bytes()
    return edited(project, changes, {"weather.epw": weather})


WAYS: dict[str, Callable[[Path], Result]] = {
    "temperatures": _corrected,
    "meters": lambda case: _corrected(case, case / "meters.csv"),
    "+10%,+0.5K": lambda case: _biased(case, 1.1, 0.5),
    "+10%,-0.5K": lambda case: _biased(case, 1.1, -0.5),
    "-10%,+0.5K": lambda case: _biased(case, 0.9, 0.5),
    "-10%,-0.5K": lambda case: _biased(case, 0.9, -0.5),
    "simulate": lambda case: (simulate(as_simulation(case)).true_savings, np.nan, np.nan),
}


def main() -> None:
    cases = [path.parent for path in sorted(Path(sys.argv[1]).glob("*/expected.json"))]
    ways = sys.argv[2:] or list(WAYS)
    truths = np.array([json.loads((case / "expected.json").read_text())["true_savings"] for case in cases])
    print("| Case | True savings, USD | " + " | ".join(ways) + " |\n|---|" + "--:|" * (1 + len(ways)))
    results = np.empty((len(cases), len(ways), 3))
    for case, truth, row in zip(cases, truths, results, strict=True):
        row[:] = [WAYS[way](case) for way in ways]
        cells = [
            f"{one / truth - 1:+.0%}" + "*" * bool(truth < low or truth > high) for one, low, high in row
        ]
        print(f"| {case.name} | {truth:.2f} | " + " | ".join(cells) + " |", flush=True)
    savings, low, high = results.T
    errors, held = np.abs(savings / truths - 1), ((low <= truths) & (truths <= high)).sum(axis=1)
    half_widths = np.median((high - low) / 2 / np.abs(savings), axis=1)
    summary = {
        "Median error": [f"{error:.1%}" for error in np.median(errors, axis=1)],
        "Largest error": [f"{error:.1%}" for error in errors.max(axis=1)],
        "Interval holds": [
            f"{n} of {len(cases)}" * bool(width > 0) for n, width in zip(held, half_widths, strict=True)
        ],
        "Median half-width": [f"{width:.0%}" * bool(width > 0) for width in half_widths],
    }
    for label, cells in summary.items():
        print(f"| {label} | | " + " | ".join(cells) + " |")
    print("\n* The 90% interval misses the truth.")


if __name__ == "__main__":
    main()
