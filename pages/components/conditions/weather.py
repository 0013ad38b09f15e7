"""Weather, period and place."""

import math
from collections.abc import Callable
from datetime import datetime
from typing import Any

import pandas as pd
import streamlit as st

from core.conditions.weather.mismatch import place_notices, season_notices
from core.conditions.weather.presets import LATITUDE_DEG, PRESETS
from core.messages import InputError, Message
from core.messages.units import Unit
from core.project import Project, edited
from core.project.base import timezone_names
from core.project.edits.apply import value_at
from core.project.edits.period import USUAL_PERIOD, local_start

from ..building.envelope import elevation
from ..shell import state
from ..shell.text import show_notices, worded
from ..widgets import bound
from ..widgets.binding import Changes, bind
from ..widgets.read_options import ANY_FILE
from ..widgets.schedules import schedule
from .data_files import Slot, check_period, data_file
from .places import CITY_TITLES, moved_to, pvgis_form
from .tariff import SERIES_FILES

_RESCALE = "rescale_irradiance_to_mean_w_per_m2"


def _from_source(project: Project, **source: Any) -> Changes:
    return {"weather": {_RESCALE: value_at(project, f"weather.{_RESCALE}"), **source}}


def _reading(project: Project) -> tuple[Any, ...]:
    from core.readers import read_weather

    return read_weather, project.weather, project.timezone


_WEATHER_FILE = Slot(
    "Or upload weather (EPW, CSV or Excel)",
    "A table needs time stamps and the outdoor temperature. Horizontal irradiance is used if it is there.",
    "weather.file",
    ("unit", *ANY_FILE),
    lambda project, name, options: _from_source(project, file=name, **options),
    _reading,
)


def weather_controls() -> None:
    project, units = state.project(), state.units()
    options: dict[str | None, str] = {key: preset.title for key, preset in PRESETS.items()}
    options.update(CITY_TITLES.items())
    options["schedule"] = "A temperature schedule, without sun"
    if earlier := _with_file():
        options["file"] = f"File: {value_at(earlier, 'weather.file')}"
    if project.weather is None:
        options[None] = "None yet"
    source = bound.select("Weather", "weather", options, read=_source, write=_choose_source)
    if source in PRESETS:
        sentence = "Synthetic: {what}. It starts with the period, and repeats."
        st.caption(worded(Message(sentence, what=PRESETS[source].description)))
    if source == "schedule":
        schedule("Outdoor temperature", "weather.outdoor_c", units.temperature)
    if source == "heat_wave" and not any(zone.cools for zone in project.zones):
        st.caption("No zone has cooling. To add it, give a cooling setpoint under Zones.")
    if source in CITY_TITLES:
        st.caption("From NREL's TMY3. Choosing it set the site, the time zone and the ground's temperature.")
    data_file(_WEATHER_FILE)
    pvgis_form(
        "weather",
        lambda name, files: moved_to(state.project(), _from_source(state.project(), file=name), files),
    )
    with st.container():
        _mismatch()
    _period()
    zones = {name: name for name in timezone_names().values()}
    meaning = "The building's clock, which the period and all schedules follow."
    bound.select("Time zone", "timezone", zones, help=meaning, write=_keeping_weather("timezone"))
    with st.expander("Sun and site"):
        _sun()


def _mismatch() -> None:
    project = state.project()
    if file := _WEATHER_FILE.in_use():
        show_notices(notices := place_notices(project, file))
        if notices and file.timezone and file.timezone != project.timezone:
            bound.button("Use the file's clock", {"timezone": file.timezone})
    elif value_at(project, "weather.preset") and project.period:
        days = pd.date_range(project.period.start, periods=math.ceil(project.period.days))
        show_notices(season_notices(project, days))


def _source(project: Project) -> str | None:
    weather = project.weather
    return (
        None
        if weather is None
        else weather.preset or weather.city or ("file" if weather.file else "schedule")
    )


def _with_file() -> Project | None:
    return state.latest(lambda project: value_at(project, "weather.file"))


def _choose_source(source: str) -> Changes:
    if source in CITY_TITLES:
        return moved_to(state.project(), _from_source(state.project(), city=source))
    if earlier := state.latest(lambda project: _source(project) == source or None):
        return _from_source(state.project(), **earlier.to_dict()["weather"])
    stated = {"outdoor_c": 0.0} if source == "schedule" else {"preset": source}
    return _from_source(state.project(), **stated)


def _period() -> None:
    if state.project().period is None:
        bound.button("Add a period to simulate", {"period": USUAL_PERIOD})
        return
    binding = bind("period-start", local_start, _keeping_weather("period.start"))
    limits = datetime(1900, 1, 1), datetime(2200, 12, 31, 23, 59)
    st.datetime_input("Start", binding.source, *limits, format="YYYY-MM-DD", **binding.arguments())
    binding.drawn()
    days, step = st.columns(2, wrap=False)
    with days:
        bound.number("Days", "period.days", write=_keeping_weather("period.days"))
    with step:
        path = "period.step_minutes"
        bound.number("Step", path, Unit("min"), step=5, integer=True, write=_keeping_weather(path))


def _keeping_weather(path: str) -> Callable[[Any], Changes]:
    """Refuses a value that would take a period that works outside its data or the limits on size."""
    files = [slot.in_use() for slot in (_WEATHER_FILE, *SERIES_FILES)]

    def problem(project: Project) -> InputError | None:
        try:
            check_period(project, files)
        except InputError as failure:
            return failure
        return None

    def write(value: Any) -> Changes:
        project = state.project()
        if (failure := problem(edited(project, {path: value}))) and not problem(project):
            raise failure
        return {path: value}

    return write


def _sun() -> None:
    project = state.project()
    if project.weather is not None:
        bound.number(
            "Rescale the sun to a mean of",
            f"weather.{_RESCALE}",
            state.units().heat_flux,
            optional=True,
            placeholder="Not rescaled",
            help="The paper's solar gain: horizontal irradiance, rescaled to this mean, times window area. "
            "Leave it empty for the sun on each façade, through the windows' SHGC.",
        )
    elevation()
    meaning = "For the sun's position with an uploaded file. An EPW file states its own site."
    usual = {"latitude_deg": LATITUDE_DEG, "longitude_deg": -86.9}
    if bound.switch("State the site", "site", on=usual, off=None, help=meaning):
        latitude, longitude = st.columns(2, wrap=False)
        with latitude:
            bound.number("Latitude", "site.latitude_deg", Unit("° north"))
        with longitude:
            bound.number("Longitude", "site.longitude_deg", Unit("° east"))
