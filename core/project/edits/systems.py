"""Adding, removing and rewiring the HVAC systems."""

from collections.abc import Sequence
from itertools import count
from typing import Any

from ..fabric import ELECTRICITY
from ..schema import Project

USUAL_GAS = {"price_per_kwh": 0.05, "emissions_kg_per_kwh": 0.18}
_FURNACE = {"heating_fuel": "gas", "heating_cop": 0.8}
STARTING_POINTS: dict[str, dict[str, Any]] = {
    "Rooftop units with gas heat": {"name": "Rooftop units", "kind": "single_zone", **_FURNACE},
    "Split systems with cycling fans": {"name": "Split systems", "kind": "single_zone", "fan_on": 0.0},
    "Heat pumps with electric backup": {
        "name": "Heat pumps",
        "kind": "single_zone",
        "fan_on": 0.0,
        "heating_fuel": ELECTRICITY,
        "heating_cop": ((-8.3, 2.2), (8.3, 3.3)),
        "backup_fuel": ELECTRICITY,
        "compressor_off_below_c": -12.0,
    },
    "VAV with reheat": {"name": "Air handler", "kind": "vav_reheat", "economizer": True, **_FURNACE},
}


def with_system(project: Project, starting_point: str) -> dict[str, Any]:
    """Changes that add a system of `STARTING_POINTS`, for the conditioned zones that have none."""
    table = STARTING_POINTS[starting_point]
    taken = {name.casefold() for name in (*project.zone_names, *(system.name for system in project.systems))}
    names = (f"{table['name']} {number}".removesuffix(" 1") for number in count(1))
    served = served_by(project)
    zones = [zone.name for zone in project.zones if zone.equipped and zone.name not in served]
    table = table | {"name": next(name for name in names if name.casefold() not in taken), "zones": zones}
    changes: dict[str, Any] = {"systems": [*_tables(project), table]}
    if table.get("heating_fuel") == "gas" and "gas" not in project.tariff.fuels:
        changes["tariff.fuels.gas"] = USUAL_GAS
    return changes


def without_system(project: Project, index: int) -> dict[str, Any]:
    return {"systems": [table for position, table in enumerate(_tables(project)) if position != index]}


def serving(project: Project, index: int, zones: Sequence[str]) -> dict[str, Any]:
    """Changes that give these zones to one system, and take them from any other."""
    return {
        f"systems.{position}.zones": list(zones)
        if position == index
        else [z for z in system.zones if z not in zones]
        for position, system in enumerate(project.systems)
    }


def served_by(project: Project) -> dict[str, str]:
    """The name of each served zone's system."""
    return {zone: system.name for system in project.systems for zone in system.zones}


def _tables(project: Project) -> list[dict[str, Any]]:
    return [system.model_dump(exclude_none=True) for system in project.systems]
