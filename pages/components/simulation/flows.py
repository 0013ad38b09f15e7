"""The Simulation page's tab that plays the heat flows on the plan."""

import streamlit as st

from core.figures.playback import MAX_FRAMES, playback
from core.project import ASSETS
from core.report.summary import flows_table
from core.simulation.results import Simulation

from ..shell import state
from ..widgets import display
from ..widgets.charts import days_to_plot
from ..widgets.scripts import linked_modules

_FOLDER = ASSETS / "playback"
_FLOWS_LISTED = 50
_component = st.components.v2.component(
    "playback",
    html=(_FOLDER / "playback.html").read_text(encoding="utf-8"),
    css=(_FOLDER / "playback.css").read_text(encoding="utf-8"),
    js=linked_modules(_FOLDER),
)


def show(result: Simulation) -> None:
    units = state.units()
    days = days_to_plot(result.outdoor_c.index, result.project.timezone, MAX_FRAMES)
    version = f"{result.project.fingerprint()} {units.name} {days}"
    _component(key="playback", data=playback(result, units, days) | {"version": version})
    delayed = " Real walls pass it on a little later than shown." * (
        result.project.envelope.physics == "surfaces"
    )
    st.caption(f"An arrow is heat that flows only because of the pilot.{delayed} Over the whole period:")
    if (table := flows_table(result, units, _FLOWS_LISTED)).rows:
        display.table(table, "heat-flows")
    else:
        st.markdown("The pilot moves no heat between zones.")
