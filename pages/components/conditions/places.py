"""A typical year for a place: a bundled city, or any other from PVGIS."""

from collections.abc import Callable
from urllib.parse import urlsplit

import streamlit as st

from core.conditions.timeline import standard_offset_hours
from core.conditions.weather import pvgis
from core.conditions.weather.source import placed, weather_file
from core.messages import InputError
from core.project import Project, edited
from core.project.cities import CITIES
from core.project.operation import Site

from ..shell import state
from ..shell.text import plain, show_error
from ..widgets.binding import Changes

CITY_TITLES = {key: f"{city.title} (typical year)" for key, city in CITIES.items()}
_OF_A_PLACE = {"site": None, "envelope.elevation_m": None, "envelope.ground_from_weather": True}


def moved_to(project: Project, changes: Changes, files: dict[str, bytes] | None = None) -> Changes:
    """`changes` give the project a year's weather. The site, the clock and the ground follow it."""
    moved = edited(project, {**changes, **_OF_A_PLACE}, files)
    assert moved.weather
    file, clock = weather_file(moved), {}
    if moved.weather.city:
        clock = {"timezone": CITIES[moved.weather.city].timezone}
    elif file.utc_offset_hours != standard_offset_hours(project.timezone):
        clock = {"timezone": file.timezone}
    envelope = placed(moved)[0].envelope
    shown = {f"envelope.{key}": getattr(envelope, key) for key in ("ground_temperature_c", "elevation_m")}
    return {**changes, **_OF_A_PLACE, **clock, **shown}


def pvgis_form(name: str, use: Callable[[str, dict[str, bytes]], Changes]) -> None:
    """`use` gives the changes that take the fetched file, from its name and a mapping that holds it."""
    if (address := pvgis.address()) is None:
        return
    with st.expander("Another place"), st.form(f"pvgis-{name}", border=False, enter_to_submit=False):
        project = state.project()
        north, east = (
            (project.site.latitude_deg, project.site.longitude_deg) if project.site else (None, None)
        )
        left, right = st.columns(2, wrap=False)
        north = left.number_input("Latitude (° north)", -90.0, 90.0, north, format="%g", placeholder="48.14")
        east = right.number_input("Longitude (° east)", -180.0, 180.0, east, format="%g", placeholder="11.58")
        sends = (
            f"The server sends these two numbers, and nothing else, to PVGIS at {urlsplit(address).hostname}."
        )
        st.caption(plain(f"{sends} Check the time zone afterwards."))
        if not st.form_submit_button("Fetch from PVGIS"):
            return
        try:
            if north is None or east is None:
                raise InputError("Give the latitude and the longitude. South and west are negative.")
            with st.spinner("Asking PVGIS…"):
                content = pvgis.fetch_typical_year(
                    Site(latitude_deg=north, longitude_deg=east), project.timezone
                )
            file = f"PVGIS {north:g} {east:g}.epw"
            state.apply(use(file, {file: content}), {file: content}, called="the weather from PVGIS")
        except InputError as failure:
            show_error(failure)
