"""The weather that a project states."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...messages import InputError, Message, Notice, Setting, Wording
from ...project.cities import CITIES
from ...project.operation import Site
from ...project.schedules import sample
from ...project.schema import Project
from ..data_files import parsed
from ..timeline import Timeline
from .mismatch import place_notices, season_notices
from .outdoors import Outdoors, Sunshine
from .presets import synthetic_weather

_NO_WEATHER = Wording(
    "weather: missing. To simulate, add a [weather] table with a city, a file, outdoor_c or a preset.",
    "A simulation needs weather. Choose it under Conditions.",
)


def placed(project: Project) -> tuple[Project, tuple[Notice, ...]]:
    """The project, with its weather file's clock, elevation and ground where it states none."""
    follows = project.ground_follows_weather
    file = weather_file(project) if project.weather and project.weather.data_name else None
    if file and file.elevation_m is not None and not project.envelope.elevation_stated:
        envelope = project.envelope.model_copy(update={"elevation_m": float(file.elevation_m)})
        project = project.model_copy(update={"envelope": envelope})
    # A calibration holds for the ground that it was made with.
    if file and follows and not project.fitted:
        project = _on_ground_of(file, project)
    if project.weather and project.weather.city and not project.timezone_stated:
        return project.model_copy(update={"timezone": CITIES[project.weather.city].timezone}), ()
    dated = file or project.tariff.price_series or project.tariff.emissions_series
    if project.timezone_stated or not dated:
        return project, ()
    # Stamps in UTC say nothing of where the building is.
    if file and file.timezone and file.utc_offset_hours:
        project = project.model_copy(update={"timezone": file.timezone})
        clock = Message("the clock of {file}, UTC{hours:+g}", file=file.name, hours=file.utc_offset_hours)
    else:
        clock = Message("UTC")
    sentence = "No time zone is stated, so the period and all schedules follow {clock}. State {key}."
    key = Setting("timezone", "it under Conditions")
    return project, (Notice("timezone_assumed", sentence, clock=clock, key=key),)


def _on_ground_of(file: Any, project: Project) -> Project:
    """Deep soil is at the year's mean air temperature. Less than a year does not give that."""
    first, last = file.span
    if (last - first).days < 360:
        return project
    mean_c = round(float(file.readings["outdoor_c"].mean()), 1)
    return project.model_copy(
        update={"envelope": project.envelope.model_copy(update={"ground_temperature_c": mean_c})}
    )


def weather_for(project: Project, timeline: Timeline) -> Outdoors:
    """The weather at the start of each step."""
    weather = project.weather
    if weather is None:
        raise InputError(_NO_WEATHER, id="no_weather")
    if weather.preset is not None:
        invented = synthetic_weather(weather.preset, timeline.clock[:-1])
        return replace(invented, notices=(*season_notices(project, timeline.clock[:-1]), *invented.notices))
    if weather.outdoor_c is not None:
        return Outdoors(sample(weather.outdoor_c, timeline.clock[:-1]))
    file, times = weather_file(project), timeline.times[:-1]
    readings, notices = file.sample(times), (*place_notices(project, file), *file.notices)
    outdoor_c = readings["outdoor_c"].to_numpy()
    dew_point_c = file.sample_dew_point(times) if project.systems else None
    if "ghi" not in readings:
        sentence = "{file} has no horizontal irradiance, so there is no sun."
        no_sun = Notice("weather_without_sun", sentence, file=weather.file)
        return Outdoors(outdoor_c, None, (*notices, no_sun), dew_point_c)
    site = project.site
    if site is None and file.latitude is not None and file.longitude is not None:
        site = Site(latitude_deg=float(file.latitude), longitude_deg=float(file.longitude))
    ghi, dni, dhi = (
        np.maximum(readings[name].to_numpy(), 0) if name in readings else None
        for name in ("ghi", "dni", "dhi")
    )
    assert ghi is not None
    return Outdoors(outdoor_c, Sunshine(times, site, ghi, dni, dhi), notices, dew_point_c)


def weather_file(project: Project) -> Any:
    from ...readers import read_weather

    assert project.weather and project.weather.data_name
    file = parsed(read_weather, project, project.weather.data_name, project.weather, project.timezone)
    if (city := CITIES.get(file.name)) is None:
        return file
    notice = Notice("typical_year", "The weather is a typical year in {city}, from NREL.", city=city.title)
    return replace(file, name=f"The weather of {city.title}", notices=(notice,))
