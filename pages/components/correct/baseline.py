"""Choosing what the temperatures would have been without the pilot."""

import streamlit as st

from core.project import Project
from core.readers import Log
from core.report.findings import BASELINE_NAMES
from core.report.log_tables import quality_table
from core.report.project_tables import setpoints_table

from ..shell import state
from ..widgets import bound, display
from .logs import METERS, RESULT, REVIEW, desk, logs_of, measured_in, step_button
from .matching import series_choices
from .uploads import file_cards, has_meters, log_uploader

_MEANINGS = {
    "replay": "The usual choice, and it needs no more data. The project's thermostats are replayed on the "
    "logs, so **these setpoints must be the ones that would have held without the pilot.**",
    "profile": "The controlled zones' average day under normal control. Upload a log from before the pilot, "
    "or mark the days when the pilot was switched off. Differences in weather are not allowed for.",
    "log": "The same times without the pilot, as from a twin building or a calibrated model.",
}


def method_of(project: Project) -> str:
    return project.correction.baseline or "replay"


def baseline_logs() -> list[Log] | None:
    """Uploads are kept while thermostats are replayed, but not used."""
    return [] if method_of(state.project()) == "replay" else logs_of("baseline")


def baseline_step(logs: list[Log]) -> None:
    question = "What would the temperatures have been without the pilot?"
    method = bound.select(question, "correction.baseline", BASELINE_NAMES, buttons=True, read=method_of)
    st.markdown(_MEANINGS[method])
    if method == "replay":
        display.table(setpoints_table(state.project(), state.units()), "setpoints")
        st.page_link(
            "conditions.py", label="Change setpoints under Conditions", icon=":material/arrow_forward:"
        )
    else:
        log_uploader(
            "Logs from before the pilot" if method == "profile" else "Logs of the same times", "baseline"
        )
        file_cards(desk().files("baseline"))
        if without := logs_of("baseline"):
            _show_matches(without)
        elif method == "profile" and not desk().files("baseline"):
            count = len(state.project().correction.off_days)
            st.caption(f"Days of normal control marked in the pilot's own log: {count or 'none'}.")
            step_button("Mark them on the plot", REVIEW, primary=False)
    with st.container(horizontal=True):
        step_button("Next: the result", RESULT)
        step_button(
            "Check the meters first" if any(map(has_meters, logs)) else "Add meters first",
            METERS,
            primary=False,
        )


def _show_matches(logs: list[Log]) -> None:
    series_choices(logs, "baseline_columns")
    project = state.project()
    if project.correction.baseline_columns:
        bound.button("Forget the baseline's matches", {"correction.baseline_columns": None})
    if measured := measured_in(logs, baseline=True):
        display.table(quality_table(measured, state.units()), "baseline-quality")
