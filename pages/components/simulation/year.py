"""The Simulation page's tab for a year and a rollout."""

import streamlit as st

from core.planning.year_ahead import year_ahead
from core.project import Project

from ..shell import jobs
from ..shell.text import show_notices
from ..widgets.outlook import show_outlook, typical_year_uploader


def show(project: Project) -> None:
    has_weather = project.correction.typical_year or (project.weather and project.weather.file)
    answer = st.container()
    typical_year_uploader()
    with answer:
        if not has_weather:
            st.markdown("Add a year of weather to see what this pilot is worth in a year, and in every zone.")
        elif outlook := jobs.result(year_ahead, project):
            show_outlook(outlook, project.tariff.currency)
            show_notices(outlook.notices)
            if project.control.strategy == "mpc":
                st.caption(
                    "The year repeats the controller's average day in your period; it does not plan anew."
                )
