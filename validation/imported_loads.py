"""An imported IDF's ventilation, mixing and heating load beside those of EnergyPlus, as a Markdown table.

python -m validation.imported_loads IDF_OR_FOLDER ...

Each runs for two weeks in Chicago, in the month in which its own run starts. A folder stands for its IDF
files, and the baseline.idf of each folder in it. It exits with 1 if a gap over 20% has no warning.
"""

import re
import sys
from datetime import datetime, timedelta
from pathlib import Path

import pandas as pd

from core import Imported, import_model, simulate
from core.project import edited
from core.project.schedules import sample

from .cases import CHICAGO
from .idf import AIR_J_PER_M3K
from .random_cases import energyplus_folder, run_energyplus

DAYS = 14
MOST_GAP = 0.2
_REPLACED = ("runperiod", "output", "simulationcontrol", "runperiodcontrol:specialdays")
_VARIABLES = {
    "ventilation": (
        "Zone Mechanical Ventilation Standard Density Volume Flow Rate",
        "Zone Ventilation Standard Density Volume Flow Rate",
    ),
    "mixing": ("Zone Mixing Standard Density Volume Flow Rate",),
    "heating": (
        "Heating Coil Heating Rate",
        "Baseboard Total Heating Rate",
        "Zone Ideal Loads Supply Air Sensible Heating Rate",
    ),
}
_OF_AIR = {"free_cooling", "ventilation_limits", "demand_ventilation", "outdoor_air_economizer_type"}
_OF_AIR |= {"exhaust_fans", "cycling_fans", "air_paths"}
_EXPLAINED_BY = {
    "ventilation": {*_OF_AIR, "heat_recovered"},
    "mixing": {"mixing_limits", "mixing_by_difference", "one_way_mixing"},
    "heating": {*_OF_AIR, "hvac", "heat_recovery", "ground_by_weather", "soil"},
}
_NEGLIGIBLE = {"ventilation": 1.0, "mixing": 1.0, "heating": 0.1}
"""In L/s, L/s and kW."""


def by_energyplus(text: str, weather: Path) -> tuple[datetime, dict[str, float]]:
    """The first day, and the means in L/s and kW."""
    objects = [one.strip() for one in re.sub(r"!.*", "", text).split(";") if one.strip()]
    period = next(one.split(",") for one in objects if re.match(r"(?i)runperiod\s*,", one))
    first = datetime(2023, int(period[2]), 9)
    last = first + timedelta(days=DAYS - 1)
    sizes = "Yes" if "autosize" in text.lower() else "No"
    plant = "Yes" if sizes == "Yes" and re.search(r"(?i)sizing:plant", text) else "No"
    systems = "Yes" if re.search(r"(?i)sizing:system|hvactemplate:system:(?!vrf)", text) else "No"
    objects = [one for one in objects if not one.lower().startswith(_REPLACED)] + [
        f"SimulationControl,{sizes},{systems},{plant},No,Yes",
        f"RunPeriod,Run,{first.month},{first.day},2023,{last.month},{last.day},2023,,No,No",
        "OutputControl:Files,Yes",
        *(f"Output:Variable,*,{name},Daily" for names in _VARIABLES.values() for name in names),
    ]
    means = run_energyplus("".join(f"{one};\n" for one in objects), weather).iloc[:, 1:].mean()
    totals = {
        key: sum(means.filter(like=f":{name}").sum() for name in names) for key, names in _VARIABLES.items()
    }
    # An exchange of air is reported by both its zones.
    scales = {"ventilation": 1000, "mixing": 500, "heating": 1e-3}
    return first, {key: scales[key] * total for key, total in totals.items()}


def by_crosszone(imported: Imported, first: datetime, weather: Path) -> dict[str, float]:
    project = imported.project
    pilot = next(index for index, zone in enumerate(project.zones) if zone.equipped)
    changes = {
        "period": {"start": first, "days": DAYS},
        "weather": {"file": "weather.epw"},
        "control": {"strategy": "setback", "setback_k": 0},
        f"zones.{pilot}.role": "controlled",
    }
    baseline = simulate(edited(project, changes, {"weather.epw": weather.read_bytes()})).baseline
    clock = pd.date_range(first, periods=DAYS * 96, freq="15min")
    return {
        "ventilation": sum(
            sample(one.ventilation_l_per_s, clock).mean() * one.multiplier for one in project.zones
        ),
        "mixing": 1000 * sum(link.conductance_w_per_k for link in project.links) / AIR_J_PER_M3K,
        "heating": baseline.load_kw.clip(lower=0).sum(axis=1).mean(),
    }


def main() -> int:
    weather, unexplained = energyplus_folder() / "WeatherData" / CHICAGO, 0
    paths = [
        file
        for path in map(Path, sys.argv[1:])
        for file in (sorted([*path.glob("*.idf"), *path.glob("*/baseline.idf")]) if path.is_dir() else [path])
    ]
    if not paths:
        sys.exit(__doc__)
    print("| Model | Ventilation, L/s | Mixing, L/s | Heating, kW |\n|---|---|---|---|")
    for path in paths:
        imported = import_model(path.read_bytes(), path.name)
        first, theirs = by_energyplus(path.read_text(encoding="latin-1"), weather)
        ours = by_crosszone(imported, first, weather)
        warned = {notice.id for notice in (*imported.assumed, *imported.left_out)}
        cells = [path.parent.name if path.name == "baseline.idf" else path.stem]
        for key, right in theirs.items():
            cells.append(f"{ours[key]:.4g} against {right:.4g}" if max(ours[key], right) else "")
            if abs(ours[key] - right) > max(MOST_GAP * right, _NEGLIGIBLE[key]):
                causes = sorted(warned & _EXPLAINED_BY[key])
                cells[-1] += f" ({', '.join(causes) or 'NO WARNING'})"
                unexplained += not causes
        print("| " + " | ".join(cells) + " |", flush=True)
    return int(unexplained > 0)


if __name__ == "__main__":
    sys.exit(main())
