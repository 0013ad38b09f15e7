"""The planner's results as a figure, as tables and in words."""

import pandas as pd
import plotly.graph_objects as go

from ..messages import listed
from ..messages.table import Table
from ..messages.units import PERCENT, Units
from ..planning.planner import Pilot, PilotPlan, PilotSet
from .style import EXPERIMENT, PERCEIVED, Trace, escape, figure
from .verdict import ratio_text


def pilot_in_words(pilot: Pilot, best: PilotSet | None) -> str:
    """`best` is the set that the planner found, if the pilot is that set."""
    count, names = len(pilot.zones), listed(pilot.zones)
    if best is None:
        opening = f"A pilot of {names}"
    else:
        size = "single zone" if count == 1 else f"set of {count} zones"
        opening = f"The best {size} to pilot{'' if best.exact else ' that a search found'} is {names}. It"
    if pilot.relative_error is None:
        return (
            f"{opening} has no path to outdoors: at one steady price of heat, none of its savings are real."
        )
    if pilot.relative_error == 0:
        return f"{opening} exchanges no heat with other zones, so its savings would be the building's."
    error = ratio_text(pilot.relative_error)
    return f"{opening} would overstate the true savings by {error} under steady prices."


def error_against_size(plan: PilotPlan, pilot: Pilot | None, height: int = 330) -> go.Figure:
    sets = plan.best_sets
    kinds = ["exact" if best.exact else "searched" for best in sets]
    traces: list[Trace] = [
        {
            "type": "scatter",
            "mode": "lines+markers",
            "name": "Best set" if all(best.exact for best in sets) else "Best set (hollow: searched)",
            "x": [len(best.zones) for best in sets],
            "y": [None if best.relative_error is None else 100 * best.relative_error for best in sets],
            "text": [
                f"{escape(listed(best.zones))} ({kind})" for best, kind in zip(sets, kinds, strict=True)
            ],
            "hovertemplate": "%{y:,.0f}%: %{text}<extra></extra>",
            "line": {"color": PERCEIVED, "width": 2.5 if len(sets) <= 30 else 1},
            "marker": {
                "size": 9 if len(sets) <= 30 else 5,
                "symbol": ["circle" if best.exact else "circle-open" for best in sets],
            },
            "cliponaxis": False,
        }
    ]
    if pilot and pilot.relative_error is not None:
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": "This pilot",
                "x": [len(pilot.zones)],
                "y": [100 * pilot.relative_error],
                "marker": {"color": EXPERIMENT, "size": 18, "symbol": "circle-open", "line": {"width": 3}},
                "hoverinfo": "skip",
                "cliponaxis": False,
            }
        )
    return figure(
        traces,
        height=height,
        showlegend=True,
        xaxis={"title": {"text": "Zones in the pilot"}, **({"dtick": 1} if len(sets) <= 12 else {})},
        yaxis={"title": {"text": "Error"}, "ticksuffix": "%", "rangemode": "tozero"},
    )


def sensor_table(pilot: Pilot) -> Table:
    rows = [
        [item.name, PERCENT.format(item.share), "Needed" if item.needs_sensor else "Optional", item.reason]
        for item in pilot.neighbours
    ]
    return Table(("Neighbour", "Share of the exchange", "Sensor", "Why"), rows, "lr")


def ranking_table(plan: PilotPlan, units: Units) -> Table:
    unit = units.conductance
    rows = [
        [
            zone.name,
            unit.format(zone.to_other_zones_w_per_k),
            unit.format(zone.to_outside_w_per_k),
            ratio_text(zone.relative_error),
        ]
        for zone in plan.zones
    ]
    return Table(("Zone", "To other zones", "To outdoors and ground", "Error alone"), rows, "lrrr")


def best_sets_data(plan: PilotPlan) -> pd.DataFrame:
    rows = [
        (
            len(best.zones),
            ratio_text(best.relative_error),
            "exact" if best.exact else "searched",
            " | ".join(best.zones),
        )
        for best in plan.best_sets
    ]
    return pd.DataFrame(rows, columns=["size", "error", "found by", "zones"])
