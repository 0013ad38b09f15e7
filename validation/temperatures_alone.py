"""`correct` from temperatures alone, on buildings that are not known exactly, as a Markdown table.

python -m validation.temperatures_alone [FOLDER]

FOLDER holds the third-party sets `hvac/` and `twin-house/`. Without it only the sites are run.
"""

import json
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from core import Project, correct, load_project
from core.project import edited

SITES = Path(__file__).parent / "sites"
TWIN_HOUSE_KWH = {"pulses": -149.0, "autumn": 430.0}
"""From a regression of each record's metered use on the weather."""


@dataclass(frozen=True)
class Pilot:
    project: Project
    log: Path
    truth: float
    size: float
    """What errors are a share of: the truth, or for a placebo the site's real savings."""


@dataclass(frozen=True)
class Score:
    errors: np.ndarray
    held: int
    half_width: float
    """The median, as a share of the estimate; for placebos, of the sites' real savings."""


def _expected(folder: Path) -> dict:
    return json.loads((folder / "expected.json").read_text())


def sites(off_days: bool, placebo: bool = False, folder: Path = SITES) -> list[Pilot]:
    pilots = []
    for site in sorted(path.parent for path in folder.glob("*/expected.json")):
        expected, project = _expected(site), load_project(site / "project.toml")
        if off_days:
            days = [day.date() for span in expected["off_days"] for day in pd.date_range(*span.split(".."))]
            project = edited(project, {"correction.off_days": days})
        savings = expected["true_savings"]
        log = site / ("placebo.csv" if placebo else "measured.csv")
        pilots.append(Pilot(project, log, 0.0 if placebo else savings, savings))
    return pilots


def doe_buildings(folder: Path) -> list[Pilot]:
    cases = {path.parent: _expected(path.parent)["true_savings"] for path in folder.glob("*/expected.json")}
    return [
        Pilot(load_project(case / "project.toml"), case / "measured.csv", truth, truth)
        for case, truth in sorted(cases.items())
    ]


def twin_house(folder: Path) -> list[Pilot]:
    return [
        Pilot(load_project(folder / name / "project.toml"), folder / name / "pilot.csv", truth, truth)
        for name, truth in TWIN_HOUSE_KWH.items()
    ]


def score(pilots: list[Pilot]) -> Score:
    errors, held, half_widths = [], 0, []
    for pilot in pilots:
        result = correct(pilot.project, pilot.log)
        low, high = result.interval.low, result.interval.high
        errors.append((result.true_savings - pilot.truth) / pilot.size)
        held += low <= pilot.truth <= high
        half_widths.append((high - low) / 2 / abs(result.true_savings if pilot.truth else pilot.size))
    return Score(np.array(errors), held, float(np.median(half_widths)))


def main() -> None:
    sets = {
        "Sites, with off days": sites(off_days=True),
        "Sites, without": sites(off_days=False),
        "Placebos, with off days": sites(off_days=True, placebo=True),
        "Placebos, without": sites(off_days=False, placebo=True),
    }
    for folder in map(Path, sys.argv[1:2]):
        sets |= {
            "DOE buildings": doe_buildings(folder / "hvac"),
            "Twin House": twin_house(folder / "twin-house"),
        }
    print("| Cases | Median error | Worst | Interval holds | Median half-width |\n|---|--:|--:|--:|--:|")
    for name, pilots in sets.items():
        found = score(pilots)
        sizes, held = np.abs(found.errors), f"{found.held} of {len(pilots)}"
        print(f"| {name} | {np.median(sizes):.0%} | {sizes.max():.0%} | {held} | {found.half_width:.0%} |")


if __name__ == "__main__":
    main()
