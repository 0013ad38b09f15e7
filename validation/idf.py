"""An EnergyPlus model of a project whose zones meet edge to edge and whose constructions are layers."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from datetime import timedelta
from itertools import groupby, pairwise

import numpy as np
import pandas as pd
import shapely

from core.building.constructions import Slice, slices, u_value
from core.project import Project, edited
from core.project.fabric import Construction, Link, Window, Zone
from core.project.schedules import Schedule, sample
from core.project.surfaces import SurfaceKind

Fields = Sequence[object]
"""One EnergyPlus object: its class, then its fields."""
Point = tuple[float, float, float]
_HOURS = pd.date_range("2023-01-02", periods=24, freq="h")
AIR_J_PER_M3K = 1200
_OPAQUE: tuple[SurfaceKind, ...] = (
    "exterior_wall",
    "interior_wall",
    "interior_floor",
    "roof",
    "ground_floor",
)


def energyplus_model(project: Project, with_setback: bool, off_days: Collection[int] = ()) -> str:
    """Ideal loads at 15-minute steps.

    `off_days` count from 1, as the project's first and last day do, and have no setback.
    """
    assert project.period is not None
    objects = building_objects(project, step_minutes=15)
    days = range(project.control.first_day, (project.control.last_day or round(project.period.days)) + 1)
    pilot_days = {day for day in days if with_setback and day not in off_days}
    for zone in project.zones:
        objects += _zone(project, zone, pilot_days if zone.role == "controlled" else set())
    objects += [door(f"Door{number}", link, "On") for number, link in enumerate(project.links)]
    return idf_text(objects)


def idf_text(objects: Iterable[Fields]) -> str:
    return "".join(",".join(map(str, fields)) + ";\n" for fields in objects)


def building_objects(project: Project, step_minutes: int) -> list[Fields]:
    """The run and the fabric. With the Euler air solver and no sub-steps, energy balances in each step."""
    assert project.period is not None and isinstance(project.envelope.window, Window)
    envelope, first = project.envelope, project.period.start
    last = first + timedelta(days=project.period.days - 1)
    objects: list[Fields] = [
        ("Version", 25.2),
        ("SimulationControl", "No", "No", "No", "No", "Yes"),
        ("Building", "B", 0, "Suburbs", 0.01, 0.01, "FullExterior", 50, 10),
        (
            "RunPeriod",
            "Run",
            first.month,
            first.day,
            first.year,
            last.month,
            last.day,
            last.year,
            "",
            *["No"] * 5,
        ),
        ("Timestep", 60 // step_minutes),
        ("ZoneAirHeatBalanceAlgorithm", "EulerMethod"),
        ("ConvergenceLimits", step_minutes),
        ("GlobalGeometryRules", "UpperLeftCorner", "Counterclockwise", "World"),
        ("Site:GroundTemperature:BuildingSurface", *[envelope.ground_temperature_c] * 12),
        ("ZoneCapacitanceMultiplier:ResearchSpecial", "Furniture", "", envelope.air_capacitance_multiplier),
        ("ScheduleTypeLimits", "Any"),
        ("Schedule:Constant", "On", "Any", 1),
        ("Schedule:Constant", "Dual", "Any", 4),
        ("WindowMaterial:SimpleGlazingSystem", "Glass", envelope.window.u_w_per_m2k, envelope.window.shgc),
        ("Construction", "window", "Glass"),
        ("Output:Variable", "*", "Site Outdoor Air Drybulb Temperature", "Timestep"),
        ("Output:Variable", "*", "Zone Mean Air Temperature", "Timestep"),
        ("Output:Variable", "*", "Zone Air System Sensible Heating Rate", "Timestep"),
        ("Output:Variable", "*", "Zone Air System Sensible Cooling Rate", "Timestep"),
        ("OutputControl:Files", "Yes"),
    ]
    for kind in _OPAQUE:
        if isinstance(construction := getattr(envelope, kind), Construction):
            objects += _construction(kind, construction)
    return [*objects, *_surfaces(project)]


def door(name: str, link: Link, schedule: str) -> Fields:
    flow = (schedule, "Flow/Zone", link.conductance_w_per_k / AIR_J_PER_M3K, "", "", "")
    return ("ZoneCrossMixing", name, link.zones[0], *flow, link.zones[1], 0)


def as_layers(project: Project) -> Project:
    """The project with each opaque construction as the layers that its U-value and weight class stand for."""
    changes = {}
    for kind in _OPAQUE:
        if isinstance(stated := getattr(project.envelope, kind), Construction) and not stated.layers:
            parts = slices(stated, kind, u_value(stated, kind), project.envelope.mass)
            layers = [_layer(part) for part in parts if part.resistance > 1e-3]
            # A U-value that the films alone exceed leaves no layer, and EnergyPlus needs one.
            changes[f"envelope.{kind}"] = {"layers": layers or [{"resistance_m2k_per_w": 0.01}]}
    return edited(project, changes)


def _layer(part: Slice, thickness_m: float = 0.05) -> dict[str, float]:
    if not part.capacity:
        return {"resistance_m2k_per_w": part.resistance}
    return {
        "thickness_m": thickness_m,
        "conductivity_w_per_mk": thickness_m / part.resistance,
        "density_kg_per_m3": part.capacity / thickness_m / 1000,
        "specific_heat_j_per_kgk": 1000,
    }


def _construction(name: str, construction: Construction) -> Iterator[Fields]:
    layers = {layer: f"{name}{index}" for index, layer in enumerate(construction.layers or ())}
    for layer, label in layers.items():
        properties = [value for _, value in layer if value is not None]
        yield (
            "Material" if layer.thickness_m else "Material:NoMass",
            label,
            "MediumRough",
            *properties,
            0.9,
            0.6,
            0.6,
        )
    order = [layers[layer] for layer in construction.layers or ()]
    yield ("Construction", name, *order)
    yield ("Construction", f"{name}_reversed", *order[::-1])


def walls(project: Project, zone: Zone) -> Iterator[tuple[tuple[float, float], tuple[float, float]]]:
    """Its edges, cut at every corner of the storey, so that each piece faces one neighbour."""
    corners = {corner for other in project.zones if other.storey == zone.storey for corner in other.polygon_m}
    for edge in map(shapely.LineString, pairwise([*zone.polygon_m, zone.polygon_m[0]])):
        on_edge = [corner for corner in corners if edge.distance(shapely.Point(corner)) < 1e-9]
        yield from pairwise(sorted(on_edge, key=lambda corner: edge.project(shapely.Point(corner))))


def _surfaces(project: Project) -> Iterator[Fields]:
    height = project.envelope.storey_height_m
    faces: list[tuple[Zone, str, str, list[Point]]] = []
    for zone in project.zones:
        low, high = zone.storey * height, (zone.storey + 1) * height
        for index, (start, end) in enumerate(walls(project, zone)):
            faces.append(
                (
                    zone,
                    f"{zone.name}_{index}",
                    "Wall",
                    [(*start, high), (*start, low), (*end, low), (*end, high)],
                )
            )
        faces.append(
            (zone, f"{zone.name}_floor", "Floor", [(*corner, low) for corner in zone.polygon_m[::-1]])
        )
        faces.append(
            (zone, f"{zone.name}_ceiling", "Ceiling", [(*corner, high) for corner in zone.polygon_m])
        )

    for zone, name, kind, corners in faces:
        twin = next(
            (other for _, other, _, points in faces if other != name and set(points) == set(corners)), ""
        )
        inner = {"Wall": "interior_wall", "Floor": "interior_floor", "Ceiling": "interior_floor_reversed"}[
            kind
        ]
        outer = {"Wall": "exterior_wall", "Floor": "ground_floor", "Ceiling": "roof"}[kind]
        if twin or getattr(project.envelope, outer) == "adiabatic":
            construction, beyond = inner, "Surface" if twin else "Adiabatic"
        else:
            construction, beyond = outer, "Ground" if kind == "Floor" else "Outdoors"
        exposure = ("SunExposed", "WindExposed") if beyond == "Outdoors" else ("NoSun", "NoWind")
        kind = "Roof" if construction == "roof" else kind
        head = (
            "BuildingSurface:Detailed",
            name,
            kind,
            construction,
            zone.name,
            "",
            beyond,
            twin,
            *exposure,
            "",
        )
        yield (*head, len(corners), *np.ravel(corners))
        if construction == "exterior_wall" and zone.window_to_wall:
            centre = np.mean(corners, axis=0)
            pane = centre + (np.array(corners) - centre) * zone.window_to_wall**0.5
            yield (
                "FenestrationSurface:Detailed",
                f"{name}_glass",
                "Window",
                "window",
                name,
                "",
                "",
                "",
                1,
                4,
                *pane.ravel(),
            )


def _zone(project: Project, zone: Zone, pilot_days: set[int]) -> Iterator[Fields]:
    name = zone.name
    yield _schedule(project, f"{name}_gains", zone.internal_gains_w_per_m2, 0, set())
    yield from room(project, zone, leak_terms=(1, 0, 0))
    if zone.role == "unconditioned":
        return
    yield _schedule(project, f"{name}_heat", zone.heating_setpoint_c or -60, -1, pilot_days)
    yield _schedule(project, f"{name}_cool", zone.cooling_setpoint_c or 90, 1, pilot_days)
    yield from thermostat(zone)
    yield from air_unit(zone)


def room(project: Project, zone: Zone, leak_terms: tuple[float, float, float]) -> Iterator[Fields]:
    """The zone, with its gains from the schedule NAME_gains.

    `leak_terms` scale its air changes: a constant, a term per K from outdoors, and one per m/s of wind.
    """
    name, radiant = zone.name, project.gains.radiant_fraction
    yield ("Zone", name)
    level = ("Watts/Area", "", 1, "")
    yield ("ElectricEquipment", f"{name}_gains", name, f"{name}_gains", *level, 0, radiant, 0)
    leak = ("AirChanges/Hour", "", "", "", zone.air_changes_per_hour, *leak_terms, 0)
    yield ("ZoneInfiltration:DesignFlowRate", f"{name}_leak", name, "On", *leak)


def thermostat(zone: Zone, differential_k: float = 0) -> Iterator[Fields]:
    """It follows the schedules NAME_heat and NAME_cool, and cuts out `differential_k` past them."""
    name = zone.name
    limits = ("ThermostatSetpoint:DualSetpoint", f"{name}_limits")
    yield (*limits, f"{name}_heat", f"{name}_cool")
    yield ("ZoneControl:Thermostat", f"{name}_stat", name, "Dual", *limits, *[""] * 6, differential_k)


def air_unit(zone: Zone) -> Iterator[Fields]:
    """Ideal loads, up to the zone's capacities."""

    def limit(capacity_kw: float | None) -> Fields:
        return ("NoLimit", "", "") if capacity_kw is None else ("LimitCapacity", "", 1000 * capacity_kw)

    unit, inlet = ("ZoneHVAC:IdealLoadsAirSystem", f"{zone.name}_hvac"), f"{zone.name}_in"
    limits = (*limit(zone.heating_capacity_kw), *limit(zone.cooling_capacity_kw))
    yield (*unit, "", inlet, "", "", 50, 13, "", "", *limits, "", "", "None", "", "None")
    yield from connections(zone, unit, inlet)


def connections(zone: Zone, unit: tuple[str, str], inlet: str = "") -> Iterator[Fields]:
    """Makes `unit`, a class and a name, the zone's only equipment."""
    name = zone.name
    yield ("ZoneHVAC:EquipmentList", f"{name}_list", "SequentialLoad", *unit, 1, 1)
    yield ("ZoneHVAC:EquipmentConnections", name, f"{name}_list", inlet, "", f"{name}_air", f"{name}_out")


def _schedule(project: Project, name: str, schedule: Schedule, sign: int, days: set[int]) -> Fields:
    """Hourly values, shifted by the project's setback on those days of its period."""
    assert project.period is not None
    usual, start = sample(schedule, _HOURS), project.period.start
    year = pd.date_range(f"{start.year}-01-01", f"{start.year}-12-31")
    fields: list[object] = ["Schedule:Compact", name, "Any"]
    for shifted, span in groupby(year, lambda day: (day - start).days + 1 in days):
        values = usual + shifted * sign * sample(project.control.setback_k, _HOURS)
        fields += [f"Through: {list(span)[-1]:%m/%d}", "For: AllDays"]
        fields += [f"Until: {hour + 1}:00,{value}" for hour, value in enumerate(values)]
    return fields
