"""The Simulation page's tab for a year and a rollout."""

import streamlit as st

from core.planning.year_ahead import year_ahead
from core.project import Project
from core.project.cases import without_cases
from core.project.cities import CITIES
from core.project.edits.apply import value_at
from core.simulation.results import Simulation

from ..conditions.places import moved_to
from ..shell import jobs, state
from ..shell.text import show_notices
from ..widgets import bound
from ..widgets.outlook import show_outlook, typical_year_choice, typical_year_uploader


def show(result: Simulation) -> None:
    project = without_cases(state.project())
    own = value_at(project, "weather.data_name")
    typical_year_choice(own)
    answer = st.container()
    typical_year_uploader(cities=False)
    with answer:
        if not (own or project.correction.typical_year):
            st.markdown("Choose a city to see what this pilot is worth in a year, and in every zone.")
        elif outlook := jobs.result(year_ahead, project):
            show_notices(outlook.notices)
            if any(notice.id == "weather_elsewhere" for notice in outlook.notices):
                _offer_to_move(project)
            show_outlook(outlook, result.currency)
            if project.control.strategy == "mpc":
                st.caption(
                    "The year repeats the controller's average day in your period; it does not plan anew."
                )


def _offer_to_move(project: Project) -> None:
    """Not for a building with its own weather file, which would then be on the wrong clock itself."""
    key = value_at(project, "correction.typical_year.file")
    if key not in CITIES or value_at(project, "weather.file"):
        return
    changes = {"weather.city": key} if value_at(project, "weather.city") else {}
    bound.button(
        f"Move the building to {CITIES[key].title}",
        lambda: moved_to(project, changes) if changes else {"timezone": CITIES[key].timezone, "site": None},
    )
