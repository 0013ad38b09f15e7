"""A year's savings by month."""

from __future__ import annotations

from calendar import month_abbr
from collections.abc import Mapping
from typing import TYPE_CHECKING

import plotly.graph_objects as go

from ..messages.units import currency_symbol
from .style import LIMITS, TRUE, escape, figure, translucent
from .verdict import money, money_range

if TYPE_CHECKING:
    from ..correction.outlook import Projection


def months_figure(scopes: Mapping[str, Projection], currency: str) -> go.Figure:
    """The pilot's zones beside the rollout, each month with its interval."""
    bars = []
    for (name, projection), colour in zip(scopes.items(), (translucent(TRUE, 0.45), TRUE), strict=True):
        savings, low, high = (projection.months[key].to_numpy() for key in ("true_savings", "low", "high"))
        bars.append(
            {
                "type": "bar",
                "name": escape(name),
                "x": month_abbr[1:],
                "y": savings,
                "marker": {"color": colour},
                "error_y": {
                    "array": high - savings,
                    "arrayminus": savings - low,
                    "color": LIMITS,
                    "width": 3,
                },
                "hovertext": [
                    escape(f"{money(value, currency)} ({money_range(least, most, currency)})")
                    for value, least, most in zip(savings, low, high, strict=True)
                ],
                "hoverinfo": "text",
            }
        )
    title = f"True savings ({escape(currency_symbol(currency))} a month)"
    return figure(
        bars,
        height=290,
        barmode="group",
        xaxis={"fixedrange": True, "automargin": True},
        yaxis={"title": {"text": title}, "fixedrange": True, "automargin": True},
    )
