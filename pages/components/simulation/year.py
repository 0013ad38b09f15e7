"""The Simulation page's tab for a year and a rollout."""

import streamlit as st

from core.planning.year_ahead import year_ahead
from core.project.cases import without_cases
from core.project.cities import CITIES
from core.project.edits.apply import value_at
from core.simulation.results import Simulation

from ..shell import jobs, state
from ..shell.text import show_notices
from ..widgets import bound
from ..widgets.outlook import show_outlook, typical_year_choice, typical_year_uploader


def show(result: Simulation) -> None:
    project = without_cases(state.project())
    has_weather = project.correction.typical_year or (project.weather and project.weather.data_name)
    typical_year_choice()
    answer = st.container()
    typical_year_uploader()
    with answer:
        if not has_weather:
            st.markdown("Choose a city to see what this pilot is worth in a year, and in every zone.")
        elif outlook := jobs.result(year_ahead, project):
            show_notices(outlook.notices)
            city = CITIES.get(value_at(project, "correction.typical_year.file"))
            if city and any(notice.id == "weather_elsewhere" for notice in outlook.notices):
                bound.button(f"Move the building to {city.title}", {"timezone": city.timezone, "site": None})
            show_outlook(outlook, result.currency)
            if project.control.strategy == "mpc":
                st.caption(
                    "The year repeats the controller's average day in your period; it does not plan anew."
                )
