"""Building: draw the zones, and say what they are made of."""

import streamlit as st

from core.building.surfaces import survey
from pages.components.building.envelope import construction_details, envelope_panel
from pages.components.building.plan_editor import plan_editor
from pages.components.building.tables import links_table, surfaces_table, zones_table
from pages.components.shell import state
from pages.components.shell.text import show_notices
from pages.components.widgets import display
from pages.components.widgets.summary import live_result

TABS = {
    "Zones": zones_table,
    "Surfaces": surfaces_table,
    "Links": links_table,
    "Layers, mass and site": construction_details,
}

plan, envelope = st.container(key="plan-beside-envelope").columns([7, 3], gap="medium")
with plan:
    plan_editor()
    # Under the plan, which must not shift while someone draws. Filled last, after every edit.
    savings = st.container()
    if state.project().zones:
        show_notices(survey(state.project()).notices)
with envelope:
    envelope_panel()

display.tabs("building-tab", TABS)
with savings:
    live_result()
