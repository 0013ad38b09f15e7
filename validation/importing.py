"""Imported models against what is known of them, as Markdown tables.

python -m validation.importing exports          drawn buildings against their own EnergyPlus exports
python -m validation.importing models FOLDER    models against their manifest.json, then planned and simulated
python -m validation.importing hvac FOLDER      each case's baseline.idf against its transcribed project
"""

import json
import sys
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from datetime import datetime
from itertools import pairwise
from pathlib import Path
from typing import Any

from core import Project, correct, load_project, plan, simulate
from core.project import edited
from core.readers.models import SUFFIXES, import_model

from .cases import CASES, cases_in
from .idf import energyplus_model

Row = Sequence[str]
_EQUIPMENT = ("heating_cop", "cooling_cop", "heating_fuel", "cooling_fuel", "heating_capacity_kw")
_SETBACK = {"strategy": "setback", "setback_k": {"22:00": 3, "06:00": 0}, "first_day": 2, "last_day": 4}


def run_like(imported: Project, other: Project, *tables: str) -> Project:
    """With the other's roles and equipment, and these of its tables. Nothing of the building is taken."""
    stated, names = other.to_dict(), imported.zone_names
    changes: dict[str, Any] = {table: stated.get(table) for table in ("equipment", "tariff", *tables)}
    for zone in other.zones:
        if zone.name in names:
            keys = ("role", *_EQUIPMENT)
            changes |= {f"zones.{names.index(zone.name)}.{key}": getattr(zone, key) for key in keys}
    for system in changes.get("systems") or ():
        system["zones"] = [name for name in system["zones"] if name in names]
    return edited(imported, changes)


def drawn_and_imported(project: Project, weather: str) -> tuple[float, float]:
    """The true savings of a night setback, as drawn and through EnergyPlus's format."""
    period = {"start": datetime(2023, 1, 9), "days": 5}
    changes = {
        "period": period,
        "weather": {"preset": weather},
        "control": _SETBACK,
        "envelope.elevation_m": 0,
    }
    drawn = edited(project, changes)
    imported = import_model(energyplus_model(drawn, with_setback=False).encode(), "export.idf").project
    again = run_like(imported, drawn, "timezone", "period", "weather", "control")
    return simulate(drawn).true_savings, simulate(again).true_savings


def exports() -> Iterator[Row]:
    yield "Building", "Drawn", "Imported", "Difference"
    for case in cases_in(CASES) + cases_in(CASES.parent / "sites"):
        project = case.project
        if all(getattr(stated, "layers", True) for kind, stated in project.envelope if kind != "window"):
            heats = any(zone.heats for zone in project.zones if zone.role == "controlled")
            drawn, imported = drawn_and_imported(project, "cold_snap" if heats else "heat_wave")
            yield case.folder.name, f"{drawn:.3f}", f"{imported:.3f}", f"{imported / drawn - 1:+.2%}"


def models(folder: Path) -> Iterator[Row]:
    yield "Model", "Spaces", "Right", "Worst area", "Import", "Plan", "Simulate, MPC"
    for entry in json.loads((folder / "manifest.json").read_text()):
        if (path := folder / entry["file"]).suffix.lower() not in SUFFIXES:
            continue
        clock = [time.process_time()]
        imported = import_model(path.read_bytes(), path.name)
        clock.append(time.process_time())
        best = imported.project.zone_names.index(plan(imported.project).zones[0].name)
        clock.append(time.process_time())
        simulate(edited(imported.project, {f"zones.{best}.role": "controlled"}))
        clock.append(time.process_time())
        right, found = entry["right"], asdict(imported.model)
        worst = max(abs(found[key] - right[key]) / (right[key] or 1) for key in found if key.endswith("_m2"))
        times = [f"{after - before:.1f} s" for before, after in pairwise(clock)]
        yield path.name, str(found["spaces"]), str(right["zones"]), f"{worst:.3%}", *times


def hvac(folder: Path) -> Iterator[Row]:
    yield "Case", "Project", "Truth", "Transcribed", "Imported", "Within 10 points, or closer"
    for case in cases_in(folder):
        imported = import_model((case.folder / "baseline.idf").read_bytes(), "baseline.idf").project
        for name in ("project.toml", "project_systems.toml"):
            transcribed = load_project(case.folder / name)
            theirs, ours = (
                case.error(correct(project, case.folder / "measured.csv").true_savings)
                for project in (transcribed, run_like(imported, transcribed, "systems"))
            )
            verdict = "yes" if abs(ours - theirs) <= 0.1 or abs(ours) < abs(theirs) else "NO"
            truth = f"{case.expected['true_savings']:.2f}"
            yield case.folder.name, name, truth, f"{theirs:+.1%}", f"{ours:+.1%}", verdict


def main() -> None:
    match sys.argv[1:]:
        case ["exports"]:
            rows = exports()
        case ["models", folder]:
            rows = models(Path(folder))
        case ["hvac", folder]:
            rows = hvac(Path(folder))
        case _:
            sys.exit(__doc__)
    for number, row in enumerate(rows):
        print("| " + " | ".join(row) + " |" + ("" if number else "\n|" + "---|" * len(row)), flush=True)


if __name__ == "__main__":
    main()
