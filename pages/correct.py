"""Correct savings: from a pilot's temperature logs to a whole-building figure and a report."""

import streamlit as st

from core.correction.measurements.template import log_template
from core.messages import listed
from core.report.findings import example_notices
from pages.components.correct.arrivals import take_arrivals
from pages.components.correct.baseline import baseline_step
from pages.components.correct.logs import (
    BASELINE,
    LOGS,
    MATCH,
    METERS,
    RESULT,
    REVIEW,
    STEPS,
    desk,
    logs_of,
    step_button,
)
from pages.components.correct.matching import match_step, warn_of_unused_files
from pages.components.correct.meters import meters_step
from pages.components.correct.result import result_step
from pages.components.correct.review import review_step
from pages.components.correct.sample import open_asked_sample, sample_offer
from pages.components.correct.uploads import file_cards, log_uploader
from pages.components.shell import state
from pages.components.shell.text import plain, show_message, show_notices
from pages.components.widgets import display
from pages.components.widgets.charts import csv_download
from pages.components.widgets.scripts import scroll_to_top
from pages.components.widgets.summary import CHECK_A_CLAIM, is_ready

LATER_STEPS = {MATCH: match_step, REVIEW: review_step, BASELINE: baseline_step, RESULT: result_step}


def logs_step() -> None:
    project, units = state.project(), state.units()
    files, side = display.beside_controls()
    with files:
        if not own.sample:
            display.answer("Turn the temperatures logged during a pilot into savings for the whole building.")
            log_uploader(
                "Logs from the pilot, as your loggers or BAS exported them (CSV, TSV or Excel)", "measured"
            )
            if not own.files("measured") and (project.correction.columns or project.correction.files):
                show_message(
                    "info", "This project has saved matches or reader options. Upload its logs again."
                )
            st.caption("Logs are kept in this browser, and Save project can include them.")
        file_cards(own.files("measured"))
        if own.files("measured"):
            step_button("Next: match series to zones", MATCH)
    with side:
        pilot = listed(project.controlled_names) or "none yet"
        st.markdown("**The result rests on your building:** its plan, constructions, thermostats and tariff.")
        st.caption(plain(f"Controlled zones: {pilot}\nTime zone: {project.timezone}"))
        with st.container(horizontal=True):
            st.page_link("building.py", label="Building", icon=":material/arrow_forward:")
            st.page_link("conditions.py", label="Conditions", icon=":material/arrow_forward:")
        csv_download(lambda: log_template(project, units), "log-template", "Empty log for these zones (CSV)")
        if not own.sample:
            st.space("xsmall")
            sample_offer()
            st.page_link(
                "planner.py",
                label="No logs? Check a claim",
                icon=":material/percent:",
                query_params={"view": CHECK_A_CLAIM},
            )


def later_step(step: str) -> None:
    logs = logs_of("measured")
    if step == METERS and own.files("measured"):
        meters_step(logs)
    elif not logs:
        missing = (
            "Upload the pilot's logs first." if logs == [] else "A log cannot be read yet. Settle that first."
        )
        show_message("info", missing)
        step_button("Go to the logs", LOGS)
    elif is_ready(state.project(), to_simulate=False):
        if step != MATCH:
            warn_of_unused_files(logs)
        LATER_STEPS[step](logs)


def step_chosen() -> None:
    desk().step = st.session_state["correct-step"]


own = desk()
with st.container():
    if not own.sample:
        show_notices(example_notices(state.project()))
    take_arrivals()
    open_asked_sample()

scroll_to_top(own.step)
st.session_state["correct-step"] = own.step
for step, tab in zip(STEPS, st.tabs(STEPS, key="correct-step", on_change=step_chosen), strict=True):
    if tab.open:
        with tab:
            logs_step() if step == LOGS else later_step(step)
