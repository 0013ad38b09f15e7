"""Simulation: the project's pilot against its baseline, with the controls that move it."""

from collections.abc import Callable
from importlib import import_module

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from core.figures.verdict import verdict
from core.simulation.results import Simulation
from pages.components.shell import state
from pages.components.shell.text import show_notices, worded
from pages.components.simulation import cases, model, pilot_controls, views
from pages.components.widgets import display
from pages.components.widgets.summary import CHOOSE_ZONES, is_ready, savings_cards, simulated


def from_module(name: str) -> Callable[[Simulation], None]:
    """A tab whose module loads only when it opens, since the first plots need none of them."""
    return lambda result: import_module(f"pages.components.simulation.{name}").show(result)


ON_WEATHER = ("synthetic_weather", "typical_year")
TABS = {
    "Over time": views.over_time,
    "Heat flow": from_module("flows"),
    "Who pays": views.who_pays,
    "Compare": cases.compare,
    "What matters": from_module("influence"),
    "A year": from_module("year"),
    "Model": model.show,
    "Theorem 1": views.theorem,
    "Three controllers": views.controllers,
}


def show_answer(result: Simulation) -> None:
    display.answer(verdict(result), cases.with_earlier_values(savings_cards(result, state.units())))
    # Always there, so that a warning does not make the browser rebuild the plots under it.
    with st.container(gap="xsmall"):
        views.comfort_and_demand(result)
        if result.project.fitted:
            st.caption(
                "This is the calibrated model: the building as entered, times the factors from its meters."
            )
        told_elsewhere = ["comfort_band_missed", *ON_WEATHER]
        told_elsewhere += [notice.id for notice in result.broken_assumptions]
        cautions = [notice for notice in result.warnings if notice.id not in told_elsewhere]
        show_notices(cautions[:1])
        if len(cautions) > 1:
            label = f"More to know about this result ({len(cautions) - 1})"
            with st.expander(label, icon=":material/warning:"):
                show_notices(cautions[1:])


def show_tabs(result: Simulation) -> None:
    display.tabs("simulation-tab", TABS, result)
    for notice in result.warnings:
        if notice.id in ON_WEATHER:
            st.caption(worded(notice))


def show_results(controls: DeltaGenerator) -> None:
    if not state.project().controlled_names:
        display.answer("No zone is controlled yet. Choose one beside this, or let the planner suggest some.")
        st.page_link(
            "planner.py",
            label="Plan a pilot",
            icon=":material/arrow_forward:",
            query_params={"view": CHOOSE_ZONES},
        )
    elif result := simulated(state.project()):
        with controls:
            views.save_menu(result)
        show_answer(result)
        show_tabs(result)


def show_controls() -> None:
    pilot_controls.controlled_zones()
    pilot_controls.strategy()
    pilot_controls.u_values()
    pilot_controls.price()
    pilot_controls.rare_settings()
    cases.keep_button()


if is_ready(state.project()):
    results, controls = display.beside_controls()
    # A long job holds the page, so the controls must be there before it.
    with controls:
        show_controls()
    with results:
        show_results(controls)
