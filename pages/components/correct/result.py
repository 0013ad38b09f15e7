"""The corrected savings, the settings that move them, and the report."""

from dataclasses import replace

import streamlit as st

from core.correction.corrected import CorrectedSavings, correct
from core.correction.exports import results_table, series_table, zones_to_plot
from core.correction.uncertainty import BASIS
from core.figures.correction import baseline_figure, sensitivity_figure
from core.figures.style import PERCEIVED, TRUE
from core.figures.verdict import energy_text, money
from core.messages.units import Unit, currency_symbol
from core.project import edited
from core.readers import Log
from core.report import findings
from core.report.project_tables import RANGE_NAMES

from ..building.envelope import building_weight, elevation
from ..shell import jobs, state
from ..shell.text import plain, show_message, show_notices, worded
from ..widgets import bound, display
from ..widgets.charts import chart, csv_download, days_to_plot
from ..widgets.display import Card
from .baseline import baseline_logs
from .logs import BASELINE, MATCH, desk, is_small, step_button

_CLAIM = "correction.claimed_savings"
_QUICK_ZONES = 4
_QUICK_DAYS = 7
_PLOTTED = 3


def result_step(logs: list[Log]) -> None:
    results, side = display.beside_controls()
    downloads = side.container(gap="xsmall")
    above, ranges, below = results.container(), results.container(), results.container()
    with side:
        _settings()
    with ranges:
        _ranges()
    with above:
        without = baseline_logs()
        result = None if without is None else _corrected(logs, without)
        if result is None:
            if without is None:
                show_message("info", "A baseline log cannot be read yet. Settle that, or remove it.")
            with st.container(horizontal=True):
                step_button("Back to the matches", MATCH, primary=False)
                step_button("Back to the baseline", BASELINE, primary=False)
            return
        _answer(result)
    with side:
        if "outdoor_missing" in {notice.id for notice in result.warnings}:
            meaning = "No outdoor temperature is logged. It sets the COP, where that depends on the weather."
            degrees = state.units().temperature
            bound.number("Typical outdoors", "correction.outdoor_c", degrees, optional=True, help=meaning)
    with downloads:
        _downloads(result, [*logs, *(without or [])])
    with below:
        _details(result)


def _corrected(logs: list[Log], without: list[Log]) -> CorrectedSavings | None:
    project = state.project()
    times = [series.values.index for log in logs for series in log.series if series.count]
    brief = all((index[-1] - index[0]).days <= _QUICK_DAYS for index in times)
    quick = len(project.zones) <= _QUICK_ZONES and brief and is_small([*logs, *without])
    # The claim moves no number, so typing one does not start a long job over.
    result = jobs.patient_result(correct, edited(project, {_CLAIM: None}), logs, without, quick=quick)
    claim = project.correction.claimed_savings
    return result and replace(result, claimed_savings=claim, project=edited(result.project, {_CLAIM: claim}))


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
    show_notices(result.warnings)
    st.markdown(plain(findings.leading_input(result, units)))
    chart(
        sensitivity_figure(result, units),
        "sensitivity",
        lambda: display.as_frame(findings.sensitivity_table(result, units)),
        alt="How far each uncertain input moves the savings",
    )


def _details(result: CorrectedSavings) -> None:
    units = state.units()
    zones = zones_to_plot(result, len(result.project.zones))
    if len(zones) > _PLOTTED:
        zones = st.multiselect("Zones plotted", zones, zones[:_PLOTTED], max_selections=12)
    days = days_to_plot(result.savings.index, result.project.timezone)
    figure = baseline_figure(result, zones, units, days)
    chart(figure, "baseline", alt="Baseline and measured temperatures, and the savings so far")
    display.table(findings.savings_table(result, units), "savings-table")
    st.markdown(
        plain(" ".join([findings.paper_formula(result), *findings.paper_formula_reasons(result, units)]))
    )
    with st.expander("Savings by zone"):
        display.table(findings.zone_savings_table(result), "zone-savings")
    with st.expander("Assumptions"):
        st.markdown("\n".join(f"- {worded(sentence)}" for sentence in result.assumptions))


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


def _settings() -> None:
    project, units = state.project(), state.units()
    bound.number(
        "Claimed savings",
        _CLAIM,
        Unit(currency_symbol(project.tariff.currency)),
        optional=True,
        placeholder="Optional",
        help="What you metered or reported for the controlled zones over the logged period.",
    )
    if project.tariff.emissions_series or isinstance(project.tariff.emissions_kg_per_kwh, dict):
        st.caption("Emission factors vary over time, as set under Conditions.")
    else:
        bound.number(
            "Emission factor",
            "tariff.emissions_kg_per_kwh",
            units.emission_factor,
            step=0.05,
            optional=True,
            placeholder="Optional",
            help="Of electricity. CO₂ is counted once any other fuel has one too, under Conditions.",
        )
    physics = bound.select(
        "Physics",
        "envelope.physics",
        findings.PHYSICS_NAMES,
        read=lambda project: project.envelope.physics or "surfaces",
        help="For a real building use air and surfaces, which adds the mass of walls and floors and the "
        "radiation between them. It also thins the air with the site's elevation.",
    )
    if physics == "surfaces":
        building_weight()
        elevation()


def _ranges() -> None:
    panel = st.expander("Uncertainty ranges and their basis", key="ranges", on_change="rerun")
    if not panel.open:
        return
    units = state.units()
    with panel:
        st.caption(
            "Each is half the width of a 90% range. Narrow one only where you have measured the input."
        )
        for key, name in RANGE_NAMES.items():
            field, basis = st.columns([1, 2], vertical_alignment="bottom")
            with field:
                unit, step = (
                    (Unit("%"), 5) if key.endswith("percent") else (units.temperature_difference, 0.05)
                )
                bound.number(f"{name}, ±", f"uncertainty.{key}", unit, step=step)
            basis.caption(worded(BASIS[key]))
        bound.button("Restore the defaults", {"uncertainty": None})
