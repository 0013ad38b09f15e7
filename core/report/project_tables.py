"""The project as tables: everything in it that the savings depend on."""

from collections.abc import Callable
from itertools import groupby
from typing import Any

from ..building.constructions import u_value
from ..building.surfaces import Building
from ..correction.uncertainty import BASIS
from ..messages import Voice
from ..messages.table import Table
from ..messages.units import PERCENT, Unit, Units
from ..project import Project
from ..project.edits.schedule_rows import to_rows
from ..project.fabric import Construction, Cop, Layer, SurfaceKind, Zone
from ..project.schedules import Schedule
from ..project.uncertainty import Uncertainty
from .findings import BASELINE_NAMES, PHYSICS_NAMES

RANGE_NAMES = {
    "exterior_u_percent": "Exterior U-values",
    "interior_u_percent": "Interior U-values",
    "infiltration_percent": "Infiltration",
    "convection_percent": "Convection",
    "mass_percent": "Thermal mass",
    "cop_percent": "COP",
    "method_percent": "The method itself",
    "sensor_bias_k": "Sensor bias",
}
_KINDS: tuple[SurfaceKind, ...] = (
    "exterior_wall",
    "window",
    "roof",
    "ground_floor",
    "interior_wall",
    "interior_floor",
)


def schedule_text(schedule: Schedule | None, show: Callable[[float], str]) -> str:
    """Such as "weekday: 21 °C from 06:00, 17 °C from 22:00; weekend: 17 °C"."""
    if schedule is None:
        return "none"
    parts = []
    for (months, days), group in groupby(to_rows(schedule), lambda row: (row["months"], row["days"])):
        rows = list(group)
        when = " ".join(word for word in (months, days) if word not in ("jan-dec", "mon-sun"))
        values = ", ".join(show(row["value"]) + f" from {row['time']}" * (len(rows) > 1) for row in rows)
        parts.append(f"{when}: {values}" if when else values)
    return "; ".join(parts)


def _exactly(unit: Unit) -> Callable[[float], str]:
    """An input keeps the digits that it was typed with."""
    return lambda si: f"{float(f'{unit.to_display(si):.4g}'):g} {unit.label}".strip()


def _in_words(key: str) -> str:
    return key.replace("_", " ").capitalize()


def zones_table(project: Project, building: Building, units: Units) -> Table:
    rows = [
        (
            zone.name,
            str(zone.storey),
            units.area.format(float(area)),
            PERCENT.format(zone.window_to_wall),
            f"{zone.air_changes_per_hour:g}",
            schedule_text(zone.internal_gains_w_per_m2, _exactly(units.heat_flux)),
        )
        for zone, area in zip(project.zones, building.geometry.floor_m2, strict=True)
    ]
    headings = ("Zone", "Storey", "Floor area", "Window to wall", "Air changes per hour", "Internal gains")
    return Table(headings, rows, "lrrrr")


def setpoints_table(project: Project, units: Units) -> Table:
    """Of the controlled zones, whose baseline these are."""
    show = _exactly(units.temperature)
    rows = [
        (
            zone.name,
            schedule_text(zone.heating_setpoint_c, show),
            schedule_text(zone.cooling_setpoint_c, show),
        )
        for zone in project.zones
        if zone.role == "controlled"
    ]
    return Table(
        ("Controlled zone", "Heating setpoint without the pilot", "Cooling setpoint without the pilot"), rows
    )


def thermostats_table(project: Project, units: Units) -> Table:
    def row(zone: Zone, service: str) -> tuple[str, ...]:
        def stated(key: str) -> Any:
            return getattr(zone, f"{service}_{key}") or getattr(project.equipment, f"{service}_{key}")

        capacity = getattr(zone, f"{service}_capacity_kw")
        return (
            zone.name,
            service.capitalize(),
            schedule_text(getattr(zone, f"{service}_setpoint_c"), _exactly(units.temperature)),
            "ample" if capacity is None else _exactly(units.thermal_power)(capacity),
            _cop_text(stated("cop"), project.equipment.min_cop, units),
            stated("fuel"),
        )

    rows = [
        row(zone, service)
        for zone in project.zones
        for service, installed in (("heating", zone.heats), ("cooling", zone.cools))
        if installed
    ]
    return Table(("Zone", "Service", "Baseline setpoint", "Capacity", "COP", "Fuel"), rows)


def _cop_text(cop: Cop, least: float, units: Units) -> str:
    if not isinstance(cop, tuple):
        return f"{cop:g}"
    points = ", ".join(f"{value:g} at {_exactly(units.temperature)(outdoor)}" for outdoor, value in cop)
    return f"{points}; at least {least:g}"


def constructions_table(project: Project, building: Building, units: Units) -> Table:
    rows = []
    for kind in _KINDS:
        area = sum(surface.area_m2 for surface in building.surfaces if surface.kind == kind)
        stated = getattr(project.envelope, kind) or project.envelope.exterior_wall
        if not area:
            continue
        if isinstance(stated, str):
            rows.append((_in_words(kind), units.area.format(area), "", "Adiabatic"))
        else:
            u = units.u_value.format(u_value(stated, kind))
            rows.append((_in_words(kind), units.area.format(area), u, _make_up(project, stated, kind, units)))
    return Table(("Construction", "Area", "U-value", "Make-up, from outside or below"), rows, "lrr")


