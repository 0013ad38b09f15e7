"""Building: draw, trace or import the zones, and say what they are made of."""

import streamlit as st

from pages.components.building import dialogs, importing, typical
from pages.components.building.envelope import construction_details, envelope_panel
from pages.components.building.passages import doors_and_links
from pages.components.building.plan_editor import plan_editor
from pages.components.building.tables import facades_table, surfaces_table, zones_table
from pages.components.building.view_3d import view_3d
from pages.components.shell import state
from pages.components.shell.text import show_notices
from pages.components.widgets import display
from pages.components.widgets.summary import live_result

plan, envelope = st.container(key="plan-beside-envelope").columns([7, 3], gap="medium")
with plan:
    building = plan_editor()
    # Under the plan, which must not shift while someone draws. Filled last, after every edit.
    savings = st.container()
    if building:
        show_notices(building.notices)
with envelope:
    envelope_panel(building)
    with st.container(horizontal=True):
        st.button("Typical values", icon=":material/menu_book:", type="tertiary", on_click=typical.ask)
        st.button("Import a model", icon=":material/upload:", type="tertiary", on_click=importing.ask)

tabs = {
    "Zones": zones_table,
    "Surfaces": surfaces_table,
    "Facades": facades_table,
    "Doors and links": doors_and_links,
    "Layers, mass and site": lambda: construction_details(building),
    "3-D": view_3d,
}
if not any(zone.drawn for zone in state.project().zones):
    del tabs["Facades"]
display.tabs("building-tab", tabs)
with savings:
    live_result()
dialogs.show()
