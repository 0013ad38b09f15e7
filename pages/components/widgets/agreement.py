"""Where two pages give different figures for good reason, each shows the other's, and the reason."""

import streamlit as st

from core.figures.conductances import conductances_in_words, errors_in_words
from core.planning.error_surface import Position, position_of
from core.project import Project
from core.project.cases import without_cases
from core.simulation.experiment import simulate
from core.simulation.results import Simulation

from ..shell import jobs, state
from ..shell.text import plain
from .summary import lacking, simulated


def position(project: Project) -> Position | None:
    if not project.controlled_names:
        return None
    return jobs.result(position_of, project, quick=len(project.zones) <= jobs.QUICK_ZONES)


def conductance_note(project: Project) -> None:
    if (found := position(project)) and (words := conductances_in_words(project, found, state.units())):
        st.caption(plain(words))


def steady_error_note(result: Simulation) -> None:
    if found := position(result.project):
        st.caption(plain(errors_in_words(found, result)))


def simulated_error_note(project: Project) -> None:
    """It never starts a long job."""
    if lacking(project) or not project.controlled_names:
        return
    if not jobs.is_quick(project, 4) and not jobs.is_known(simulate, without_cases(project)):
        st.caption("Simulation gives another error, since it counts prices, stored heat and HVAC systems.")
    elif result := simulated(project):
        steady_error_note(result)
