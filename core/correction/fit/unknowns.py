"""What the fit may change, and how far each could plausibly be from what is stated."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...conditions.steps import Conditions
from ...project.fitted import Fitted
from ...project.schema import Project
from ..uncertainty import Z_AT_LEVEL

LABELS = {
    "exterior_u": "Envelope U-values",
    "ground_u": "Ground floor, beyond the rest of the envelope",
    "infiltration": "Infiltration",
    "partition_u": "Partition U-values",
    "floor_u": "U-values of floors and ceilings",
    "links": "Stated doors and links",
    "convection": "Convection indoors",
    "mass": "Mass of walls and floors",
    "floor_mass": "Mass of floors, beyond the rest",
    "contents": "Mass of air and furniture",
    "sun": "Sun through windows",
    "sun_on_walls": "Sun on walls and roofs",
    "gains": "Internal gains",
    "heating_cop": "Heating efficiency",
    "cooling_cop": "Cooling efficiency",
}
"""The factors on the whole building."""
ADDED = ("extra_gains_w_per_m2", "door", "offset", "outdoor_offset")
"""The unknowns that are amounts. The others are factors, and are fitted as their logarithms."""

# Standard deviations, all engineering judgement. The project's `uncertainty` table gives the others.
_GROUND, _LINKS, _SUN, _SUN_ON_WALLS, _GAINS = 0.2, 0.5, 0.35, 0.35, 0.3
_CONTENTS, _FLOOR_MASS = 0.9, 0.9
_ZONE_LOSSES, _ZONE_SUN, _ZONE_GAINS_W_PER_M2 = 0.12, 0.35, 1.5
_MASS_CLASS, _EQUIPMENT = 5.5, 1.5
"""On the stated ranges, where a factor also stands for a wrong weight class or for part loads."""
_DOOR_W_PER_K, _OUTDOOR_LOGGER_K = 50.0, 0.5
_COMBUSTION, _RESISTANCE = 0.06, 0.01


@dataclass(frozen=True)
class Unknown:
    """The fit counts each unknown in its own `spread`, from zero where the building is as stated."""

    key: str
    spread: float
    zones: tuple[int, ...] = ()
    meter: str = ""

    @property
    def describes_building(self) -> bool:
        """The others describe its instruments."""
        return self.key not in ("offset", "outdoor_offset", "meter")

    @property
    def is_factor(self) -> bool:
        """Whether it is one of those on the whole building."""
        return self.key in LABELS and not self.zones

    def value(self, steps: float) -> float:
        return float(steps * self.spread if self.key in ADDED else np.exp(steps * self.spread))


def building_unknowns(conditions: Conditions) -> list[Unknown]:
    project, solar, surfaces = conditions.project, conditions.solar, conditions.building.surfaces
    ranges, walls = project.uncertainty, project.envelope.physics == "surfaces"
    kinds = {surface.kind for surface in surfaces if surface.conductance_w_per_k}

    def stated(percent: float) -> float:
        return float(np.log1p(percent / 100) / Z_AT_LEVEL)

    def efficiency(kind: str) -> float:
        service = getattr(conditions, kind)
        cops = service.cop[:, service.installed]
        if kind == "cooling" or (cops > 1).any():
            return _EQUIPMENT * stated(ranges.cop_percent) * service.installed.any()
        return min(stated(ranges.cop_percent), _RESISTANCE if (cops == 1).all() else _COMBUSTION) * cops.any()

    spreads = {
        "exterior_u": stated(ranges.exterior_u_percent),
        "ground_u": _GROUND * ("ground_floor" in kinds),
        "infiltration": stated(ranges.infiltration_percent)
        * any(z.air_changes_per_hour for z in project.zones),
        "partition_u": stated(ranges.interior_u_percent) * ("interior_wall" in kinds),
        "floor_u": stated(ranges.interior_u_percent) * ("interior_floor" in kinds),
        "links": _LINKS * _has_links(conditions),
        "convection": stated(ranges.convection_percent) * walls,
        "mass": _MASS_CLASS * stated(ranges.mass_percent) * walls,
        "floor_mass": _FLOOR_MASS * walls * bool(ranges.mass_percent),
        "contents": _CONTENTS,
        "sun": _SUN * solar.through_windows.any(),
        "sun_on_walls": _SUN_ON_WALLS * (solar.on_walls.any() or solar.on_roof.any()),
        "gains": _GAINS * conditions.internal_gains_kw.any(),
        "heating_cop": efficiency("heating"),
        "cooling_cop": efficiency("cooling"),
    }
    return [Unknown(key, float(spread)) for key, spread in spreads.items() if spread]


def _has_links(conditions: Conditions) -> bool:
    doubled = conditions.under(Fitted(links=2.0))
    return not np.array_equal(conditions.network().between, doubled.network().between)


def zone_unknowns(conditions: Conditions, watched: np.ndarray, doubt_k: np.ndarray) -> list[Unknown]:
    """How each `watched` zone differs from the others, its possible doors, and the loggers' offsets."""
    unknowns = [Unknown("outdoor_offset", _OUTDOOR_LOGGER_K)]
    unknowns += [Unknown("offset", float(doubt_k[zone]), (int(zone),)) for zone in np.flatnonzero(doubt_k)]
    for zone in map(int, np.flatnonzero(watched)):
        unknowns += [Unknown("losses", _ZONE_LOSSES, (zone,))]
        unknowns += [Unknown("extra_gains_w_per_m2", _ZONE_GAINS_W_PER_M2, (zone,))]
        unknowns += [Unknown("sun", _ZONE_SUN, (zone,))] * bool(
            conditions.solar.through_windows[:, zone].any()
        )
    pairs = {
        tuple(sorted((surface.zone, surface.neighbour)))
        for surface in conditions.building.surfaces
        if surface.neighbour is not None and watched[[surface.zone, surface.neighbour]].any()
    }
    return unknowns + [Unknown("door", _DOOR_W_PER_K, pair) for pair in sorted(pairs)]


def table_of(unknowns: list[Unknown], point: np.ndarray, project: Project) -> Fitted:
    """The project's factors, with the unknowns that describe the building set to `point`."""
    table: dict[str, Any] = project.factors.model_dump() | {"doors": list(project.factors.doors)}
    names = project.zone_names
    for unknown, steps in zip(unknowns, point, strict=True):
        value, zones = unknown.value(steps), [names[zone] for zone in unknown.zones]
        if steps == 0 or not unknown.describes_building:
            continue
        if unknown.key == "door":
            table["doors"].append({"zones": zones, "conductance_w_per_k": max(value, 0.0)})
        else:
            target = table["zones"].setdefault(zones[0], {}) if zones else table
            target[unknown.key] = value if unknown.key in ADDED else min(max(value, 0.01), 100.0)
    return Fitted(**table)
