"""The corrected savings, and the report."""

import streamlit as st

from core.correction.correct import CorrectedSavings, correct
from core.correction.exports import results_table, series_table
from core.figures.correction import savings_figure
from core.figures.style import PERCEIVED, TRUE
from core.figures.verdict import energy_text, money
from core.messages import Notice
from core.project import edited
from core.readers import Log
from core.report import findings, trust

from ..shell import jobs, state
from ..shell.text import plain, show_message, show_notices, worded
from ..widgets import bound, display
from ..widgets.charts import chart, csv_download
from ..widgets.display import Card
from .baseline import baseline_logs
from .logs import BASELINE, MATCH, REVIEW, desk, is_small, step_button
from .result_fit import before_adopting, fit_view
from .result_settings import NO_CLAIM, settings
from .result_views import breakdown_view, sureness_view, time_view, year_view

_QUICK_ZONES = 4
_QUICK_DAYS = 7
_MOST_UNFOLDED = 5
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
        (_answer if result.usable else _withheld)(result)
    with side:
        if "outdoor_missing" in {notice.id for notice in result.warnings}:
            meaning = "No outdoor temperature is logged. It sets the COP, where that depends on the weather."
            degrees = state.units().temperature
            bound.number("Typical outdoors", "correction.outdoor_c", degrees, optional=True, help=meaning)
    with downloads:
        _downloads(result, [*logs, *(without or [])])
    if result.usable:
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


def _withheld(result: CorrectedSavings) -> None:
    display.answer(findings.headline(result, state.voice()))
    with st.container(horizontal=True):
        for remedy in (remedy for notice in result.blocking for remedy in notice.remedies):
            bound.button(remedy.label, remedy.changes, called=remedy.label, type="primary")
        step_button("Review the logs", REVIEW, primary=False)
    _warnings([notice for notice in result.warnings if notice not in result.blocking], unfolded=0)


def _warnings(notices: list[Notice], unfolded: int = _MOST_UNFOLDED) -> None:
    shown = [notice for notice in notices if notice.level != "note"][:unfolded]
    show_notices(shown)
    for remedy in (remedy for notice in shown for remedy in notice.remedies):
        bound.button(remedy.label, remedy.changes, called=remedy.label)
    if rest := [notice for notice in notices if notice not in shown]:
        with st.expander(f"{len(rest)} more note{'s' * (len(rest) > 1)}"):
            st.markdown("\n".join(f"- {worded(notice)}" for notice in rest))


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
    picture, advice = display.pair("answer", (3, 2))
    with picture:
        chart(
            savings_figure(result),
            "answer",
            alt="The claimed, perceived and true savings, with their intervals",
        )
    with advice:
        st.markdown(f"**How far to trust it.** {plain(trust.basis(result))}")
        st.markdown("\n".join(f"- {plain(step)}" for step in trust.things_to_do(result)))
    st.markdown(plain(f"{findings.perception(result)} {findings.period_text(result)}"))
    if claim := findings.claim_check(result):
        st.markdown(f"**Claim check.** {plain(claim)}")
    of_the_year = result.outlook.notices if result.outlook else ()
    _warnings([notice for notice in result.warnings if notice.id not in {one.id for one in of_the_year}])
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
