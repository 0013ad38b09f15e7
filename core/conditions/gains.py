"""Heat that reaches each zone from people, machines and the sun, in kW by step and zone."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..building.films import OUTSIDE
from ..building.surfaces import Building, Surface
from ..messages import Notice
from ..project.fabric import Window
from ..project.schedules import sample
from ..project.schema import Project
from .timeline import Timeline
from .weather.outdoors import Sunshine
from .weather.sun import assumed_site, on_planes

SOLAR_ABSORPTANCE = 0.6
ROOF_LOSS_TO_SKY_W_PER_M2 = 57.0
"""Long-wave loss of a horizontal surface: the sol-air convention of 63 W/m² at an emittance of 0.9."""
_SUNLIT = ("window", "exterior_wall", "roof")


@dataclass(frozen=True)
class SolarGains:
    through_windows: np.ndarray
    on_walls: np.ndarray
    """Absorbed at the outer face; only "surfaces" physics has one."""
    on_roof: np.ndarray
    notices: tuple[Notice, ...] = ()


def internal_gains(project: Project, building: Building, timeline: Timeline) -> np.ndarray:
    per_m2 = np.column_stack(
        [sample(zone.internal_gains_w_per_m2, timeline.clock[:-1]) for zone in project.zones]
    )
    if project.gains.noise_w_per_m2:
        for column, name in enumerate(project.zone_names):
            # Seeded by name, so that reordering the zones changes nothing.
            random = np.random.default_rng([project.gains.seed, *name.encode()])
            per_m2[:, column] += random.normal(0, project.gains.noise_w_per_m2, timeline.steps)
    return per_m2 * building.floor_m2 / 1000


def share_taken(project: Project, surface: Surface) -> float:
    """Of the sun on a surface: what a window admits, or an opaque face absorbs."""
    if surface.kind != "window":
        stated = getattr(surface.construction, "solar_absorptance", None)
        return SOLAR_ABSORPTANCE if stated is None else stated
    stated = getattr(surface.construction, "shgc", None)
    usual = getattr(project.envelope.window, "shgc", Window.model_fields["shgc"].default)
    return usual if stated is None else stated


def sun_aperture_m2(project: Project, building: Building) -> np.ndarray:
    """The heat that each zone would gain from a steady sun on all of its outer surfaces, per W/m²."""
    aperture = np.zeros(len(project.zones))
    for surface in building.surfaces:
        if surface.kind == "window":
            aperture[surface.zone] += surface.area_m2 * share_taken(project, surface)
        elif surface.facing and project.envelope.physics == "surfaces":
            aperture[surface.zone] += surface.conductance_w_per_k * share_taken(project, surface) / OUTSIDE
    return aperture


def solar_gains(project: Project, building: Building, sunshine: Sunshine | None, steps: int) -> SolarGains:
    nothing = np.broadcast_to(0.0, (steps, len(project.zones)))
    if sunshine is None:
        return SolarGains(nothing, nothing, nothing)
    horizontal = sunshine.global_horizontal
    rescaled_mean = project.weather and project.weather.rescale_irradiance_to_mean_w_per_m2
    if rescaled_mean is not None:
        scale = rescaled_mean / horizontal.mean() if horizontal.any() else 0.0
        return SolarGains(np.outer(horizontal * scale, building.area_m2("window")) / 1000, nothing, nothing)

    site, notices = sunshine.site, []
    if site is None:
        site, notice = assumed_site(sunshine)
        notices.append(notice)
    planes = sorted({way[:2] for surface in building.surfaces for way in surface.facing})
    row = {plane: number for number, plane in enumerate(planes)}
    taking = {kind: np.zeros((len(planes), len(project.zones))) for kind in _SUNLIT}
    to_sky = {kind: np.zeros(len(project.zones)) for kind in _SUNLIT}
    for surface, area in _sunlit_areas(building):
        for azimuth, tilt, share in surface.facing:
            taken = area * share * share_taken(project, surface)
            taking[surface.kind][row[azimuth, tilt], surface.zone] += taken / 1000
            sky = ROOF_LOSS_TO_SKY_W_PER_M2 * max(round(math.cos(math.radians(tilt)), 9), 0)
            to_sky[surface.kind][surface.zone] += area * share * sky / 1000
    incident, admitted = on_planes(sunshine, site, planes)
    return SolarGains(
        admitted @ taking["window"],
        incident @ taking["exterior_wall"] - to_sky["exterior_wall"],
        incident @ taking["roof"] - to_sky["roof"],
        tuple(notices),
    )


def _sunlit_areas(building: Building) -> Iterator[tuple[Surface, float]]:
    """The network spreads a zone's sun evenly over its walls, or its roofs.

    So each one's area is weighted by its U-value here, and the heat that comes through in the end is right.
    """
    groups = defaultdict(list)
    for surface in building.surfaces:
        if surface.kind == "window":
            yield surface, surface.area_m2
        elif surface.kind in _SUNLIT and surface.beyond == "outdoors" and surface.conductance_w_per_k:
            groups[surface.zone, surface.kind].append(surface)
    for group in groups.values():
        mean_u = sum(it.conductance_w_per_k for it in group) / sum(it.area_m2 for it in group)
        yield from ((surface, surface.conductance_w_per_k / mean_u) for surface in group)
