"""The inputs ranked by their effect, and one of them swept."""

from collections.abc import Callable, Sequence
from typing import Any

import plotly.graph_objects as go

from ..messages.table import Table
from ..messages.units import PERCENT, Units, currency_symbol
from ..planning.influence import FACTOR, INPUTS, Outcome, Sweep
from ..project.edits.apply import value_at
from ..project.schema import Project
from .style import BASELINE, EXPERIMENT, LIMITS, PERCEIVED, TRUE, Trace, escape, figure
from .verdict import NOTHING, money


def ranking_in_words(ranked: Sequence[Sweep]) -> str:
    savings = max(ranked, key=lambda one: one.savings_swing)
    if savings.savings_swing < NOTHING:
        return "No input moves the true savings."
    for_savings = f"For the true savings: {_in_sentence(savings)}."
    if ranked[0].error_swing < 0.005:
        return f"No input moves the error. {for_savings}"
    if ranked[0] is savings:
        return f"What matters most, for the error and the true savings alike: {_in_sentence(savings)}."
    return f"What matters most for the error: {_in_sentence(ranked[0])}. {for_savings}"


def _in_sentence(sweep: Sweep) -> str:
    title = INPUTS[sweep.input].title
    return title if title[:2].isupper() else title[0].lower() + title[1:]


def _error(outcome: Outcome) -> str:
    return "No savings" if outcome.relative_error is None else PERCENT.format(outcome.relative_error)


def influence_table(ranked: Sequence[Sweep], currency: str) -> Table:
    rows = [
        (
            INPUTS[one.input].title,
            f"×{low.factor:.2f} to ×{high.factor:.2f}",
            f"{_error(low)} to {_error(high)}",
            f"{money(low.true_savings, currency)} to {money(high.true_savings, currency)}",
        )
        for one in ranked
        for low, high in [(one.outcomes[0], one.outcomes[-1])]
    ]
    return Table(("Input", "Varied", "Error", "True savings"), rows, "lrrr")


def sweep_table(sweep: Sweep, currency: str) -> Table:
    rows = [
        (
            f"×{it.factor:g}",
            money(it.perceived_savings, currency),
            money(it.true_savings, currency),
            _error(it),
        )
        for it in sweep.outcomes
    ]
    return Table((INPUTS[sweep.input].title, "Perceived", "True", "Error"), rows, "rrrr")


def _error_percent(outcome: Outcome) -> float | None:
    return None if outcome.relative_error is None else 100 * outcome.relative_error


def _side_by_side(currency: str) -> tuple[tuple[str, Callable[[Outcome], float | None]], ...]:
    savings = f"True savings ({escape(currency_symbol(currency))})"
    return ("Error (%)", _error_percent), (savings, lambda outcome: outcome.true_savings)


def tornado(ranked: Sequence[Sweep], currency: str) -> go.Figure:
    """Bars from the result as it is to that with each input smaller, and larger."""
    as_it_is = next(outcome for outcome in ranked[0].outcomes if outcome.factor == 1)
    traces: list[Trace] = []
    layout: dict[str, Any] = {}
    for (title, read), axis, domain in zip(
        _side_by_side(currency), ("", "2"), ([0, 0.47], [0.53, 1]), strict=True
    ):
        centre = read(as_it_is)
        for end, name, colour in ((0, f"÷ {FACTOR:g}", BASELINE), (-1, f"× {FACTOR:g}", EXPERIMENT)):
            values = [read(one.outcomes[end]) for one in ranked]
            traces.append(
                {
                    "type": "bar",
                    "orientation": "h",
                    "y": [INPUTS[one.input].title for one in ranked],
                    "x": [None if value is None or centre is None else value - centre for value in values],
                    "base": centre or 0,
                    "customdata": values,
                    "hovertemplate": "%{customdata:,.3~r}",
                    "name": f"Input {name}",
                    "legendgroup": name,
                    "offsetgroup": name,
                    "showlegend": not axis,
                    "marker": {"color": colour},
                    "xaxis": f"x{axis}",
                }
            )
        layout[f"xaxis{axis}"] = {
            "title": {"text": title},
            "domain": domain,
            "showgrid": True,
            "zeroline": False,
        }
    yaxis = {"autorange": "reversed", "automargin": True, "showgrid": False, "dtick": 1}
    return figure(traces, height=95 + 27 * len(ranked), bargap=0.25, yaxis=yaxis, **layout)


def sweep_figure(sweep: Sweep, project: Project, units: Units) -> go.Figure:
    """Against the input's own value where one number states it, and else against the factor."""
    swept, currency = INPUTS[sweep.input], project.tariff.currency
    stated = value_at(project, swept.path) if swept.path else None
    overridden = any(it.u_w_per_m2k and f".{it.kind}." in str(swept.path) for it in project.surfaces)
    alone = not (project.fitted or project.constructions or overridden)
    title, now = f"{swept.title}, as a multiple of the present", 1.0
    if isinstance(stated, float) and stated > 0 and (alone or swept.unit != "u_value"):
        unit = getattr(units, swept.unit)
        title, now = unit.title(swept.title), unit.to_display(stated)

    def line(name: str, colour: str, read: Callable[[Outcome], float | None], axis: str) -> Trace:
        return {
            "type": "scatter",
            "mode": "lines+markers",
            "x": [now * outcome.factor for outcome in sweep.outcomes],
            "y": [read(outcome) for outcome in sweep.outcomes],
            "name": name,
            "line": {"color": colour, "width": 2.5},
            "hovertemplate": "%{x:.3~r}: %{y:,.3~r}",
            "xaxis": f"x{axis}",
            "yaxis": f"y{axis}",
        }

    traces = [
        line("Error", LIMITS, _error_percent, ""),
        line("Perceived", PERCEIVED, lambda outcome: outcome.perceived_savings, "2"),
        line("True", TRUE, lambda outcome: outcome.true_savings, "2"),
    ]
    marks = [
        {"type": "line", "xref": axis, "yref": "paper", "x0": now, "x1": now, "y0": 0, "y1": 1}
        | {"line": {"color": EXPERIMENT, "dash": "dot", "width": 1.5}}
        for axis in ("x", "x2")
    ]
    savings = {"text": f"Savings ({escape(currency_symbol(currency))})"}
    return figure(
        traces,
        height=300,
        shapes=marks,
        xaxis={"domain": [0, 0.44]},
        xaxis2={"domain": [0.56, 1], "anchor": "y2"},
        yaxis={"title": {"text": "Error (%)"}, "rangemode": "tozero"},
        yaxis2={"title": savings, "anchor": "x2", "rangemode": "tozero"},
        margin={"l": 8, "r": 8, "t": 30, "b": 56},
        annotations=[
            {"text": title, "xref": "paper", "yref": "paper", "x": 0.5, "y": 0, "yshift": -28}
            | {"yanchor": "top", "showarrow": False}
        ],
    )