def _make_up(project: Project, stated: Construction, kind: SurfaceKind, units: Units) -> str:
    if stated.layers:
        return "\n".join(_layer_text(layer, units) for layer in stated.layers)
    if kind == "window" or project.envelope.physics == "air":
        return "U-value alone"
    return f"U-value, {stated.mass or project.envelope.mass} weight"


def _layer_text(layer: Layer, units: Units) -> str:
    parts = (
        (layer.resistance_m2k_per_w, units.r_value),
        (layer.thickness_m, units.thickness),
        (layer.conductivity_w_per_mk, units.conductivity),
        (layer.density_kg_per_m3, units.density),
        (layer.specific_heat_j_per_kgk, units.specific_heat),
    )
    return ", ".join(_exactly(unit)(value) for value, unit in parts if value is not None)


def pilot_surfaces_table(project: Project, building: Building, units: Units) -> Table:
    """The paths by which the controlled zones exchange heat, and whatever was overridden or added by hand."""
    names = project.zone_names
    own = {index for index, zone in enumerate(project.zones) if zone.role == "controlled"}
    rows = [
        (
            names[surface.zone],
            str(surface.beyond) if surface.neighbour is None else names[surface.neighbour],
            _in_words(surface.kind) + " (overridden)" * surface.overridden,
            units.area.format(surface.area_m2),
            units.u_value.format(surface.u_w_per_m2k),
            units.conductance.format(surface.conductance_w_per_k),
        )
        for surface in building.surfaces
        if surface.overridden or (own & {surface.zone, surface.neighbour} and surface.conductance_w_per_k)
    ]
    rows += [
        (*link.zones, link.name or "Link", "", "", units.conductance.format(link.conductance_w_per_k))
        for link in project.links
    ]
    return Table(("Zone", "To", "Through", "Area", "U-value", "Conductance"), rows, "lllrrr")


def tariff_table(project: Project, units: Units) -> Table:
    tariff = project.tariff
    price, factor = (
        _exactly(units.per_electricity.priced_in(tariff.currency)),
        _exactly(units.emission_factor),
    )
    if tariff.price_series:
        prices = f"from {tariff.price_series.file}"
    elif tariff.urdb_file:
        prices = f"from {tariff.urdb_file}, tier {tariff.urdb_tier}"
    else:
        prices = schedule_text(tariff.price_per_kwh, price)
    series = tariff.emissions_series
    rows = [
        (
            "electricity",
            prices,
            f"from {series.file}" if series else schedule_text(tariff.emissions_kg_per_kwh, factor),
        )
    ]
    rows += [
        (
            name,
            schedule_text(fuel.price_per_kwh, _exactly(units.per_fuel.priced_in(tariff.currency))),
            schedule_text(fuel.emissions_kg_per_kwh, _exactly(units.fuel_emission_factor)),
        )
        for name, fuel in tariff.fuels.items()
    ]
    return Table(("Fuel", "Price", "Emission factor"), rows)


def settings_table(project: Project, baseline_method: str, step_hours: float, units: Units) -> Table:
    envelope, correction = project.envelope, project.correction
    rows = [
        ("Physics", PHYSICS_NAMES[envelope.physics or "surfaces"]),
        ("Baseline temperatures", BASELINE_NAMES[baseline_method]),
        ("Time step", f"{step_hours * 60:g} minutes"),
        ("Time zone", project.timezone),
        ("Storey height", _exactly(units.length)(envelope.storey_height_m)),
        (
            "Heat capacity of a zone and its contents",
            f"{envelope.air_capacitance_multiplier:g} × that of its air",
        ),
        ("Ground temperature", _exactly(units.temperature)(envelope.ground_temperature_c)),
    ]
    if envelope.physics != "air":
        rows.append(("Elevation", _exactly(units.length)(envelope.elevation_m)))
    if correction.off_days and baseline_method == "profile":
        rows.append(("Off days", ", ".join(map(str, correction.off_days))))
    if correction.outdoor_c is not None:
        rows.append(("Outdoors, where not logged", _exactly(units.temperature)(correction.outdoor_c)))
    return Table(
        ("Setting", "Value"), [*rows, ("Random seed of the interval", str(project.uncertainty.seed))]
    )


def ranges_table(project: Project, units: Units) -> Table:
    def text(ranges: Uncertainty, key: str) -> str:
        size = getattr(ranges, key)
        return (
            f"±{size:g}%" if key.endswith("percent") else f"±{_exactly(units.temperature_difference)(size)}"
        )

    rows = []
    for key, name in RANGE_NAMES.items():
        used, default, basis = (
            text(project.uncertainty, key),
            text(Uncertainty(), key),
            Voice("page", units).say(BASIS[key]),
        )
        rows.append(
            (name, used, basis if used == default else f"Set by the user. The default is {default}: {basis}")
        )
    return Table(("Input", "90% range", "Basis"), rows, "lr")
