"""Weather that belongs to another place or season than the project."""

import math
from typing import Any

import pandas as pd

from ...messages import Notice, Setting
from ...project.schema import Project
from ..timeline import standard_offset_hours
from .presets import PRESETS

_OTHER_CLOCK_HOURS = 1.5
_OTHER_CLIMATE_KM = 500
_EARTH_RADIUS_KM = 6371
_OTHER_SEASON_MONTHS = 4


def place_notices(project: Project, file: Any) -> list[Notice]:
    """For a `WeatherFile` that states its site."""
    if file.latitude is None or file.longitude is None:
        return []
    standard = standard_offset_hours(project.timezone)
    apart = abs((standard - (file.utc_offset_hours or 0) + 12) % 24 - 12)
    if file.utc_offset_hours is not None and apart >= _OTHER_CLOCK_HOURS:
        sentence = (
            "{file} is from a place on UTC{its:+g}, and the building's clock is UTC{own:+g}, so its sun and "
            "warmth come {apart:g} hours off. Use the site's own weather, or change {zone}."
        )
        slots = {"its": file.utc_offset_hours, "own": standard, "apart": apart}
        zone = Setting("timezone", "the time zone")
        return [Notice("weather_elsewhere", sentence, file=file.name, zone=zone, **slots)]
    if project.site and (km := _distance_km(project, file)) > _OTHER_CLIMATE_KM:
        sentence = (
            "{file} is from a place {km:,.0f} km from the site. Use nearer weather, or correct the site."
        )
        return [Notice("weather_elsewhere", sentence, file=file.name, km=km)]
    return []


def season_notices(project: Project, clock: pd.DatetimeIndex) -> list[Notice]:
    """For a preset, which repeats whatever the date. Only a period wholly out of its season counts."""
    assert project.weather and project.weather.preset
    preset = PRESETS[project.weather.preset]
    southern = bool(project.site and project.site.latitude_deg < 0)
    own = pd.Timestamp(preset.sun_date).month + 6 * southern
    if (
        project.weather.preset == "mild_week"
        or (abs((clock.month - own + 6) % 12 - 6) < _OTHER_SEASON_MONTHS).any()
    ):
        return []
    sentence = (
        'The weather, "{title}", is not that of {month:%B}, so these figures do not hold for those dates. '
        "Use a weather file for them, or a preset of that season."
    )
    return [Notice("weather_out_of_season", sentence, title=preset.title, month=clock[0])]


def _distance_km(project: Project, file: Any) -> float:
    assert project.site
    here, there = math.radians(project.site.latitude_deg), math.radians(file.latitude)
    around = math.radians(project.site.longitude_deg - file.longitude)
    cosine = math.sin(here) * math.sin(there) + math.cos(here) * math.cos(there) * math.cos(around)
    return _EARTH_RADIUS_KM * math.acos(min(max(cosine, -1), 1))
