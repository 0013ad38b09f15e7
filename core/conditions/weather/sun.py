"""Sun on surfaces, by orientation."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...messages import Notice
from ...project.operation import Site
from .outdoors import Sunshine
from .presets import LATITUDE_DEG

GROUND_ALBEDO = 0.2
GLASS_REFLECTION_B = 0.15
"""Coefficient of the ASHRAE incidence-angle modifier, for double glazing."""
DIFFUSE_THROUGH_GLASS = 1 / (1 + GLASS_REFLECTION_B)
"""That modifier's mean over a hemisphere."""


def assumed_site(sunshine: Sunshine) -> tuple[Site, Notice]:
    """A place whose solar noon falls where the irradiance peaks."""
    day_share = ((sunshine.times - sunshine.times.normalize()) / pd.Timedelta(days=1)).to_numpy()
    peak = np.angle(np.sum(sunshine.global_horizontal * np.exp(2j * np.pi * (day_share - 0.5))), deg=True)
    site = Site(latitude_deg=LATITUDE_DEG, longitude_deg=-float(peak))
    return site, Notice(
        "site_assumed",
        "The weather names no place, so the sun is that of latitude {latitude:.0f}° north. "
        "State the site's latitude and longitude.",
        latitude=LATITUDE_DEG,
    )


def on_planes(
    sunshine: Sunshine, site: Site, planes: Sequence[tuple[float, float]]
) -> tuple[np.ndarray, np.ndarray]:
    """W/m² on a plane of each azimuth and tilt, and the same weighted by how well glass admits it."""
    import pvlib

    sun = pvlib.solarposition.ephemeris(sunshine.times, site.latitude_deg, site.longitude_deg)
    zenith, azimuth = sun["apparent_zenith"].to_numpy(), sun["azimuth"].to_numpy()
    day = sunshine.times.day_of_year.to_numpy()
    ghi, dni, dhi = sunshine.global_horizontal, sunshine.direct_normal, sunshine.diffuse_horizontal
    if dni is None or dhi is None:
        split = pvlib.irradiance.erbs(ghi, zenith, day)
        dni, dhi = split["dni"], split["dhi"]
    dni = np.where(zenith < 89, dni, 0.0)
    above_air = pvlib.irradiance.get_extra_radiation(day)
    incident, admitted = np.zeros((2, len(ghi), len(planes)))
    for column, (facing, tilt) in enumerate(planes):
        parts = pvlib.irradiance.get_total_irradiance(
            tilt, facing, zenith, azimuth, dni, ghi, dhi, above_air, albedo=GROUND_ALBEDO, model="haydavies"
        )
        direct = pvlib.iam.ashrae(pvlib.irradiance.aoi(tilt, facing, zenith, azimuth), GLASS_REFLECTION_B)
        incident[:, column] = parts["poa_global"] if tilt else ghi
        admitted[:, column] = parts["poa_direct"] * direct + parts["poa_diffuse"] * DIFFUSE_THROUGH_GLASS
    return incident, admitted
