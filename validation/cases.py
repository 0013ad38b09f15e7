"""A case is a folder with a project, its logs and the right answer."""

import json
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from core import Project, load_project
from core.project import edited
from core.project.schedules import sample

from .random_cases import energyplus_folder

CASES = Path(__file__).parent / "energyplus"
SITES = Path(__file__).parent / "sites"
LIVED_IN = Path(__file__).parent / "lived-in"
CHICAGO = "USA_IL_Chicago-OHare.Intl.AP.725300_TMY3.epw"
_MEASURED = {
    "pulses": {"true_savings": -149.0, "flags": ["--period", "2014-04-28T09:00..2014-05-09T00:00"]},
    "autumn": {"true_savings": 430.0, "flags": ["--period", "2013-09-18T00:00..2013-10-01T00:00"]},
    "quebec_mpc": {"true_savings": -132.0},
    "quebec_no_pilot": {"true_savings": 0.0},
    "heated_floor": {"true_savings": -38.0},
    "campus_office": {"true_savings": 26_000.0},
}
"""The savings of the measured buildings in kWh, each from a regression of its metered use on the weather."""


@dataclass(frozen=True)
class Case:
    folder: Path

    @property
    def project(self) -> Project:
        return load_project(self.folder / "project.toml")

    @property
    def expected(self) -> dict[str, Any]:
        file = self.folder / "expected.json"
        return _MEASURED.get(self.folder.name, {}) | (json.loads(file.read_text()) if file.exists() else {})

    @property
    def off_days(self) -> list[date]:
        stated = self._flag("--off-days")
        spans = [span.split("..") for span in ([stated] if stated else self.expected.get("off_days", ()))]
        return [day.date() for span in spans for day in pd.date_range(span[0], span[-1])]

    @property
    def period(self) -> dict[str, str] | None:
        """The reporting period, where it is not the whole log."""
        stated = self._flag("--period")
        return dict(zip(("first", "last"), stated.split(".."), strict=True)) if stated else None

    @property
    def weather(self) -> bytes:
        """The typical year that it ran on, which comes with EnergyPlus."""
        name = self.expected.get("weather") or next(iter(self.project.file_names), CHICAGO)
        return (energyplus_folder() / "WeatherData" / name).read_bytes()

    def _flag(self, name: str) -> str | None:
        flags = self.expected.get("flags", [])
        return flags[flags.index(name) + 1] if name in flags else None

    def error(self, savings: float) -> float:
        return savings / self.expected["true_savings"] - 1

    def as_simulation(self, weather: bytes, project_file: str = "project.toml") -> Project:
        """The project with the period and the setback schedule that its log shows."""
        project = load_project(self.folder / project_file)
        log = pd.read_csv(self.folder / "measured.csv", index_col=0, parse_dates=True).shift(-15, freq="min")
        zone = next(zone for zone in project.zones if zone.role == "controlled")
        side = self.expected.get("changed_setpoint") or ("heat" if zone.heats else "cool")
        logged = log.get(f"{zone.name} {side}ing setpoint", log.get(f"{zone.name} setpoint"))
        rise = logged - sample(getattr(zone, f"{side}ing_setpoint_c"), log.index)
        second_day = (-rise if side == "heat" else rise).iloc[96:192:4]
        setback = {f"{time:%H:%M}": round(float(value), 2) for time, value in second_day.items()}
        changes = {
            "period": {"start": log.index[0].to_pydatetime(), "days": 14},
            "weather": {"file": "weather.epw"},
            "control": {"strategy": "setback", "setback_k": setback, "first_day": 2, "last_day": 12},
        }
        return edited(project, changes, {"weather.epw": weather})


def cases_in(folder: Path) -> list[Case]:
    return [Case(path.parent) for path in sorted(folder.glob("*/project.toml"))]


def metered_site(
    folder: Path, with_year: bool = False, project_file: str = "project.toml"
) -> tuple[Project, list[Path], dict[str, Any]]:
    """Its project with its off days and reporting period, all its logs, and its truths."""
    case = Case(folder)
    changes = {"correction.off_days": case.off_days, "correction.period": case.period}
    project = edited(load_project(folder / project_file), {key: new for key, new in changes.items() if new})
    if with_year and "annual_true_savings" in case.expected:
        year = {"correction.typical_year": {"file": "year.epw"}}
        project = edited(project, year, {"year.epw": case.weather})
    logs = [folder / name for name in ("measured.csv", "data.csv", "meters.csv")]
    return project, [log for log in logs if log.exists()], case.expected
