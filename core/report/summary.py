"""One page about a simulation, or about cases side by side, in the report's style."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

from ..figures.cases import cases_in_words, cases_table
from ..figures.floor_plan import savings_plan
from ..figures.style import PERCEIVED, TRUE
from ..figures.verdict import error_text, money, verdict
from ..messages import Notice, Voice, listed
from ..messages.table import Table
from ..messages.units import SI, Units, currency_symbol
from ..project.cities import CITIES
from ..project.energy_units import units_for
from ..project.schema import Project
from ..simulation.results import Simulation
from . import findings
from .plots import Bar, Line, bar_chart, time_chart
from .templates import rendered
from .version import version

_FLOWS_SHOWN = 6


def simulation_summary(result: Simulation, units: Units = SI) -> str:
    project, currency = result.project, result.currency
    units, sums = units_for(project, units), result.cumulative_savings().tz_convert(project.timezone)
    lines = Line("Perceived", sums["perceived"], PERCEIVED, dashed=True), Line("True", sums["true"], TRUE)
    return _page(
        project,
        units,
        _cautions(result),
        headline=verdict(result),
        lead=f"Relative error: {error_text(result).lower()}. {_setting(project)}",
        table=findings.savings_table(result, units),
        chart=time_chart(f"Savings so far ({currency_symbol(currency)})", lines, least_span=0.01),
        plan=savings_plan(project, {name: costs.savings for name, costs in result.zones.items()}, units),
        flows=flows_table(result, units),
    )


def comparison_summary(
    results: Mapping[str, Simulation], cases: Mapping[str, Project], units: Units = SI
) -> str:
    """`cases` are the inputs of `results`, by the same names."""
    last = [*results.values()][-1]
    bars = [
        Bar(label, 0, amount, colour, label=money(amount, last.currency))
        for name, result in results.items()
        if result.currency == last.currency
        for label, amount, colour in (
            (f"{name[:18]}: perceived", result.perceived_savings, PERCEIVED),
            ("true", result.true_savings, TRUE),
        )
    ]
    units = units_for(last.project, units)
    return _page(
        last.project,
        units,
        [*dict.fromkeys(notice for result in results.values() for notice in _cautions(result))],
        headline=cases_in_words(results),
        lead="Perceived savings are those of the pilot zones' own bill, and true savings the building's. "
        "The table ends with the inputs that differ.",
        table=cases_table(results, cases, units),
        chart=bar_chart("Savings of each case", f"Savings ({currency_symbol(last.currency)})", bars),
    )


def flows_table(result: Simulation, units: Units, most: int = _FLOWS_SHOWN) -> Table:
    """The pairs of zones between which the pilot moves most heat."""
    flows = sorted(result.heat_flows, key=lambda flow: -flow.extra_kwh)[:most]
    rows = [
        (flow.source, flow.target, units.heat.format(flow.extra_kwh))
        for flow in flows
        if flow.extra_kwh > max(0.005 * flows[0].extra_kwh, 1e-6)
    ]
    return Table(("From", "To", "Extra heat"), rows, "llr")


def _cautions(result: Simulation) -> list[Notice]:
    """Without those on Theorem 1, which the page does not show."""
    return [notice for notice in result.warnings if notice not in result.broken_assumptions]


def _setting(project: Project) -> str:
    period, weather = project.period, project.weather
    assert period and weather
    source = CITIES[weather.city].title if weather.city else weather.file
    source = f"the weather of {source}" if source else "synthetic weather"
    strategy = "model predictive control" if project.control.strategy == "mpc" else "a setback schedule"
    return (
        f"Simulated: {listed(project.controlled_names) or 'no zone'} under {strategy}, for {period.days:g} "
        f"days from {period.start:%Y-%m-%d}, in {source}."
    )


def _page(project: Project, units: Units, warnings: Sequence[Notice], **parts: Any) -> str:
    return rendered(
        "summary.html",
        name=project.name,
        units=units,
        warnings=[Voice("page", units).say(notice) for notice in warnings],
        version=version(),
        today=f"{datetime.now(UTC):%Y-%m-%d}",
        **{"plan": None, "flows": None} | parts,
    )
