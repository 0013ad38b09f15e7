"""The parameter vector, and the table of its priors."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ...conditions.steps import Conditions
from ...project.fitted import Fitted
from ...project.schema import Project
from ..uncertainty import Z_AT_LEVEL


@dataclass(frozen=True)
class Prior:
    """Log-normal about 1 for a factor, and normal about 0 for an amount."""

    label: str
    sd: float = 1.0
    range_key: str = ""
    """A key of the project's `uncertainty` table. With one, `sd` multiplies the range that it states."""
    check: str = ""
    """What to look at when the meters put it far from what was entered."""

    def sd_in(self, project: Project) -> float:
        if not self.range_key:
            return self.sd
        return float(self.sd * np.log1p(getattr(project.uncertainty, self.range_key) / 100) / Z_AT_LEVEL)


_PARTITIONS, _MASS = "the partitions, doors and shared ducts", "the building's mass and furniture"
_SUN, _COP = "blinds, shading, the glazing and where north is", "the COP, fans and backup heat"

# All are engineering judgement. Mass also stands for a wrong weight class, and a COP for part loads.
FACTORS = {
    "exterior_u": Prior("Envelope U-values", range_key="exterior_u_percent"),
    "ground_u": Prior("Ground floor, beyond the rest of the envelope", 0.2),
    "infiltration": Prior("Infiltration", range_key="infiltration_percent"),
    "partition_u": Prior("Partition U-values", 1, "interior_u_percent", _PARTITIONS),
    "floor_u": Prior("U-values of floors and ceilings", 1, "interior_u_percent", _PARTITIONS),
    "links": Prior("Stated doors and links", 0.5, check=_PARTITIONS),
    "convection": Prior("Convection indoors", 1, "convection_percent", "for fans or radiant heating"),
    "mass": Prior("Mass of walls and floors", 5.5, "mass_percent", _MASS),
    "floor_mass": Prior("Mass of floors, beyond the rest", 5.5, "mass_percent", _MASS),
    "contents": Prior("Mass of air and furniture", 0.9, check=_MASS),
    "sun": Prior("Sun through windows", 0.35, check=_SUN),
    "sun_on_walls": Prior("Sun on walls and roofs", 0.35, check=_SUN),
    "gains": Prior("Internal gains", 0.3, check="the people, lights and machines"),
    "heating_cop": Prior("Heating efficiency", 1.5, "cop_percent", _COP),
    "cooling_cop": Prior("Cooling efficiency", 1.5, "cop_percent", _COP),
}
"""On the whole building."""
COMBUSTION_SD, RESISTANCE_SD = 0.06, 0.01
"""For heating that is no heat pump."""
OF_A_ZONE = {"losses": 0.12, "sun": 0.35, "extra_gains_w_per_m2": 1.5}
DOOR_SD_W_PER_K, DOOR_CENTRE_SDS = 50.0, -1.0
"""Most pairs of rooms have no open door, so a door's prior is the tail of one centred below zero."""
OUTDOOR_OFFSET_SD_K = 0.5
METER_SD, RUNTIME_SD, AIRFLOW_SD = 0.012, 0.12, 0.07
"""Of scale: a class 2 meter, a nameplate's rated power, a VAV box's flow sensor."""
AMOUNTS = ("extra_gains_w_per_m2", "door", "offset", "outdoor_offset")
"""The parameters that are not factors."""


@dataclass(frozen=True)
class Parameter:
    """It is counted in prior standard deviations, from zero where the building is as entered."""

    key: str
    sd: float
    zones: tuple[int, ...] = ()
    meter: str = ""

    @property
    def describes_building(self) -> bool:
        """The others describe its instruments."""
        return self.key not in ("offset", "outdoor_offset", "meter")

    @property
    def is_factor(self) -> bool:
        """Whether it is one of those on the whole building."""
        return self.key in FACTORS and not self.zones

    def value(self, sds: float) -> float:
        return float(sds * self.sd if self.key in AMOUNTS else np.exp(sds * self.sd))


def building_parameters(conditions: Conditions) -> list[Parameter]:
    """The factors that act on something in this building, and are not stated as certain."""
    project, solar = conditions.project, conditions.solar
    kinds = {surface.kind for surface in conditions.building.surfaces if surface.conductance_w_per_k}
    walls, doubled = project.envelope.physics == "surfaces", conditions.under(Fitted(links=2.0))
    acts = {
        "ground_u": "ground_floor" in kinds,
        "infiltration": any(zone.air_changes_per_hour for zone in project.zones),
        "partition_u": "interior_wall" in kinds,
        "floor_u": "interior_floor" in kinds,
        "links": not np.array_equal(conditions.under(None).network().between, doubled.network().between),
        **dict.fromkeys(("convection", "mass", "floor_mass"), walls),
        "sun": solar.through_windows.any(),
        "sun_on_walls": solar.on_walls.any() or solar.on_roof.any(),
        "gains": conditions.internal_gains_kw.any(),
        "heating_cop": conditions.heating.installed.any(),
        "cooling_cop": conditions.cooling.installed.any(),
    }
    sds = {key: prior.sd_in(project) for key, prior in FACTORS.items() if acts.get(key, True)}
    cops = conditions.heating.cop[:, conditions.heating.installed]
    if cops.size and (cops <= 1).all():
        sds["heating_cop"] = min(sds["heating_cop"], RESISTANCE_SD if (cops == 1).all() else COMBUSTION_SD)
    return [Parameter(key, sd) for key, sd in sds.items() if sd]


def zone_parameters(conditions: Conditions, watched: np.ndarray, offset_sd_k: np.ndarray) -> list[Parameter]:
    """How each `watched` zone differs from the others, its possible doors, and the sensors' offsets."""
    parameters = [Parameter("outdoor_offset", OUTDOOR_OFFSET_SD_K)]
    parameters += [Parameter("offset", float(sd), (zone,)) for zone, sd in enumerate(offset_sd_k) if sd]
    for zone in map(int, np.flatnonzero(watched)):
        sunny = conditions.solar.through_windows[:, zone].any()
        parameters += [Parameter(key, sd, (zone,)) for key, sd in OF_A_ZONE.items() if sunny or key != "sun"]
    pairs = {
        tuple(sorted((surface.zone, surface.neighbour)))
        for surface in conditions.building.surfaces
        if surface.neighbour is not None and watched[[surface.zone, surface.neighbour]].any()
    }
    return parameters + [Parameter("door", DOOR_SD_W_PER_K, pair) for pair in sorted(pairs)]


def table_of(parameters: list[Parameter], point: np.ndarray, project: Project) -> Fitted:
    """The project's factors, with the parameters that describe the building set to `point`."""
    table: dict[str, Any] = project.factors.model_dump() | {"doors": list(project.factors.doors)}
    names = project.zone_names
    for parameter, sds in zip(parameters, point, strict=True):
        value, zones = parameter.value(sds), [names[zone] for zone in parameter.zones]
        if sds == 0 or not parameter.describes_building:
            continue
        if parameter.key == "door":
            table["doors"].append({"zones": zones, "conductance_w_per_k": max(value, 0.0)})
        else:
            target = table["zones"].setdefault(zones[0], {}) if zones else table
            target[parameter.key] = value if parameter.key in AMOUNTS else min(max(value, 0.01), 100.0)
    return Fitted(**table)
