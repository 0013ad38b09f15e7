"""The unit for a building's electricity and fuel together."""

from dataclasses import replace

from ..messages.units import Units
from .fabric import ELECTRICITY
from .schema import Project


def units_for(project: Project, units: Units) -> Units:
    """Where a fuel is burnt, IP gives site energy in kBtu, as it does heat. SI has kWh for both."""
    users = (project.equipment, *project.zones, *project.systems)
    fuels = (getattr(user, f"{job}_fuel", None) for user in users for job in ("heating", "cooling", "backup"))
    burns = bool(project.tariff.fuels) and any(fuel not in (None, ELECTRICITY) for fuel in fuels)
    return replace(units, electricity=units.heat) if burns else units
