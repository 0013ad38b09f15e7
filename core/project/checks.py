"""Checks that span several tables. Each raises `InputError`."""

import re
from collections import Counter

import numpy as np
import shapely

from ..messages import InputError
from .fabric import ELECTRICITY, Equipment, Zone
from .schedules import change_times, sample
from .schema import Project
from .suggest import did_you_mean

TOUCHING_M = 0.01
"""Walls this close count as one, so that rounded coordinates neither overlap nor part."""


def check_project(project: Project) -> None:
    _check_unique_names(project)
    _check_no_overlap(project)
    _check_zone_references(project)
    _check_fuels(project)
    _check_comfort_limits(project)


def folded(name: str) -> str:
    """Logs match zones whatever the case and spacing, so names must differ by more than that."""
    return re.sub(r"\s", "", name).casefold()


def _check_unique_names(project: Project) -> None:
    seen: dict[str, str] = {}
    for name in project.zone_names:
        key = folded(name)
        if key == "outdoor":
            raise InputError(f'The zone name "{name}" is kept for the outdoor air. Rename the zone.')
        if key in seen:
            raise InputError(f'Duplicate zone name: "{seen[key]}" and "{name}". Rename one of them.')
        seen[key] = name


def _check_no_overlap(project: Project) -> None:
    outlines = np.array([shapely.Polygon(zone.polygon_m) for zone in project.zones], dtype=object)
    cores = shapely.buffer(outlines, -0.501 * TOUCHING_M, join_style="mitre")
    for first, second in shapely.STRtree(cores).query(cores, predicate="intersects").T:
        one, other = project.zones[first], project.zones[second]
        if first < second and one.storey == other.storey:
            area = outlines[first].intersection(outlines[second]).area
            raise InputError(
                f'Zones "{one.name}" and "{other.name}" overlap by {area:.3g} m² on storey {one.storey}. '
                "Move or resize one of them, or put it on another storey."
            )


def _check_zone_references(project: Project) -> None:
    names = set(project.zone_names)
    references = [("surfaces", (surface.zone, surface.neighbour)) for surface in project.surfaces]
    references += [("links", link.zones) for link in project.links]
    for table, (first, second) in references:
        for name in (first, second):
            if name is not None and name not in names:
                hint = did_you_mean(name, names)
                raise InputError(f'{table}: there is no zone "{name}".{hint} Correct or remove the entry.')
        if first == second:
            raise InputError(f'{table}: "{first}" is joined to itself. Name two different zones.')
    surfaces = [(surface.kind, frozenset((surface.zone, surface.neighbour))) for surface in project.surfaces]
    uses = Counter(surfaces)
    for override, key in zip(project.surfaces, surfaces, strict=True):
        if uses[key] > 1:
            raise InputError(f'surfaces: one {override.kind} of "{override.zone}" stands twice. Remove one.')


def _check_fuels(project: Project) -> None:
    if ELECTRICITY in project.tariff.fuels:
        raise InputError("tariff.fuels: electricity has its price in tariff.price_per_kwh. Move it there.")
    known = {ELECTRICITY, *project.tariff.fuels}
    users: list[Equipment | Zone] = [project.equipment, *project.zones]
    for user in users:
        for fuel in (user.heating_fuel, user.cooling_fuel):
            if fuel is not None and fuel not in known:
                raise InputError(
                    f'The fuel "{fuel}" has no price.{did_you_mean(fuel, known)} '
                    "Add it to tariff.fuels with a price_per_kwh."
                )


def _check_comfort_limits(project: Project) -> None:
    lowest, highest = project.control.min_temperature_c, project.control.max_temperature_c
    if lowest is not None and highest is not None:
        times = change_times(lowest, highest)
        if (sample(lowest, times) > sample(highest, times)).any():
            raise InputError("control: min_temperature_c is above max_temperature_c. Swap them.")
