"""Bar charts of savings: from perceived to true, across controllers, and against an interval."""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from textwrap import wrap
from typing import Any

import plotly.graph_objects as go

from ..messages.units import currency_symbol
from ..savings.accounting import Savings
from ..simulation.results import Simulation
from .result_tables import ledger_lines
from .style import LIMITS, PERCEIVED, TRUE, Trace, escape, figure, shortened, translucent
from .svg import PAYS
from .verdict import NOTHING, money, money_range

_NAMED_ZONES = 4


def shifts(result: Simulation) -> list[tuple[str, float]]:
    """What lies between perceived and true savings: the other zones' savings, largest first."""
    lines = [
        line for line in ledger_lines(result) if not line.perceived and abs(line.costs.savings) >= NOTHING
    ]
    zones = [(line.name, line.costs.savings) for line in lines if line.name in result.zones]
    if len(zones) > _NAMED_ZONES:
        rest = zones[_NAMED_ZONES - 1 :]
        zones[_NAMED_ZONES - 1 :] = [(f"{len(rest)} more zones", sum(amount for _, amount in rest))]
    return zones + [(line.name, line.costs.savings) for line in lines if line.name not in result.zones]


def waterfall(result: Simulation, height: int = 300) -> go.Figure:
    names, amounts = zip(
        ("Perceived", result.perceived_savings), *shifts(result), ("True", result.true_savings), strict=True
    )
    levels = list(accumulate(amounts[:-1]))
    colours = [PERCEIVED, *(translucent(TRUE, 0.55) if step > 0 else PAYS for step in amounts[1:-1]), TRUE]
    bars = _bars(amounts, result.currency, base=[0, *levels[:-1], 0], marker={"color": colours})
    connectors = [
        {"type": "line", "x0": at + 0.35, "x1": at + 0.65, "y0": level, "y1": level}
        | {"line": {"color": LIMITS, "width": 1.5}}
        for at, level in enumerate(levels)
    ]
    axes = _axes(names, result.currency, levels)
    return figure([bars], height=height, shapes=connectors, showlegend=False, bargap=0.3, **axes)


def side_by_side(results: Mapping[str, Savings], height: int = 300) -> go.Figure:
    """Perceived and true savings of each result."""
    currency = next(iter(results.values())).currency
    perceived = [result.perceived_savings for result in results.values()]
    true = [result.true_savings for result in results.values()]
    traces = [
        _bars(perceived, currency, name="Perceived", marker={"color": PERCEIVED}),
        _bars(true, currency, name="True", marker={"color": TRUE}),
    ]
    return figure(traces, height=height, bargap=0.35, **_axes(list(results), currency, perceived + true))


def estimate_bars(
    simulated: Savings, estimate: float, interval: tuple[float, float], height: int = 300
) -> go.Figure:
    """A simulation's savings beside those estimated from its temperatures alone."""
    currency, (low, high) = simulated.currency, interval
    amounts = [simulated.perceived_savings, simulated.true_savings, estimate]
    bars = _bars(amounts, currency, marker={"color": [PERCEIVED, TRUE, translucent(TRUE, 0.45)]})
    label, bars["text"][2] = bars["text"][2], ""
    whisker = {
        "type": "scatter",
        "mode": "lines+markers+text",
        "x": [2, 2],
        "y": [low, high],
        "text": ["", f"{label}<br>({escape(money_range(low, high, currency))})"],
        "textposition": "top center",
        "marker": {"symbol": "line-ew-open", "size": 22, "color": LIMITS, "line": {"width": 3}},
        "line": {"color": LIMITS, "width": 3},
        "hoverinfo": "skip",
        "cliponaxis": False,
    }
    axes = _axes(["Perceived", "True", "From the logs"], currency, [*amounts, low, 1.15 * high])
    return figure([bars, whisker], height=height, showlegend=False, bargap=0.35, **axes)


def _bars(amounts: Sequence[float], currency: str, **more: Any) -> Trace:
    return {
        "type": "bar",
        "x": list(range(len(amounts))),
        "y": [round(amount, 8) for amount in amounts],
        "text": [f"<b>{escape(money(amount, currency))}</b>" for amount in amounts],
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hoverinfo": "skip",
        **more,
    }


def _axes(names: Sequence[str], currency: str, levels: Sequence[float]) -> dict[str, Any]:
    low, high = min(0, *levels), max(0, *levels)
    room = 0.14 * (high - low) + 10 * NOTHING
    return {
        # Positions rather than categories, since a zone may be named like a total.
        "xaxis": {
            "tickvals": list(range(len(names))),
            "ticktext": ["<br>".join(map(escape, wrap(shortened(name, 32), 15))) for name in names],
            "range": [-0.5, len(names) - 0.5],
            "fixedrange": True,
            "zeroline": False,
        },
        "yaxis": {
            "title": {"text": f"Savings ({escape(currency_symbol(currency))})"},
            "range": [low - room * (min(levels) < room), high + room],
            "fixedrange": True,
            "zerolinecolor": LIMITS,
        },
    }
