"""Heat that reaches each zone from people, machines and the sun, in kW by step and zone."""

from dataclasses import dataclass

import numpy as np

from ..building.surfaces import Building
from ..messages import Notice
from ..project.fabric import Window
from ..project.schedules import sample
from ..project.schema import Project
from .timeline import Timeline
from .weather.outdoors import Sunshine
from .weather.sun import assumed_site, on_facades

SOLAR_ABSORPTANCE = 0.6
ROOF_LOSS_TO_SKY_W_PER_M2 = 57.0
"""Long-wave loss of a horizontal surface: the sol-air convention of 63 W/m² at an emittance of 0.9."""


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
    return per_m2 * building.geometry.floor_m2 / 1000


def window_shgc(project: Project) -> float:
    window = project.envelope.window
    return window.shgc if isinstance(window, Window) else Window.model_fields["shgc"].default


def solar_gains(project: Project, building: Building, sunshine: Sunshine | None, steps: int) -> SolarGains:
    nothing = np.broadcast_to(0.0, (steps, len(project.zones)))
    if sunshine is None:
        return SolarGains(nothing, nothing, nothing)
    horizontal, windows = sunshine.global_horizontal, building.area_m2("window")
    rescaled_mean = project.weather and project.weather.rescale_irradiance_to_mean_w_per_m2
    if rescaled_mean is not None:
        scale = rescaled_mean / horizontal.mean() if horizontal.any() else 0.0
        return SolarGains(np.outer(horizontal * scale, windows) / 1000, nothing, nothing)

    site, notices = sunshine.site, []
    if site is None:
        site, notice = assumed_site(sunshine)
        notices.append(notice)
    facades = building.geometry.facades
    azimuths = sorted({azimuth for facade in facades for azimuth in facade})
    lengths = np.array([[facade.get(azimuth, 0.0) for facade in facades] for azimuth in azimuths])
    shares = lengths / np.maximum(lengths.sum(axis=0), 1e-9)
    incident, admitted = on_facades(sunshine, site, azimuths)
    return SolarGains(
        admitted @ shares * (windows * window_shgc(project) / 1000),
        incident @ shares * (building.area_m2("exterior_wall") * SOLAR_ABSORPTANCE / 1000),
        np.outer(SOLAR_ABSORPTANCE * horizontal - ROOF_LOSS_TO_SKY_W_PER_M2, building.area_m2("roof")) / 1000,
        tuple(notices),
    )
