"""How the building is run and how sure its inputs are, as tables."""

from collections import defaultdict
from collections.abc import Callable
from itertools import groupby

from ..conditions.equipment import in_each_zone
from ..correction.off_days import as_ranges
from ..correction.uncertainty import BASIS
from ..hvac.emitters import AIR, Emitter, emitter_of
from ..hvac.systems import SYSTEMS
from ..messages import Voice
from ..messages.table import Table
from ..messages.units import Unit, Units
from ..project import Project
from ..project.edits.schedule_rows import to_rows
from ..project.fabric import ELECTRICITY, Cop, Zone
from ..project.schedules import Schedule, values_of
from ..project.systems import System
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
    "heating_equipment_percent": "Undescribed equipment, heating",
    "cooling_equipment_percent": "Undescribed equipment, cooling",
    "logger_offset_k": "Logger against thermostat",
    "sensor_bias_k": "Sensor bias",
}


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


def span_text(schedule: Schedule, unit: Unit) -> str:
    """Such as "3 to 20 W/m²", for a schedule whose times matter less."""
    low, high = (exactly(unit)(end(values_of(schedule))) for end in (min, max))
    return high if low == high else f"{low.removesuffix(unit.label)}to {high}"


def exactly(unit: Unit) -> Callable[[float], str]:
    """An input keeps the digits that it was typed with, up to four."""
    return lambda si: f"{float(f'{unit.to_display(si):.4g}'):g} {unit.label}".strip()


def setpoints_table(project: Project, units: Units) -> Table:
    """Of the controlled zones, whose baseline these are."""
    show = exactly(units.temperature)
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
    def row(zone: Zone, service: str, cop: Cop, fuel: str) -> tuple[str, ...]:
        capacity = getattr(zone, f"{service}_capacity_kw")
        emitter = emitter_of(zone) if service == "heating" else AIR
        unstated = "sized to the zone" if emitter.band_k else "ample"
        return (
            service.capitalize() + ("" if emitter.ideal else f"\n{_emitter_text(emitter, units)}"),
            schedule_text(getattr(zone, f"{service}_setpoint_c"), exactly(units.temperature)),
            unstated if capacity is None else exactly(units.thermal_power)(capacity),
            _cop_text(cop, project.equipment.min_cop, units),
            fuel,
        )

    alike: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for service in ("heating", "cooling"):
        equipment = (in_each_zone(project, f"{service}_{key}") for key in ("cop", "fuel"))
        for zone, cop, fuel in zip(project.zones, *equipment, strict=True):
            if zone.heats if service == "heating" else zone.cools:
                alike[row(zone, service, cop, fuel)].append(zone.name)
    rows = [(", ".join(names), *settings) for settings, names in alike.items()]
    return Table(("Zones", "Service", "Baseline setpoint", "Capacity", "COP", "Fuel"), rows)


def _emitter_text(emitter: Emitter, units: Units) -> str:
    """Such as "Radiator: 35% radiant, 10 min lag, 2 K band"."""
    details = {
        f"{emitter.radiant_share:.0%} radiant": emitter.radiant_share,
        f"{exactly(units.thickness)(emitter.screed_m)} of screed": emitter.screed_m,
        f"{emitter.lag_minutes:g} min lag": emitter.lag_minutes,
        f"{exactly(units.temperature_difference)(emitter.band_k)} band": emitter.band_k,
    }
    return f"{emitter.label}: {', '.join(text for text, value in details.items() if value)}"


def systems_table(project: Project, units: Units) -> Table:
    degrees = exactly(units.temperature)

    def details(system: System) -> list[str]:
        fan = schedule_text(
            system.fan_on, lambda on: "always" if on == 1 else f"{on:.0%}" if on else "on demand"
        )
        power = system.fan_w_per_l_per_s
        lines = [f"Fan: {fan}; {'the default power' if power is None else exactly(units.fan_power)(power)}"]
        if "minimum_flow_share" in SYSTEMS[system.kind].own_keys:
            stated = system.supply_temperature_c
            supply = "the default temperature" if stated is None else schedule_text(stated, degrees)
            lines.append(f"Supply air: {supply}; minimum flow {system.minimum_flow_share:.0%}")
        if system.heating_fuel or system.heating_cop:
            cop = _cop_text(
                system.heating_cop or project.equipment.heating_cop, project.equipment.min_cop, units
            )
            lines.append(f"Heating coil: {system.heating_fuel or project.equipment.heating_fuel}, COP {cop}")
        if system.has_backup:
            cutoff = system.compressor_off_below_c
            alone = "" if cutoff is None else f", alone below {degrees(cutoff)}"
            lines.append(
                f"Backup: {system.backup_fuel or ELECTRICITY}, COP {system.backup_cop or 1:g}{alone}"
            )
        latent = "counted" if system.latent_load else "not counted"
        return [*lines, f"{'An' if system.economizer else 'No'} economizer; latent load {latent}"]

    rows = [
        (
            one.name,
            SYSTEMS[one.kind].label,
            ", ".join(one.zones),
            "\n".join(details(one)),
        )
        for one in project.systems
    ]
    return Table(("System", "Kind", "Zones", "Settings"), rows)


def _cop_text(cop: Cop, least: float, units: Units) -> str:
    if not isinstance(cop, tuple):
        return f"{cop:g}"
    points = ", ".join(f"{value:g} at {exactly(units.temperature)(outdoor)}" for outdoor, value in cop)
    return f"{points}; at least {least:g}"


def tariff_table(project: Project, units: Units) -> Table:
    tariff = project.tariff
    price, factor = (
        exactly(units.per_electricity.priced_in(tariff.currency)),
        exactly(units.emission_factor),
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
            schedule_text(fuel.price_per_kwh, exactly(units.per_fuel.priced_in(tariff.currency))),
            schedule_text(fuel.emissions_kg_per_kwh, exactly(units.fuel_emission_factor)),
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
        *[("Storey height", exactly(units.length)(envelope.storey_height_m))]
        * any(zone.drawn for zone in project.zones),
        (
            "Heat capacity of a zone and its contents",
            f"{envelope.air_capacitance_multiplier:g} × that of its air",
        ),
        ("Ground temperature", exactly(units.temperature)(envelope.ground_temperature_c)),
    ]
    if envelope.physics != "air":
        rows.append(("Elevation", exactly(units.length)(envelope.elevation_m)))
    if correction.excluded_days:
        rows.append(("Days left out", ", ".join(as_ranges(correction.excluded_days)).replace("..", " to ")))
    if correction.off_days:
        rows.append(("Off days", ", ".join(as_ranges(correction.off_days)).replace("..", " to ")))
    if correction.typical_year:
        rows.append(("Typical year", correction.typical_year.file))
    if correction.outdoor_c is not None:
        rows.append(("Outdoors, where not logged", exactly(units.temperature)(correction.outdoor_c)))
    return Table(
        ("Setting", "Value"), [*rows, ("Random seed of the interval", str(project.uncertainty.seed))]
    )


def ranges_table(project: Project, units: Units) -> Table:
    def text(ranges: Uncertainty, key: str) -> str:
        size = getattr(ranges, key)
        return f"±{size:g}%" if key.endswith("percent") else f"±{exactly(units.temperature_difference)(size)}"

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
