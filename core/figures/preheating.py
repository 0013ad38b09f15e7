"""A controlled zone's temperature above the price of heat that drives it."""

import pandas as pd
import plotly.graph_objects as go

from ..messages.units import Units
from ..simulation.results import Simulation
from .style import BASELINE, EXPERIMENT, PERCEIVED, time_line, time_panels

_DAY_MS = 86_400_000


def preheating(result: Simulation, price_of_heat: pd.Series, units: Units, height: int) -> go.Figure:
    zone, clock = result.controlled[0], result.project.timezone
    temperatures = [
        time_line(units.temperature.to_display(run.temperature_c[zone].tz_convert(clock)), name, colour)
        for run, name, colour in (
            (result.baseline, "Baseline", BASELINE),
            (result.experiment, "Pilot", EXPERIMENT),
        )
    ]
    unit = units.per_heat.priced_in(result.currency)
    price = time_line(
        unit.to_display(price_of_heat.tz_convert(clock)), "Price", PERCEIVED, steps=True, showlegend=False
    )
    panels = [(units.temperature.title(zone), temperatures), (unit.title("Price of heat"), [price])]
    days = {"type": "date", "anchor": "y2", "dtick": _DAY_MS, "tickformat": "%-d %b", "showgrid": True}
    return time_panels(panels, height, xaxis=days)
