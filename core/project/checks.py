"""Checks that span several tables. Each raises `InputError`."""

import re

import numpy as np
import shapely

from ..messages import InputError, Quantity, Setting, Wording, listed
from .fabric import ELECTRICITY, first_time_above
from .schema import Project
from .suggest import did_you_mean
from .system_checks import check_systems

TOUCHING_M = 0.01
"""Walls this close count as one, so that rounded coordinates neither overlap nor part."""
_FUELS = Setting("tariff.fuels", "Fuels")
_ADD_FUEL = Wording(
    "Add it to tariff.fuels with a price_per_kwh.", "Add it under Conditions, in the Tariff tab."
)


def check_project(project: Project) -> None:
    _check_unique_names(project)
    _check_no_overlap(project)
    _check_zone_references(project)
    _check_walls_stated_once(project)
    _check_constructions(project)
    _check_fuels(project)
    _check_comfort_limits(project)
    check_systems(project)
    if len({case.name for case in project.cases}) < len(project.cases):
        raise InputError("Two cases have the same name. Rename one of them.")


def folded(name: str) -> str:
    """Logs match zones whatever the case and spacing, so names must differ by more than that."""
    return re.sub(r"\s", "", name).casefold()


def _check_unique_names(project: Project) -> None:
    seen: dict[str, str] = {}
    for name in project.zone_names:
        key = folded(name)
        if key == "outdoor":
            raise InputError(
                'The zone name "{name}" is kept for the outdoor air. Rename the zone.', name=name
            )
        if key in seen:
            raise InputError('Duplicate zone name: "{a}" and "{b}". Rename one of them.', a=seen[key], b=name)
        seen[key] = name


def _check_no_overlap(project: Project) -> None:
    drawn = [zone for zone in project.zones if zone.drawn]
    outlines = np.array([shapely.Polygon(zone.polygon_m) for zone in drawn], dtype=object)
    cores = shapely.buffer(outlines, -0.501 * TOUCHING_M, join_style="mitre")
    for first, second in shapely.STRtree(cores).query(cores, predicate="intersects").T:
        one, other = drawn[first], drawn[second]
        if first < second and one.storey == other.storey:
            raise InputError(
                "Zones {zones} overlap by {area} on storey {storey}. "
                "Move or resize one of them, or put it on another storey.",
                zones=listed([one.name, other.name]),
                area=Quantity(outlines[first].intersection(outlines[second]).area, "area"),
                storey=one.storey,
            )


def _check_zone_references(project: Project) -> None:
    names = set(project.zone_names)
    references = [("surfaces", (surface.zone, surface.neighbour)) for surface in project.surfaces]
    references += [("links", link.zones) for link in project.links]
    references += [("doors", door.zones) for door in project.doors]
    for zone in project.zones:
        references += [("surfaces", (zone.name, surface.neighbour)) for surface in zone.surfaces or ()]
    for table, (first, second) in references:
        for name in (first, second):
            if name is not None and name not in names:
                unknown = '{table}: there is no zone "{name}".{hint} Correct or remove the entry.'
                raise InputError(unknown, table=table, name=name, hint=did_you_mean(name, names))
        if first == second:
            raise InputError('{at}: "{a}" is joined to itself. Name two different zones.', at=table, a=first)
    last = {item.identity: item for item in project.surfaces}
    for item in project.surfaces:
        if last[item.identity] is not item:
            raise InputError('surfaces: one {it.kind} of "{it.zone}" stands twice. Remove one.', it=item)


def _check_walls_stated_once(project: Project) -> None:
    walls = {
        (zone.name, surface.neighbour)
        for zone in project.zones
        for surface in zone.surfaces or ()
        if surface.kind == "interior_wall" and surface.neighbour
    }
    if twice := [pair for pair in walls if pair[::-1] in walls]:
        both = "Zones {zones} both state a wall between them, which would count twice. Keep it in one."
        raise InputError(both, zones=listed(min(twice)))


def _check_constructions(project: Project) -> None:
    used = [(item.zone, item.construction) for item in project.surfaces]
    for zone in project.zones:
        used += [(zone.name, surface.construction) for surface in zone.surfaces or ()]
        used += [(zone.name, facade.construction) for facade in zone.facades]
    for user, name in used:
        if name is not None and name not in project.constructions:
            raise InputError(
                'Zone "{zone}" has the construction "{name}", which the project does not state.{hint} '
                "Add it to the constructions.",
                zone=user,
                name=name,
                hint=did_you_mean(name, project.constructions),
            )


def _check_fuels(project: Project) -> None:
    if ELECTRICITY in project.tariff.fuels:
        price = Setting("tariff.price_per_kwh", "the price of electricity")
        raise InputError("{fuels}: electricity has its price in {at}. Move it there.", fuels=_FUELS, at=price)
    known = {ELECTRICITY, *project.tariff.fuels}
    users: list[tuple[str, str, str | None, str | None]]
    users = [("The equipment", "", project.equipment.heating_fuel, project.equipment.cooling_fuel)]
    users += [('The zone "{name}"', it.name, it.heating_fuel, it.cooling_fuel) for it in project.zones]
    users += [('The system "{name}"', it.name, it.heating_fuel, it.backup_fuel) for it in project.systems]
    for user, name, *fuels in users:
        for fuel in fuels:
            if fuel is not None and fuel not in known:
                raise InputError(
                    user + ' uses the fuel "{fuel}", which has no price.{hint} {remedy}',
                    id="unknown_fuel",
                    name=name,
                    fuel=fuel,
                    hint=did_you_mean(fuel, known),
                    remedy=_ADD_FUEL,
                )


def _check_comfort_limits(project: Project) -> None:
    if first_time_above(project.control.min_temperature_c, project.control.max_temperature_c):
        lowest = Setting("control: min_temperature_c", "“Never below”")
        highest = Setting("max_temperature_c", "“Never above”")
        raise InputError("{lowest} is above {highest}. Swap them.", lowest=lowest, highest=highest)
