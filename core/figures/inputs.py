"""What acts on one zone over the period: weather, setpoints, gains, COP and prices."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..conditions.steps import Conditions, conditions_for
from ..conditions.systems.layout import kw_per_k_of_l_per_s
from ..conditions.timeline import Timeline
from ..messages import Notice
from ..messages.units import UNITLESS, Unit, Units
from ..project.fabric import ELECTRICITY
from ..project.schedules import sample
from ..project.schema import Project
from .style import (
    BASELINE,
    COOLING,
    HEATING,
    LIMITS,
    SUN,
    TRUE,
    Days,
    axis_suffix,
    shortened,
    time_line,
    time_panels,
    within,
)

_PANEL_HEIGHT = 106
_MAX_NAME_LENGTH = 20


@dataclass(frozen=True)
class _Line:
    name: str
    values: np.ndarray
    colour: str
    steps: bool = False
    dash: str = "solid"


@dataclass(frozen=True)
class _Panel:
    title: str
    unit: Unit
    lines: list[_Line]
    legend: bool = False
    """Only where the title leaves room. The COP's explains the colours of heating and cooling for all."""


@dataclass(frozen=True)
class ZoneInputs:
    """Small enough to come back from a worker, as the whole `Conditions` of a large building are not."""

    timeline: Timeline
    panels: list[_Panel]
    notices: tuple[Notice, ...]


def zone_inputs(project: Project, zone: int, units: Units) -> ZoneInputs:
    conditions = conditions_for(project)
    return ZoneInputs(conditions.timeline, _panels(conditions, zone, units), conditions.notices)


def inputs_figure(inputs: ZoneInputs, days: Days = None) -> go.Figure:
    """One panel for each input, on a shared time axis."""
    clock = inputs.timeline.clock[:-1]
    panels = [
        (
            panel.unit.title(panel.title),
            [
                time_line(
                    within(pd.Series(panel.unit.to_display(line.values), clock), days),
                    line.name,
                    line.colour,
                    steps=line.steps,
                    dash=line.dash,
                    showlegend=panel.legend,
                )
                for line in panel.lines
            ],
        )
        for panel in inputs.panels
    ]
    drawn = time_panels(panels, _PANEL_HEIGHT * len(panels))
    for row, (_, lines) in enumerate(panels):
        # Plotly spans ±1 about a constant, in which a price of 0.15 cannot be read.
        values = np.concatenate([line["y"] for line in lines]) if lines else np.zeros(1)
        if (level := values[0]) and (values == level).all():
            drawn.layout[f"yaxis{axis_suffix(row)}"].range = sorted((0.7 * level, 1.3 * level))
    return drawn


def inputs_table(inputs: ZoneInputs) -> pd.DataFrame:
    """Every step of what `inputs_figure` draws."""
    timeline = inputs.timeline
    columns = {
        panel.unit.title(f"{panel.title}: {line.name}"): panel.unit.to_display(line.values)
        for panel in inputs.panels
        for line in panel.lines
    }
    return pd.DataFrame(columns, timeline.times[:-1].tz_convert(timeline.timezone).rename("Time"))


def _panels(conditions: Conditions, zone: int, units: Units) -> list[_Panel]:
    project, rates = conditions.project, conditions.rates
    name, currency = shortened(project.zones[zone].name, _MAX_NAME_LENGTH), project.tariff.currency
    both = (("Heating", conditions.heating, HEATING), ("Cooling", conditions.cooling, COOLING))
    services = [(label, service, colour) for label, service, colour in both if service.installed[zone]]
    setpoints = [
        _Line(label, service.setpoint_c[:, zone], colour, True) for label, service, colour in services
    ]
    cops = [
        _Line(label, conditions.cop_in_use(service)[:, zone], colour) for label, service, colour in services
    ]
    thermal_prices = [
        _Line(label, conditions.thermal_price(service)[:, zone], colour)
        for label, service, colour in services
    ]
    gains = [
        _Line("Internal", conditions.internal_gains_kw[:, zone], LIMITS, True),
        _Line("With sun", conditions.gains_kw[:, zone], SUN),
    ]
    price = [_Line("Electricity", rates.price_per_kwh[ELECTRICITY], TRUE, True)]
    band = _band(conditions, zone, setpoints)
    outdoors = "Outdoor temperature" + (", synthetic" if project.weather and project.weather.preset else "")
    panels = [
        _Panel(outdoors, units.temperature, [_Line("Outdoors", conditions.outdoor_c, BASELINE)]),
        _Panel(f"Setpoint{' and band' if band else ''}, {name}", units.temperature, setpoints + band),
        _Panel(f"Gains, {name}", units.thermal_power, gains, legend=True),
        _Panel(f"Airflow, {name}", units.airflow, _airflows(conditions, zone), legend=True),
        _Panel("COP", UNITLESS, cops, legend=True),
        _Panel("Electricity price", units.per_electricity.priced_in(currency), price),
        _Panel("Thermal price: energy price ÷ COP", units.per_heat.priced_in(currency), thermal_prices),
    ]
    if project.tariff.emissions_series or isinstance(project.tariff.emissions_kg_per_kwh, dict):
        factor = _Line("Electricity", rates.emissions_kg_per_kwh[ELECTRICITY], LIMITS, True)
        panels.append(_Panel("Emissions", units.emission_factor, [factor]))
    return [panel for panel in panels if panel.lines]


def _airflows(conditions: Conditions, zone: int) -> list[_Line]:
    """What reaches the zone whatever its load, and the most that its system can supply."""
    if conditions.airflow is None:
        return []
    per_litre = kw_per_k_of_l_per_s(conditions.project) * conditions.project.zones[zone].multiplier
    steady = conditions.airflow.conductance[:, zone] / per_litre
    system = next((system for system in conditions.systems.described if zone in system.zones), None)
    if system is None:
        return [_Line("Ventilation", steady, BASELINE, True)] if steady.any() else []
    design = np.full(len(steady), system.design[system.zones == zone][0] / per_litre)
    return [
        _Line(system.steady_air_label, steady, BASELINE, True),
        _Line("Design", design, LIMITS, True, "dot"),
    ]


def _band(conditions: Conditions, zone: int, setpoints: list[_Line]) -> list[_Line]:
    """The widest that the comfort band gets while the baseline stays within its setpoints."""
    if not conditions.controlled[zone]:
        return []
    control, clock = conditions.project.control, conditions.timeline.clock[:-1]
    deviation = conditions.max_deviation_k[:-1]
    floor = -np.inf if control.min_temperature_c is None else sample(control.min_temperature_c, clock)
    ceiling = np.inf if control.max_temperature_c is None else sample(control.max_temperature_c, clock)
    edges = {"Band, low": setpoints[0].values - deviation, "Band, high": setpoints[-1].values + deviation}
    return [_Line(name, np.clip(edge, floor, ceiling), LIMITS, True, "dot") for name, edge in edges.items()]
