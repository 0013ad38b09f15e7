"""From a model's spaces to the zones of a project: which are conditioned, and which become one."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from ...messages import Quantity
from .model import NO_COOLING_C, NO_HEATING_C, Model, Space
from .weeks import Weeks, constant

HEATING_C, COOLING_C = 21.0, 24.0
_NEVER_HEATING_C, _NEVER_COOLING_C = -10.0, 40.0
_UNCONDITIONED = re.compile(r"plenum|attic|crawl|garage|unconditioned|unheated|shaft|void", re.IGNORECASE)


def settle_thermostats(model: Model) -> None:
    """Afterwards a space has a setpoint for just those services that it has."""
    by_people = model.format.startswith(("IDF", "epJSON")) and any(space.people for space in model.spaces)
    for space in model.spaces:
        if space.conditioned is None:
            space.conditioned = bool(space.people) if by_people else not _UNCONDITIONED.search(space.name)
        if not space.conditioned:
            space.heating_c = space.cooling_c = None
            continue
        if space.heating_c is None or space.cooling_c is None:
            model.account.assumed(
                "setpoints",
                "Setpoints of {heating} and {cooling} stand in where none could be read: {names}.",
                space.name,
                heating=Quantity(HEATING_C, "temperature"),
                cooling=Quantity(COOLING_C, "temperature"),
            )
        heating = constant(HEATING_C) if space.heating_c is None else space.heating_c
        cooling = np.maximum(heating, COOLING_C) if space.cooling_c is None else space.cooling_c
        if space.heating_c is not None and (heating > cooling + 0.01).any():
            sentence = "The heating setpoint is lowered to the cooling setpoint where it lay above: {names}."
            model.account.assumed("setpoints_crossed", sentence, space.name)
        heating, cooling = (
            np.clip(it, NO_HEATING_C, NO_COOLING_C) for it in (np.minimum(heating, cooling), cooling)
        )
        space.heating_c = heating if heating.max() > _NEVER_HEATING_C else None
        space.cooling_c = cooling if cooling.min() < _NEVER_COOLING_C else None
        space.conditioned = space.heating_c is not None or space.cooling_c is not None


def thermal_zones(model: Model) -> list[list[int]]:
    """The spaces that merging makes one. An unconditioned space never joins conditioned ones."""
    groups = defaultdict(list)
    for number, space in enumerate(model.spaces):
        groups[space.thermal_zone or number, space.conditioned].append(number)
    return list(groups.values())


def regroup(model: Model, groups: list[list[int]]) -> None:
    """Each group becomes one space. A space in none must have no faces."""
    place = {number: index for index, group in enumerate(groups) for number in group}
    model.spaces = [_together([model.spaces[number] for number in group]) for group in groups]
    for face in model.faces:
        face.space = place[face.space]
        face.beyond = place[face.beyond] if isinstance(face.beyond, int) else face.beyond
    model.links = [(place[one], place[other], flow) for one, other, flow in model.links]


def _together(spaces: list[Space]) -> Space:
    """The largest gives the thermostat."""
    largest = max(spaces, key=lambda space: space.area_m2 or 0)
    if len(spaces) == 1:
        return largest
    name = largest.thermal_zone[1] if largest.thermal_zone else largest.name
    gains: Weeks = np.sum([space.gains_w for space in spaces], axis=0)
    return replace(
        largest,
        name=name if largest.conditioned else f"{name} unconditioned",
        area_m2=sum(space.area_m2 or 0 for space in spaces),
        volume_m3=sum(space.volume_m3 or 0 for space in spaces),
        gains_w=gains,
        infiltration_m3_per_s=sum(space.infiltration_m3_per_s for space in spaces),
        ventilation_m3_per_s=np.sum([space.ventilation_m3_per_s for space in spaces], axis=0),
    )
