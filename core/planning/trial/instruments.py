"""Which loggers and meters a trial needs."""

from dataclasses import dataclass

import numpy as np

from ...building.surfaces import survey
from ...conditions.equipment import in_each_zone
from ...project.schema import Project
from ..planner import Pilot


@dataclass(frozen=True)
class Instrument:
    what: str
    where: tuple[str, ...]
    needed: bool
    """Whether the trial was simulated with it. The others narrow the interval further."""
    why: str


def logged_zones(pilot: Pilot) -> list[str]:
    return [*pilot.zones, *(neighbour.name for neighbour in pilot.neighbours if neighbour.needs_sensor)]


def instruments_for(project: Project, pilot: Pilot) -> tuple[Instrument, ...]:
    fuels = {
        fuel
        for key, installed in (("heating_fuel", "heats"), ("cooling_fuel", "cools"))
        for zone, fuel in zip(project.zones, in_each_zone(project, key), strict=True)
        if zone.name in pilot.zones and getattr(zone, installed)
    }
    handlers = [one for one in project.air_handlers if set(one.zones) & set(pilot.zones)]
    boxes = tuple(name for name in logged_zones(pilot) if any(name in one.zones for one in handlers))
    neighbours = tuple(logged_zones(pilot)[len(pilot.zones) :])
    windows_m2 = survey(project).area_m2("window")[np.isin(project.zone_names, pilot.zones)]
    glazed = ("Outdoors",) * bool(windows_m2.any())
    rows = [
        ("Temperature logger", pilot.zones, True, "The savings follow from how far these zones move."),
        ("Thermostat's setpoint log", pilot.zones, True, "It shows when the equipment ran."),
        ("Temperature logger", neighbours, True, "It shows whether they make up the pilot's heat, or float."),
        ("Temperature logger, shaded", ("Outdoors",), True, "It sets the loads and the COP."),
        *(
            (
                f"Hourly meter on the HVAC's {fuel}",
                pilot.zones,
                False,
                "It replaces guessed U-values by fitted ones.",
            )
            for fuel in sorted(fuels)
        ),
        ("Airflow and supply temperature trends", boxes, False, "They give each zone's load directly."),
        (
            "Hourly meters on fan and coils",
            tuple(one.name for one in handlers),
            False,
            "The pilot's own meter misses them.",
        ),
        (
            "Hourly main meter",
            ("Whole building",),
            False,
            "It bounds the gains, and prices a change in peak demand.",
        ),
        ("Irradiance log or weather file", glazed, False, "It tells the sun from the envelope in the fit."),
    ]
    return tuple(Instrument(*row) for row in rows if row[1])
