"""The corrected savings, and the report."""

import streamlit as st

from core.correction.correct import CorrectedSavings, correct
from core.correction.exports import results_table, series_table
from core.figures.style import PERCEIVED, TRUE
from core.figures.verdict import energy_text, money
from core.project import edited
from core.readers import Log
from core.report import findings, trust

from ..shell import jobs, state
from ..shell.text import plain, show_message, show_notices
from ..widgets import bound, display
from ..widgets.charts import csv_download
from ..widgets.display import Card
from .baseline import baseline_logs
from .logs import BASELINE, MATCH, desk, is_small, step_button
from .result_fit import before_adopting, fit_view
from .result_settings import NO_CLAIM, settings
from .result_views import breakdown_view, sureness_view, time_view, year_view

_QUICK_ZONES = 4
_QUICK_DAYS = 7
_VIEWS = {
    "How sure": sureness_view,
    "The fit": fit_view,
    "Year and rollout": year_view,
    "Breakdown": breakdown_view,
    "Over time": time_view,
}


def result_step(logs: list[Log]) -> None:
    results, side = display.beside_controls()
    downloads = side.container(gap="xsmall")
    with side:
        settings()
    with results.container():
        without = baseline_logs()
        result = None if without is None else _corrected(logs, without)
        if result is None:
            _ways_back(unreadable=without is None)
            return
        _answer(result)
    with side:
        if "outdoor_missing" in {notice.id for notice in result.warnings}:
            meaning = "No outdoor temperature is logged. It sets the COP, where that depends on the weather."
            degrees = state.units().temperature
            bound.number("Typical outdoors", "correction.outdoor_c", degrees, optional=True, help=meaning)
    with downloads:
        _downloads(result, [*logs, *(without or [])])
    with results:
        display.tabs("result-view", _VIEWS, result)


def _ways_back(unreadable: bool) -> None:
    if unreadable:
        show_message("info", "A baseline log cannot be read yet. Settle that, or remove it.")
    with st.container(horizontal=True):
        step_button("Back to the matches", MATCH, primary=False)
        step_button("Back to the baseline", BASELINE, primary=False)
        if state.project().correction.typical_year:
            bound.button("Remove the typical year", {"correction.typical_year": None})


def _corrected(logs: list[Log], without: list[Log]) -> CorrectedSavings | None:
    project = state.project()
    series = [one for log in logs for one in log.series if one.count]
    brief = all((one.values.index[-1] - one.values.index[0]).days <= _QUICK_DAYS for one in series)
    quick = len(project.zones) <= _QUICK_ZONES and brief and is_small([*logs, *without])
    # Neither a claim nor adopting the fit moves the result, so neither starts a long job over.
    asked = edited(project, NO_CLAIM)
    earlier = before_adopting(asked)
    result = earlier and jobs.known(correct, earlier, logs, without)
    if not (result and result.project.fitted == project.fitted):
        result = jobs.patient_result(correct, asked, logs, without, quick=quick)
    return result and result.with_claim(project.correction)


def _answer(result: CorrectedSavings) -> None:
    units, sample = state.units(), desk().sample

    def priced(amount: float) -> str:
        return money(amount, result.currency)

    own = energy_text(result.perceived_savings_energy_kwh, result.perceived_savings_kg_co2, units)
    whole = energy_text(result.true_savings_energy_kwh, result.true_savings_kg_co2, units)
    cards = [
        Card("True, estimated", priced(result.true_savings), whole, TRUE),
        Card("Perceived, in the pilot", priced(result.perceived_savings), own, PERCEIVED),
        Card("The paper's formula", priced(result.paper_formula_savings), "for the building"),
    ]
    if result.claimed_savings is not None:
        cards.append(Card("Claimed", priced(result.claimed_savings), "for the pilot"))
    if sample:
        cards.insert(1, Card("True, known", priced(sample.true_savings), "from the simulation", TRUE))
    display.answer(findings.headline(result), cards)
    st.markdown(plain(f"{findings.perception(result)} {findings.period_text(result)}"))
    if claim := findings.claim_check(result):
        st.markdown(f"**Claim check.** {plain(claim)}")
    of_the_year = result.outlook.notices if result.outlook else ()
    show_notices(notice for notice in result.warnings if notice not in of_the_year)
    if not sample and (defaults := trust.defaults_text(result, units)):
        show_message("info", defaults)


def _downloads(result: CorrectedSavings, logs: list[Log]) -> None:
    units, sample = state.units(), desk().sample

    def report() -> bytes:
        from core.report.document import report_html

        return report_html(result, logs, units, known_truth=sample.true_savings if sample else None).encode()

    st.download_button(
        "Download the report",
        report,
        "savings-report.html",
        "text/html",
        on_click="ignore",
        type="primary",
        icon=":material/download:",
        width="stretch",
        help="One HTML file for a reviewer. It holds the project as used, and prints to PDF.",
    )
    with st.container(horizontal=True, horizontal_alignment="distribute", gap="xsmall"):
        csv_download(lambda: results_table(result.to_dict()), "savings", "Results (CSV)")
        csv_download(lambda: series_table(result), "savings-over-time", "Time series (CSV)")
