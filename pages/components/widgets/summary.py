"""Perceived and true savings at a glance, and what a project still lacks to have them."""

from html import escape

import streamlit as st

from core.figures.style import LIMITS, PERCEIVED, TRUE
from core.figures.verdict import NOTHING, energy_text, error_text, money
from core.messages.units import Units
from core.project import Project
from core.project.cases import without_cases
from core.savings.accounting import Savings
from core.simulation.experiment import simulate
from core.simulation.results import Simulation

from ..shell import jobs, question, state
from ..shell.text import show_message
from .display import Card

CHOOSE_ZONES, CHECK_A_CLAIM = "Choose zones", "Check a claim"
"""The views of the planner, which other pages link to."""


def simulated(project: Project) -> Simulation | None:
    project = without_cases(project)
    return jobs.result(simulate, project, quick=jobs.is_quick(project))


def savings_cards(savings: Savings, units: Units) -> list[Card]:
    gap = "understated" if savings.overestimation < -NOTHING else "overstated"
    return [
        Card(
            "Perceived, in the pilot",
            money(savings.perceived_savings, savings.currency),
            energy_text(savings.perceived_savings_energy_kwh, savings.perceived_savings_kg_co2, units),
            PERCEIVED,
        ),
        Card(
            "True, in the building",
            money(savings.true_savings, savings.currency),
            energy_text(savings.true_savings_energy_kwh, savings.true_savings_kg_co2, units),
            TRUE,
        ),
        Card("Error", error_text(savings), f"{money(abs(savings.overestimation), savings.currency)} {gap}"),
    ]


def live_result() -> None:
    """One line that follows the project, for pages that edit it. It never starts a long job."""
    project = without_cases(state.project())
    if question.hides_results():
        st.caption("The savings are hidden until you have answered the question.")
    elif lack := lacking(project):
        st.caption(f"No savings yet. {lack[0]}")
    elif not project.controlled_names:
        st.caption("No savings yet. Mark a zone as controlled.")
    elif not jobs.is_quick(project) and not jobs.is_known(simulate, project):
        st.page_link(
            "simulation.py",
            label="Simulate for the savings (this takes a while)",
            icon=":material/arrow_forward:",
        )
    elif result := simulated(project):
        parts = (
            ("Perceived savings", money(result.perceived_savings, result.currency), PERCEIVED),
            ("True", money(result.true_savings, result.currency), TRUE),
            ("Error", error_text(result), LIMITS),
        )
        line = "".join(
            f'<span style="--accent:{colour}">{name} <strong>{escape(value)}</strong></span>'
            for name, value, colour in parts
        )
        st.html(f'<div class="cz-line" role="status">{line}</div>')


def lacking(project: Project, to_simulate: bool = True) -> tuple[str, str] | None:
    """What has to be done first, and the page for it."""
    if not project.zones:
        return "The building has no zones. Draw some first.", "Building"
    if not any(zone.equipped for zone in project.zones):
        return "No zone has heating or cooling. Give one a setpoint.", "Conditions"
    if to_simulate and (project.period is None or project.weather is None):
        return "A simulation needs a period and weather. Choose them first.", "Conditions"
    return None


def is_ready(project: Project, to_simulate: bool = True) -> bool:
    """If it is not, say what it lacks and link to the page that supplies it."""
    if lack := lacking(project, to_simulate):
        show_message("info", lack[0])
        st.page_link(f"{lack[1].lower()}.py", label=f"Go to {lack[1]}", icon=":material/arrow_forward:")
    return lack is None
