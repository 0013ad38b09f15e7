"""The building's surfaces: the geometry, with constructions and the user's overrides applied."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..messages import InputError, Notice, Quantity, Wording, listed
from ..project.fabric import Construction, Envelope, SurfaceKind
from ..project.schema import Project
from .constructions import u_value
from .geometry import NEAR_MISS_M, Geometry, measure

Beyond = int | Literal["outdoors", "ground"]


@dataclass(frozen=True)
class Surface:
    """All of one kind of surface between a zone and one thing. Of two storeys, `zone` is the upper."""

    zone: int
    kind: SurfaceKind
    beyond: Beyond
    area_m2: float
    u_w_per_m2k: float
    construction: Construction | None
    """None where it is adiabatic."""
    overridden: bool = False

    @property
    def conductance_w_per_k(self) -> float:
        return self.area_m2 * self.u_w_per_m2k

    @property
    def neighbour(self) -> int | None:
        return self.beyond if isinstance(self.beyond, int) else None


@dataclass(frozen=True)
class Building:
    geometry: Geometry
    surfaces: tuple[Surface, ...]
    volume_m3: np.ndarray
    notices: tuple[Notice, ...]

    def area_m2(self, kind: SurfaceKind) -> np.ndarray:
        """Each zone's area of one kind of outer surface."""
        areas = [surface.area_m2 * (surface.kind == kind) for surface in self.surfaces]
        return np.bincount([surface.zone for surface in self.surfaces], areas, len(self.volume_m3))


def survey(project: Project) -> Building:
    """Every surface and volume of the project's building."""
    if not project.zones:
        remedy = Wording("Draw one, or add a [[zones]] table.", "Draw one under Building.")
        raise InputError("The building has no zones. {remedy}", id="no_zones", remedy=remedy)
    geometry = measure(project.zones)
    names = project.zone_names
    notices = [
        Notice(
            "zones_nearly_touch",
            "{zones} are less than {gap} apart, so the walls between them count as exterior. "
            "If they share a wall, draw both to its centre line.",
            zones=listed([names[first], names[second]]),
            gap=Quantity(NEAR_MISS_M, "length"),
        )
        for first, second in geometry.near_misses
    ]
    overrides = {item.identity: item for item in project.surfaces}
    surfaces = []
    for zone, kind, beyond, area in _drawn_surfaces(project, geometry):
        construction = _construction(project.envelope, kind)
        u = u_value(construction, kind) if construction else 0.0
        surface = Surface(zone, kind, beyond, float(area), u, construction)
        neighbour = None if surface.neighbour is None else names[surface.neighbour]
        if override := overrides.pop((kind, frozenset((names[zone], neighbour))), None):
            surface = _overridden(surface, override.area_m2, override.u_w_per_m2k)
        if surface.area_m2 > 0 or surface.overridden:
            surfaces.append(surface)
    notices += [
        Notice(
            "override_unused",
            '"{item.zone}" shares no {kind} with "{item.neighbour}", so its override is not used. '
            "Remove it, or join the zones by a link.",
            item=item,
            kind=item.kind.replace("_", " "),
        )
        for item in overrides.values()
    ]
    volume = geometry.floor_m2 * project.envelope.storey_height_m
    return Building(geometry, tuple(surfaces), volume, tuple(notices))


def _drawn_surfaces(project: Project, geometry: Geometry) -> Iterator[tuple[int, SurfaceKind, Beyond, float]]:
    height = project.envelope.storey_height_m
    ground_storey = max(0, min(zone.storey for zone in project.zones))
    for index, zone in enumerate(project.zones):
        facade = sum(geometry.facades[index].values()) * height
        yield index, "exterior_wall", "outdoors", facade * (1 - zone.window_to_wall)
        yield index, "window", "outdoors", facade * zone.window_to_wall
        yield index, "roof", "outdoors", geometry.roof_m2[index]
        under: Beyond = "ground" if zone.storey <= ground_storey else "outdoors"
        yield index, "ground_floor", under, geometry.unsupported_m2[index]
    for (first, second), length in geometry.shared_wall_m.items():
        yield first, "interior_wall", second, length * height
    for (lower, upper), area in geometry.shared_floor_m2.items():
        yield upper, "interior_floor", lower, area


def _construction(envelope: Envelope, kind: SurfaceKind) -> Construction | None:
    stated = getattr(envelope, kind) or envelope.exterior_wall
    return None if stated == "adiabatic" else stated


def _overridden(surface: Surface, area: float | None, u: float | None) -> Surface:
    surface = replace(surface, area_m2=surface.area_m2 if area is None else area, overridden=True)
    if u is None:
        return surface
    return replace(surface, u_w_per_m2k=u, construction=surface.construction or Construction(u_w_per_m2k=u))
