"""Which meters add up to the HVAC use of some zones, counting nothing twice, and what their kWh cost."""

from collections.abc import Sequence

import numpy as np

from ...conditions.steps import Conditions
from ...project.meters import DELIVERED_HEAT, Cover
from ...project.operation import Measure
from ..measurements import Meter

Load = tuple[str, str, str]
"""A zone, an end use and a fuel."""

_COVERS: tuple[Cover, ...] = ("zones", "system", "hvac", "building")
_COOLING_ABOVE_C, _HEATING_BELOW_C = 12.0, 18.0
"""The usual range of balance points. With the mean outdoor temperature between them, both uses may run."""


def pilot_sets(conditions: Conditions, meters: Sequence[Meter]) -> list[tuple[Meter, ...]]:
    """Sets that cover the pilot zones and no others."""
    zones = set(conditions.project.controlled_names)
    own = [meter for meter in meters if meter.covers != "building" and set(meter.zones) <= zones]
    return _complete_sets(conditions, own, zones)


def building_sets(conditions: Conditions, meters: Sequence[Meter]) -> list[tuple[Meter, ...]]:
    """Sets that cover every zone with equipment. Zones' own meters miss what an air handler draws."""
    project = conditions.project
    central = {zone for system in project.air_handlers for zone in system.zones}
    return [
        chosen
        for chosen in _complete_sets(conditions, meters, set(project.zone_names))
        if central <= {zone for meter in chosen if meter.covers != "zones" for zone in meter.zones}
    ]


def price_of(conditions: Conditions, meter: Meter, measure: Measure) -> np.ndarray:
    """By step. Delivered heat costs the mean thermal price of the zones that receive it."""
    if meter.fuel != DELIVERED_HEAT:
        return conditions.fuel_price(meter.fuel, measure)
    covered = np.isin(conditions.project.zone_names, meter.zones)
    prices = {
        use: conditions.thermal_price(service, measure)[:, covered & service.installed].mean(axis=1)
        for use, service in (("heating", conditions.heating), ("cooling", conditions.cooling))
        if meter.use in ("all", use) and (covered & service.installed).any()
    }
    if len(prices) < 2:
        return next(iter(prices.values()), np.zeros(conditions.timeline.steps))
    cold = conditions.outdoor_c < (_COOLING_ABOVE_C + _HEATING_BELOW_C) / 2
    return np.where(cold, prices["heating"], prices["cooling"])


def _complete_sets(
    conditions: Conditions, meters: Sequence[Meter], zones: set[str]
) -> list[tuple[Meter, ...]]:
    """One attempt for each level of metering, from the zones' own meters to the main meter."""
    needed = {load for load in _loads_in_season(conditions) if load[0] in zones}
    widest_first = sorted(
        meters,
        key=lambda one: (-_COVERS.index(one.covers), one.fuel == DELIVERED_HEAT, -len(one.zones), one.use),
    )
    found = []
    for level in range(len(_COVERS)):
        chosen, seen = [], set[Load]()
        for meter in widest_first:
            loads = _loads_on(conditions, meter)
            if _COVERS.index(meter.covers) <= level and loads and not loads & seen:
                chosen.append(meter)
                seen |= loads
        if needed and needed <= seen:
            found.append(tuple(chosen))
    return list(dict.fromkeys(found))


def _loads_on(conditions: Conditions, meter: Meter) -> set[Load]:
    uses = ("heating", "cooling", "fans") if meter.use == "all" else (meter.use,)
    if meter.fuel != DELIVERED_HEAT:
        return {(zone, use, meter.fuel) for zone in meter.zones for use in uses}
    # A heat meter stands in for a meter of the fuel that makes its heat.
    return {
        (zone, use, fuel)
        for use, service in (("heating", conditions.heating), ("cooling", conditions.cooling))
        for zone, fuel in zip(conditions.project.zone_names, service.fuel, strict=True)
        if use in uses and zone in meter.zones
    }


def _loads_in_season(conditions: Conditions) -> set[Load]:
    """What must be metered. An electricity meter says nothing of a pilot in a building heated by gas."""
    outdoor_c, loads = conditions.outdoor_c.mean(), set()
    heating, cooling = conditions.heating, conditions.cooling
    heats, cools = heating.installed, cooling.installed
    for column, zone in enumerate(conditions.project.zone_names):
        if heats[column] and (outdoor_c < _HEATING_BELOW_C or not cools[column]):
            loads.add((zone, "heating", heating.fuel[column]))
        if cools[column] and (outdoor_c > _COOLING_ABOVE_C or not heats[column]):
            loads.add((zone, "cooling", cooling.fuel[column]))
    return {load for load in loads if conditions.fuel_price(load[2]).any()}
