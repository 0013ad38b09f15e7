"""The views under a corrected result."""

import streamlit as st

from core.correction.correct import CorrectedSavings
from core.correction.exports import zones_to_plot
from core.figures.correction import baseline_figure, sensitivity_figure
from core.report import findings, fit_findings, trust

from ..shell import state
from ..shell.text import plain, show_notices, worded
from ..widgets import display
from ..widgets.charts import chart, days_to_plot
from ..widgets.outlook import show_outlook, typical_year_uploader
from .logs import REVIEW, step_button
from .result_settings import ranges

_PLOTTED = 3


def sureness_view(result: CorrectedSavings) -> None:
    units = state.units()
    st.markdown(plain(trust.leading_input(result, units)))
    chart(
        sensitivity_figure(result, units),
        "sensitivity",
        lambda: display.as_frame(findings.sensitivity_table(result, units)),
        alt="How far each uncertain input moves the savings",
    )
    st.markdown(f"**The placebo test.** {plain(trust.off_day_text(result))}")
    if result.off_day_test is None:
        step_button("Mark the off days", REVIEW, primary=False)
    if side_by_side := fit_findings.on_off_table(result):
        st.markdown(f"**The on/off test.** {plain(fit_findings.meter_check_text(result))}")
        display.table(side_by_side, "on-off-test")
    ranges()
    if offsets := trust.offsets_table(result, units):
        with st.expander("Loggers against thermostats"):
            display.table(offsets, "logger-offsets")
    with st.expander("Assumptions"):
        st.markdown("\n".join(f"- {worded(sentence)}" for sentence in result.assumptions))


def year_view(result: CorrectedSavings) -> None:
    if result.outlook:
        show_outlook(result.outlook, result.currency)
        show_notices(result.outlook.notices)
    else:
        st.markdown(
            "What is a year worth, and what if every zone were controlled? Add a typical year's weather, and "
            "what the pilot did to the temperatures is run through it."
        )
    typical_year_uploader()


def breakdown_view(result: CorrectedSavings) -> None:
    units = state.units()
    display.table(findings.savings_table(result, units), "savings-table")
    if uses := findings.use_table(result):
        display.table(uses, "savings-by-use")
    display.table(findings.terms_table(result, units), "shares-comfort-and-peak")
    display.table(findings.zone_savings_table(result), "zone-savings")
    st.markdown(plain(findings.paper_formula_explained(result, units)))


def time_view(result: CorrectedSavings) -> None:
    zones = zones_to_plot(result, len(result.project.zones))
    if len(zones) > _PLOTTED:
        zones = st.multiselect("Zones plotted", zones, zones[:_PLOTTED], max_selections=12)
    days = days_to_plot(result.savings.index, result.project.timezone)
    figure = baseline_figure(result, zones, state.units(), days)
    chart(figure, "baseline", alt="Baseline and measured temperatures, and the savings so far")
