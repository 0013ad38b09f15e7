"""A checked claim in words, with what to ask whoever made it."""

import plotly.graph_objects as go

from ..messages import listed
from ..messages.table import Table
from ..messages.units import format_number
from ..planning.claim import Claim
from .style import LIMITS, PERCEIVED, TRUE, figure

_ASKED = 4


def percent_text(percent: float, claim: Claim) -> str:
    return format_number(percent, 0 if claim.claimed_percent >= 10 else 1) + "%"


def claim_range(claim: Claim) -> str:
    return f"{percent_text(claim.interval.low, claim)} to {percent_text(claim.interval.high, claim)}"


def claim_in_words(claim: Claim, place: str | None = None) -> str:
    return (
        f"{claim.claimed_percent:g}% in {place or listed(claim.zones)} is about "
        f"{percent_text(claim.true_percent, claim)} for the building, likely {claim_range(claim)}."
    )


def claim_basis(claim: Claim) -> str:
    return (
        "Both are percent of the pilot zones' own bill. The rest of the claim is heat that the rooms next "
        f"door supply instead. The range is meant to hold the truth {claim.interval.level:.0%} of the time, "
        "if the claim itself was measured well. As a share of the whole building's bill, both are smaller."
    )


def claim_bars(claim: Claim) -> go.Figure:
    true, interval = claim.true_percent, claim.interval
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": ["Claimed", "For the building"],
        "x": [claim.claimed_percent, true],
        "marker": {"color": [PERCEIVED, TRUE]},
        "hoverinfo": "skip",
    }
    whisker = {
        "type": "scatter",
        "mode": "lines+markers",
        "x": [interval.low, interval.high],
        "y": ["For the building"] * 2,
        "marker": {"symbol": "line-ns-open", "size": 18, "color": LIMITS, "line": {"width": 3}},
        "line": {"color": LIMITS, "width": 3},
        "hoverinfo": "skip",
    }
    return figure(
        [bars, whisker],
        height=180,
        showlegend=False,
        xaxis={"ticksuffix": "%", "showgrid": True, "fixedrange": True},
        yaxis={"autorange": "reversed", "showgrid": False, "fixedrange": True},
    )


def questions_table(claim: Claim) -> Table:
    """Those whose answers would move the estimate most."""
    rows = [
        (one.remedy, " to ".join(percent_text(end, claim) for end in sorted((one.at_low, one.at_high))))
        for one in claim.sensitivities
        if one.remedy
    ]
    return Table(("What to ask the vendor", "The answer gives"), rows[:_ASKED], "lr")
