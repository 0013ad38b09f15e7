"""Conditions: weather, tariff, equipment, systems, setpoints and comfort, beside their plots."""

import streamlit as st

from core.figures.inputs import inputs_figure, inputs_table, zone_inputs
from pages.components.conditions.systems import system_controls
from pages.components.conditions.tariff import tariff_controls
from pages.components.conditions.weather import weather_controls
from pages.components.conditions.zones import comfort_controls, equipment_controls, shown_zone, zone_controls
from pages.components.shell import jobs, state
from pages.components.shell.text import show_notices
from pages.components.widgets import display
from pages.components.widgets.charts import chart, days_to_plot
from pages.components.widgets.summary import live_result

TABS = {
    "Weather": weather_controls,
    "Tariff": tariff_controls,
    "Equipment": equipment_controls,
    "Systems": system_controls,
    "Zones": zone_controls,
    "Comfort": comfort_controls,
}
SAID_IN_THEIR_TABS = {
    "Weather": ("weather_elsewhere", "weather_out_of_season"),
    "Systems": ("system_without_zones",),
}

controls, plots = st.container(key="controls-beside-plots").columns([5, 8], gap="medium")
with controls:
    display.tabs("conditions-tab", TABS)

project, units, zone = state.project(), state.units(), shown_zone()
with plots, st.container(gap="xsmall"):
    if not project.zones:
        st.info("The plots appear once the building has a zone. Draw one under Building.")
    elif project.period is None or project.weather is None:
        st.info("The plots, like a simulation, need a period and weather. Set them under Weather.")
    elif inputs := jobs.result(zone_inputs, project, zone, units, quick=True):
        savings = st.container()
        days = days_to_plot(inputs.timeline.times[:-1], inputs.timeline.timezone)
        chart(
            inputs_figure(inputs, days),
            "conditions",
            lambda: inputs_table(inputs),
            alt="Outdoor temperature, setpoints, gains, COP and prices over the period",
        )
        with savings:
            live_result()
        said = ("synthetic_weather", *SAID_IN_THEIR_TABS.get(st.session_state["conditions-tab"], ()))
        with controls:
            show_notices(notice for notice in inputs.notices if notice.id not in said)
