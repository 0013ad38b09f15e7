"""The building as tables, whether it was drawn or imported, and as it was stated before any fit."""

from collections import defaultdict

from ..building.constructions import u_value
from ..building.openings import door_w_per_k
from ..building.surfaces import Building, Surface
from ..messages.table import Table
from ..messages.units import PERCENT, Units
from ..project import Project
from ..project.fabric import Construction, Layer
from ..project.fitted import Fitted
from ..project.surfaces import SurfaceKind
from .project_tables import exactly, span_text


def _in_words(key: str) -> str:
    return key.replace("_", " ").capitalize()


def origin_text(project: Project, building: Building, units: Units) -> str:
    count, listed = len(project.zones), sum(not zone.drawn for zone in project.zones)
    origin = "drawn" if not listed else "imported with their surfaces"
    if 0 < listed < count:
        origin = f"{listed} of them {origin}, and the rest drawn"
    copies = " A zone marked × stands for that many, and its figures are for them all."
    return (
        f"The building has {count} zone{'s' * (count != 1)}, {origin}, and "
        f"{units.area.format(float(building.floor_m2.sum()))} of floor."
    ) + copies * any(zone.multiplier > 1 for zone in project.zones)


def zones_table(project: Project, building: Building, units: Units) -> Table:
    windows = building.area_m2("window")
    shares = windows / (windows + building.area_m2("exterior_wall")).clip(1e-9)
    ventilated = any(zone.ventilation_l_per_s for zone in project.zones)
    rows = [
        (
            zone.name + f" ×{zone.multiplier}" * (zone.multiplier > 1),
            str(zone.storey),
            units.area.format(float(area)),
            PERCENT.format(float(share)),
            f"{zone.air_changes_per_hour:.3g}",
            span_text(zone.internal_gains_w_per_m2, units.heat_flux),
            *[span_text(zone.ventilation_l_per_s, units.airflow)] * ventilated,
        )
        for zone, area, share in zip(project.zones, building.floor_m2, shares, strict=True)
    ]
    headings = ("Zone", "Storey", "Floor area", "Window to wall", "Air changes per hour", "Internal gains")
    return Table((*headings, *["Ventilation"] * ventilated), rows, "lrrrrrr")


def constructions_table(project: Project, building: Building, units: Units) -> Table:
    groups: dict[tuple[SurfaceKind, str | None], list[Surface]] = defaultdict(list)
    for surface in building.surfaces:
        if surface.area_m2:
            groups[surface.kind, surface.construction_name].append(surface)
    rows = []
    for (kind, name), surfaces in sorted(groups.items(), key=lambda group: group[0][0]):
        title = _in_words(kind) + (f"\n{name}" if name else "")
        area = units.area.format(sum(surface.area_m2 for surface in surfaces))
        stated = (
            project.constructions[name]
            if name
            else getattr(project.envelope, kind) or project.envelope.exterior_wall
        )
        if isinstance(stated, str):
            rows.append((title, area, "", "Adiabatic"))
        else:
            rows.append(
                (
                    title,
                    area,
                    units.u_value.format(u_value(stated, kind)),
                    _make_up(project, stated, kind, units),
                )
            )
    return Table(("Construction", "Area", "U-value", "Make-up, from outside or below"), rows, "lrr")


def fitted_table(fitted: Fitted, units: Units) -> Table:
    rows = [
        (_in_words(key), f"×{value:.2f}") for key, value in fitted if isinstance(value, float) and value != 1
    ]
    for name, zone in fitted.zones.items():
        gains = units.heat_flux.format(zone.extra_gains_w_per_m2)
        rows.append((name, f"losses ×{zone.losses:.2f}, sun ×{zone.sun:.2f}, extra gains {gains}"))
    rows += [
        (" to ".join(door.zones), units.conductance.format(door.conductance_w_per_k)) for door in fitted.doors
    ]
    return Table(("Fitted", "Against what was stated"), rows, "lr")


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
    return ", ".join(exactly(unit)(value) for value, unit in parts if value is not None)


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
    rows += [
        (
            *door.zones,
            f"{door.name or 'Door'}, open {PERCENT.format(door.open_share)} of the time",
            units.area.format(door.width_m * door.height_m),
            "",
            units.conductance.format(door_w_per_k(door)),
        )
        for door in building.doors
    ]
    return Table(("Zone", "To", "Through", "Area", "U-value", "Conductance"), rows, "lllrrr")
