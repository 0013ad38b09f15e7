"""Reviewing the logs, and marking on them the days of normal control and the period that counts."""

from collections.abc import Sequence
from datetime import date, datetime

import pandas as pd
import streamlit as st

from core.correction.measurements import Measurements
from core.correction.off_days import suggest_off_days
from core.figures.correction import readings_figure
from core.figures.log_review import days_text, mark_days
from core.project import Project, edited
from core.readers import Log
from core.report.log_tables import quality_table, readings_table

from ..shell import jobs, state
from ..shell.text import show_notices
from ..widgets import bound, display
from ..widgets.binding import bind
from ..widgets.charts import chart, days_to_plot
from .logs import BASELINE, MATCH, is_small, measured_in, step_button

_PLOTTED = 4
_OFF_DAYS, _PERIOD = "Off days", "Period that counts"
_QUESTIONS = {
    _OFF_DAYS: "**When was the pilot off?** Days of normal control show each sensor's offset, which "
    "makes the result much surer. Click a day on the plot, or drag across several; do it again to unmark.",
    _PERIOD: "**Savings count over the whole log, unless you narrow it.** The rest, in grey, still informs "
    "the estimate. Drag across the plot, or give the times.",
}
_KEY = "correction.off_days"


def review_step(logs: list[Log]) -> None:
    measured = measured_in(logs)
    if measured is None:
        step_button("Back to the matches", MATCH)
        return
    times = measured.temperature_c.index.tz_convert(state.project().timezone)
    # A last row at midnight only ends the day before.
    days = sorted(set(times[:-1].date))
    plots, side = display.pair("review", (2, 1))
    with side:
        marking = st.segmented_control(
            "Mark on the plot",
            (_OFF_DAYS, _PERIOD),
            default=_OFF_DAYS,
            required=True,
            **state.remembered("marking"),
        )
        if marking == _OFF_DAYS:
            _off_days(measured, days, is_small(logs))
        else:
            _period()
        if notices := [notice for notice in measured.notices if notice not in measured.meter_notices]:
            show_notices(notices)
        else:
            st.success("No gaps, stuck or impossible readings, conflicts or drift.", icon=":material/check:")
        step_button("Next: the baseline", BASELINE)
    with plots:
        st.markdown(_QUESTIONS[marking])
        _plot(measured, days, marking == _PERIOD)
    display.table(quality_table(measured, state.units()), "data-quality")


def _plot(measured: Measurements, days: Sequence[date], marks_period: bool) -> None:
    project, units = state.project(), state.units()
    stated, own = project.correction, set(project.controlled_names)
    zones = sorted(measured.temperature_c, key=lambda name: name not in own)
    if len(zones) > _PLOTTED:
        zones = (
            st.multiselect(
                "Zones plotted", zones, zones[:_PLOTTED], max_selections=12, **state.remembered("reviewed")
            )
            or zones[:1]
        )
    shown = days_to_plot(measured.temperature_c.index, project.timezone)
    days = [day for day in days if shown is None or shown[0] <= day <= shown[1]] or days
    figure = readings_figure(measured, zones, project.timezone, units, shown)

    def dragged(edges: Sequence[str]) -> None:
        if not (chosen := _days_in(edges, days)):
            return
        off = set(state.project().correction.off_days)
        if marks_period:
            state.change({"correction.period": {"first": chosen[0], "last": chosen[-1]}})
        else:
            state.change({_KEY: sorted(off - set(chosen) if off >= set(chosen) else off | set(chosen))})

    chart(
        mark_days(figure, days, set(stated.off_days), stated.period, project.timezone),
        "readings",
        lambda: readings_table(measured, project.timezone, units),
        alt="Logged temperatures and setpoints over time, with the days of normal control shaded",
        on_drag=dragged,
    )


def _days_in(edges: Sequence[str], days: Sequence[date]) -> list[date]:
    """Those whose noon a drag took in, or else the one that it lay in."""
    start, end = sorted(pd.Timestamp(edge) for edge in edges)
    noons = [day for day in days if start <= pd.Timestamp(day) + pd.Timedelta(hours=12) <= end]
    return noons or [day for day in days if day == (start + (end - start) / 2).date()]


def _off_days(measured: Measurements, days: Sequence[date], quick: bool) -> None:
    project = state.project()
    marked = set(project.correction.off_days)
    unmarked = edited(project, {_KEY: None, "correction.period": None})
    suggested = jobs.patient_result(suggest_off_days, unmarked, measured, quick=quick)
    if suggested and set(suggested) - marked:
        st.caption(
            f"The log looks like normal control on {days_text(suggested)}. Check that against your records."
        )
        bound.button(
            "Mark these days", lambda: {_KEY: sorted({*state.project().correction.off_days, *suggested})}
        )
    st.markdown(f"**Off days:** {days_text(marked) or 'none marked'}.")
    with st.expander("Choose them from a list"):
        bound.several(
            "Days when the pilot was off",
            "off-days",
            sorted(marked | set(days)),
            lambda project: project.correction.off_days,
            lambda chosen: {_KEY: sorted(chosen)},
            format_func=lambda day: f"{day:%a %Y-%m-%d}",
            placeholder="Choose days",
        )
    excluded = project.correction.excluded_days
    with st.expander(f"Days left out: {days_text(set(excluded)) or 'none'}"):
        bound.several(
            "Days that count neither as pilot nor as off days",
            "excluded-days",
            sorted({*excluded, *days}),
            lambda project: project.correction.excluded_days,
            lambda chosen: {"correction.excluded_days": sorted(chosen)},
            format_func=lambda day: f"{day:%a %Y-%m-%d}",
            placeholder="Such as a holiday",
        )


def _period() -> None:
    _period_end("Count from", "first")
    _period_end("Count until", "last")
    if state.project().correction.period:
        bound.button("Count the whole log", {"correction.period": None})


def _period_end(label: str, end: str) -> None:
    def read(project: Project) -> datetime | None:
        period = project.correction.period
        if period is None or getattr(period, end) is None:
            return None
        seconds = period.seconds(project.timezone)[end == "last"]
        return pd.Timestamp(seconds, unit="s", tz=project.timezone).tz_localize(None).to_pydatetime()

    binding = bind(f"period-{end}", read, lambda time: {f"correction.period.{end}": time})
    if binding.key not in st.session_state:
        # Streamlit lets a field be cleared only if its default is empty.
        st.session_state[binding.key] = binding.source
    st.datetime_input(
        label, None, datetime(1900, 1, 1), datetime(2200, 1, 1), format="YYYY-MM-DD", **binding.arguments()
    )
    binding.drawn()
