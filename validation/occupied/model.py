"""An occupied building's EnergyPlus model, and its run."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby
from math import dist

import pandas as pd
import shapely

from core.project import Project
from core.project.fabric import Construction, Zone

from .. import idf
from ..idf import Fields
from ..random_cases import run_energyplus
from ..site_files import weather_file
from .buildings import Equipment
from .schedules import STEP_MINUTES, Occupancy

_LEAK_TERMS = (0.3, 0.015, 0.12)
_RADIANT_SHARE = 0.35
_BAND_K = {"radiator": 2, "floor": 1, "on_off": 1}


@dataclass(frozen=True)
class Run:
    """By step's start. The frames have a column for each zone."""

    outdoor_c: pd.Series
    air_c: pd.DataFrame
    radiant_c: pd.DataFrame
    heat_kw: pd.DataFrame
    """What the equipment gives the room, or the screed of a heated floor. Cooling is negative."""


def run(project: Project, equipment: Equipment | None, occupancy: Occupancy) -> Run:
    """With no `equipment`, ideal loads hold the setpoints."""
    raw = run_energyplus(occupied_model(project, equipment, occupancy), weather_file(project))
    raw = raw.set_axis(occupancy.door_open.index)

    def by_zone(variable: str) -> pd.DataFrame:
        columns = {
            name: [heading for heading in raw if heading.startswith(name + variable)]
            for name in project.zone_names
        }
        return pd.DataFrame({name: raw[headings].sum(axis=1) for name, headings in columns.items()})

    if equipment in ("radiator", "floor"):
        heat_w = by_zone("_HVAC:Zone Radiant HVAC Electricity Rate")
    else:
        heat_w = by_zone(":Zone Air System Sensible Heating") - by_zone(":Zone Air System Sensible Cooling")
    return Run(
        outdoor_c=raw.filter(like="Outdoor Air Drybulb").iloc[:, 0],
        air_c=by_zone(":Zone Mean Air"),
        radiant_c=by_zone(":Zone Mean Radiant"),
        heat_kw=heat_w / 1000,
    )


def occupied_model(project: Project, equipment: Equipment | None, occupancy: Occupancy) -> str:
    objects = idf.building_objects(project, STEP_MINUTES)
    for variable in ("Zone Mean Radiant Temperature", "Zone Radiant HVAC Electricity Rate"):
        objects.append(("Output:Variable", "*", variable, "Timestep"))
    if equipment == "floor":
        objects += _sources_under_screed(project)
    for zone in project.zones:
        objects += _room(project, zone, occupancy)
        if zone.equipped:
            objects += _equipment(project, zone, equipment, occupancy.setpoints_c[zone.name])
    objects.append(_schedule("door_open", occupancy.door_open))
    objects += [idf.door(f"Door{number}", link, "door_open") for number, link in enumerate(project.links)]
    return idf.idf_text(objects)


def _room(project: Project, zone: Zone, occupancy: Occupancy) -> Iterator[Fields]:
    name = zone.name
    yield _schedule(f"{name}_gains", occupancy.gains_w_per_m2[name])
    yield from idf.room(project, zone, _LEAK_TERMS)
    yield _schedule(f"{name}_airing", occupancy.airing_changes_per_hour[name])
    flow = ("AirChanges/Hour", "", "", "", 1, 1, 0, 0, 0)
    yield ("ZoneInfiltration:DesignFlowRate", f"{name}_airing", name, f"{name}_airing", *flow)


def _equipment(
    project: Project, zone: Zone, equipment: Equipment | None, setpoint_c: pd.Series
) -> Iterator[Fields]:
    used, unused, never_c = ("heat", "cool", 90) if zone.heats else ("cool", "heat", -60)
    yield _schedule(f"{zone.name}_{used}", setpoint_c)
    yield ("Schedule:Constant", f"{zone.name}_{unused}", "Any", never_c)
    yield from idf.thermostat(zone, _BAND_K["on_off"] if equipment == "on_off" else 0)
    if equipment == "radiator":
        yield from _radiator(project, zone)
    elif equipment == "floor":
        yield from _heated_floor(zone)
    else:
        yield from idf.air_unit(zone)


def _capacity(zone: Zone) -> Fields:
    assert zone.heating_capacity_kw
    return ("HeatingDesignCapacity", 1000 * zone.heating_capacity_kw, "", "")


def _radiator(project: Project, zone: Zone) -> Iterator[Fields]:
    """A proportional valve, with its band centred on the setpoint. Faces share the radiation by area."""
    name, height = zone.name, project.envelope.storey_height_m
    areas = {f"{name}_{index}": height * dist(*ends) for index, ends in enumerate(idf.walls(project, zone))}
    areas |= dict.fromkeys([f"{name}_floor", f"{name}_ceiling"], shapely.Polygon(zone.polygon_m).area)
    shares = [field for face, area in areas.items() for field in (face, area / sum(areas.values()))]
    unit = ("ZoneHVAC:HighTemperatureRadiant", f"{name}_hvac")
    output = ("Electricity", 1, _RADIANT_SHARE, 0, 0)
    valve = ("MeanAirTemperature", _BAND_K["radiator"], f"{name}_heat")
    yield (*unit, "On", name, *_capacity(zone), *output, *valve, 0, *shares)
    yield from idf.connections(zone, unit)


def _heated_floor(zone: Zone) -> Iterator[Fields]:
    name = zone.name
    unit = ("ZoneHVAC:LowTemperatureRadiant:Electric", f"{name}_hvac")
    control = ("MeanAirTemperature", "HalfFlowPower", _BAND_K["floor"], f"{name}_heat")
    yield (*unit, "On", name, f"{name}_floor", *_capacity(zone), *control)
    yield from idf.connections(zone, unit)


def _sources_under_screed(project: Project) -> Iterator[Fields]:
    """The screed is a floor's last layer, and so the first as seen from the ceiling below."""
    for kind in ("ground_floor", "interior_floor"):
        construction = getattr(project.envelope, kind)
        assert isinstance(construction, Construction) and construction.layers
        for name, layer in ((kind, len(construction.layers) - 1), (f"{kind}_reversed", 1)):
            yield ("ConstructionProperty:InternalHeatSource", f"{name}_source", name, layer, layer, 1, 0.15)


def _schedule(name: str, values: pd.Series) -> Fields:
    """The values of each step, and the last of them for the rest of the year."""
    fields: list[object] = ["Schedule:Compact", name, "Any"]
    for day, steps in values.groupby(values.index.normalize()):
        fields += [f"Through: {day:%m/%d}", "For: AllDays"]
        minutes = 0
        for value, alike in groupby(steps):
            minutes += STEP_MINUTES * len(list(alike))
            fields.append(f"Until: {minutes // 60}:{minutes % 60:02},{value}")
    if (values.index[-1] + timedelta(days=1)).year == values.index[-1].year:
        fields += ["Through: 12/31", "For: AllDays", f"Until: 24:00,{values.iloc[-1]}"]
    return fields
