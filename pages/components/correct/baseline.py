"""Choosing what the temperatures would have been without the pilot."""

from datetime import date

import streamlit as st

from core.correction.measurements import gather
from core.correction.replay.baselines import for_baseline_logs
from core.project import Project
from core.readers import Log
from core.report.findings import BASELINE_NAMES
from core.report.log_tables import quality_table
from core.report.project_tables import setpoints_table

from ..shell import jobs, state
from ..widgets import bound, display
from ..widgets.binding import bind
from .logs import RESULT, desk, is_small, logs_of, step_button
from .matching import series_choices
from .uploads import file_cards, log_uploader

_MEANINGS = {
    "replay": "The usual choice, and it needs no more data. The project's thermostats are replayed on the "
    "logs, so **these setpoints must be the ones that would have held without the pilot.**",
    "profile": "The controlled zones' average day under normal control. Upload a log from before the pilot, "
    "or pick the days when the pilot was switched off. Differences in weather are not allowed for.",
    "log": "The same times without the pilot, as from a twin building or a calibrated model.",
}


def method_of(project: Project) -> str:
    return project.correction.baseline or ("profile" if project.correction.off_days else "replay")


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
        file_cards("baseline")
        if without := logs_of("baseline"):
            _show_matches(without)
        elif method == "profile" and not desk().files("baseline"):
            _off_days(logs)
    step_button("Next: the result", RESULT)


def _show_matches(logs: list[Log]) -> None:
    series_choices(logs, "baseline_columns")
    project = state.project()
    if project.correction.baseline_columns:
        bound.button("Forget the baseline's matches", {"correction.baseline_columns": None})
    if measured := jobs.patient_result(gather, for_baseline_logs(project), logs, quick=is_small(logs)):
        display.table(quality_table(measured, state.units()), "baseline-quality")


def _off_days(logs: list[Log]) -> None:
    project = state.project()
    measured = jobs.patient_result(gather, project, logs, quick=is_small(logs))
    if measured is None:
        return
    logged: set[date] = set(measured.temperature_c.index.tz_convert(project.timezone).date)
    days = sorted(logged | set(project.correction.off_days))
    binding = bind(
        "off-days",
        lambda project: list(project.correction.off_days),
        lambda chosen: {"correction.off_days": sorted(chosen), "correction.baseline": "profile"},
        days,
    )
    st.multiselect(
        "Or the days when the pilot was off",
        days,
        binding.source,
        format_func=lambda day: f"{day:%a %Y-%m-%d}",
        placeholder="Choose days",
        **binding.arguments(),
    )
    binding.drawn()
