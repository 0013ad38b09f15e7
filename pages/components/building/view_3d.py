"""The 3-D tab."""

import streamlit as st

from core.figures.building_3d import by_role, by_savings

from ..shell import state
from ..widgets.charts import chart
from ..widgets.summary import is_ready, simulated


def view_3d() -> None:
    project = state.project()
    if not project.zones:
        st.caption("Draw a zone or import a model, and it appears here.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        colours = ["Role", "Who pays"]
        colour = st.segmented_control(
            "Colour",
            colours,
            default="Role",
            required=True,
            label_visibility="collapsed",
            **state.remembered("colour"),
        )
        apart = len({zone.storey for zone in project.zones}) > 1 and st.toggle(
            "Lift the storeys apart", **state.remembered("apart")
        )
        st.caption("Drag to turn it. Point at a zone for its name.")
    if colour == "Role":
        chart(by_role(project, state.units(), apart), "building", alt="The building in 3-D, by role")
    elif not project.controlled_names:
        st.caption("Nobody pays yet. Mark a zone as controlled.")
    elif is_ready(project) and (result := simulated(project)):
        savings = {name: costs.savings for name, costs in result.zones.items()}
        chart(by_savings(project, savings, apart), "building", alt="The building in 3-D, by who pays")
