"""`correct` with meters, off days and a typical year, against EnergyPlus and a real house, as Markdown.

python -m validation.with_meters [FOLDER ...]

A FOLDER holds sites from `validation.random_sites`, or the third-party Twin House records. With none, the six
sites of validation/sites are run. The typical years come with EnergyPlus (the `energyplus` extra).
"""

import json
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core import Project, correct, load_project
from core.project import edited

from .compare import CHICAGO
from .random_cases import energyplus_folder
from .temperatures_alone import SITES, TWIN_HOUSE_KWH

TWIN_HOUSE_PERIODS = {
    "pulses": ("2014-04-28T09:00", "2014-05-09T00:00"),
    "autumn": ("2013-09-18T00:00", "2013-10-01T00:00"),
}


def metered_site(folder: Path, with_year: bool = False) -> tuple[Project, list[Path], dict[str, Any]]:
    """Its project, its logs and its truths."""
    project = load_project(folder / "project.toml")
    if folder.name in TWIN_HOUSE_PERIODS:
        period = dict(zip(("first", "last"), TWIN_HOUSE_PERIODS[folder.name], strict=True))
        truths = {"true_savings": TWIN_HOUSE_KWH[folder.name]}
        return edited(project, {"correction.period": period}), [folder / "data.csv"], truths
    truths = json.loads((folder / "expected.json").read_text())
    spans = [span.split("..") for span in truths["off_days"]]
    days = [day.date() for span in spans for day in pd.date_range(span[0], span[-1])]
    project = edited(project, {"correction.off_days": days})
    if with_year and "annual_true_savings" in truths:
        weather = (energyplus_folder() / "WeatherData" / truths.get("weather", CHICAGO)).read_bytes()
        project = edited(project, {"correction.typical_year": {"file": "year.epw"}}, {"year.epw": weather})
    return project, [folder / "measured.csv", folder / "meters.csv"], truths


def figures(folder: Path) -> Iterator[tuple[str, float, float, Any]]:
    """Each figure's name, truth, estimate and interval."""
    project, logs, truths = metered_site(folder, with_year=True)
    result = correct(project, logs)
    before = result.before_meters or result
    yield "True savings, as stated", truths["true_savings"], before.true_savings, before.interval
    yield "True savings", truths["true_savings"], result.true_savings, result.interval
    if perceived := truths.get("perceived_savings"):
        yield "Perceived savings", perceived, result.perceived_savings, None
        if check := result.meter_check:
            yield "Perceived, by the meter alone", perceived, check.perceived_savings, check.interval
    if result.outlook:
        for name, key in (("A year", "annual"), ("The rollout", "rollout")):
            found = getattr(result.outlook, key)
            yield name, truths[f"{key}_true_savings"], found.true_savings, found.interval


def main() -> None:
    for folder in map(Path, sys.argv[1:] or [SITES]):
        rows = defaultdict(list)
        for site in sorted(path.parent for path in folder.glob("*/project.toml")):
            for name, truth, value, interval in figures(site):
                low, high = (interval.low, interval.high) if interval else (np.nan, np.nan)
                half_width = (high - low) / 2 / abs(value) if value else np.inf
                # Where the truth is zero, no error is small. It counts against the median.
                error = value / truth - 1 if truth else np.inf
                rows[name].append((error, low <= truth <= high, half_width))
        print(
            f"\n| {folder.name} | Median error | Worst | Interval holds | Median half-width | Each error, % |"
        )
        print("|---|--:|--:|--:|--:|---|")
        for name, found in rows.items():
            errors, held, half = np.array(found).T
            promise = (
                " | " if np.isnan(half).all() else f"{held.sum():.0f} of {len(held)} | {np.median(half):.0%}"
            )
            each = " ".join(f"{100 * error:+.0f}" for error in errors)
            worst = abs(errors[np.isfinite(errors)]).max()
            print(f"| {name} | {np.median(abs(errors)):.1%} | {worst:.0%} | {promise} | {each} |")


if __name__ == "__main__":
    main()
