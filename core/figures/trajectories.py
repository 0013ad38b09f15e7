"""Baseline against experiment over time, for groups of zones side by side."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from ..messages.units import Unit, Units, currency_symbol
from ..simulation.results import Simulation
from .style import (
    BASELINE,
    EXPERIMENT,
    LIMITS,
    MAX_POINTS,
    PERCEIVED,
    TRUE,
    Days,
    Trace,
    axis_suffix,
    escape,
    figure,
    shortened,
    time_line,
    time_panels,
    translucent,
    within,
)
from .verdict import money, money_change

_ROW_DOMAINS = ([0.66, 1], [0.31, 0.62], [0, 0.27])
_COLUMN_GAP = 0.07


def zone_groups(result: Simulation) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """What can be plotted on the pilot's side and on the other: groups by title, the likeliest first."""
    names, controlled, neighbours = result.project.zone_names, result.controlled, list(result.neighbours)
    others = list(dict.fromkeys([*neighbours, *(name for name in names if name not in controlled)]))
    own = {_all(controlled, "controlled zones"): controlled} if len(controlled) > 1 else {}
    rest = {_all(neighbours, "neighbours"): neighbours} if len(neighbours) > 1 else {}
    if len(others) > max(len(neighbours), 1):
        rest[_all(others, "other zones")] = others
    own, rest = own | {name: [name] for name in controlled}, rest | {name: [name] for name in others}
    # The mean of a heated room and a garage would describe neither.
    if any(not zone.equipped for zone in result.project.zones if zone.name in neighbours):
        rest = {neighbours[0]: neighbours[:1]} | rest
    # Under VAV the bill moves at the air handler, so that comes first.
    handlers = {
        system.name: [*(zone for zone in system.zones if zone not in controlled), system.name]
        for system in result.project.systems
        if system.name in result.air_handlers and set(system.zones) - set(controlled)
    }
    return own, {f"{name} and other zones": members for name, members in handlers.items()} | rest


def trajectories(
    result: Simulation,
    groups: Mapping[str, Sequence[str]],
    units: Units,
    days: Days = None,
    height: int = 450,
) -> go.Figure:
    """Temperature, load and cumulative cost. A group has its zones' mean temperature and their totals."""
    load_name, sign = _load_axis(result)
    row_titles = (
        f"Temperature<br>({units.temperature.label})",
        f"{load_name}<br>({units.thermal_power.label})",
        f"Cost so far<br>({escape(currency_symbol(result.currency))})",
    )
    traces: list[Trace] = []
    costs = result.zones | result.air_handlers
    layout: dict[str, Any] = {"annotations": []}
    width = (1 + _COLUMN_GAP) / len(groups)
    for column, (title, zones) in enumerate(groups.items()):
        x, left = axis_suffix(column), column * width
        for row, lines in enumerate(_rows(result, list(zones), units, days, sign)):
            y = axis_suffix(3 * column + row)
            traces += [line | {"xaxis": f"x{x}", "yaxis": f"y{y}"} for line in lines]
            layout[f"yaxis{y}"] = {
                "domain": _ROW_DOMAINS[row],
                "anchor": f"x{x}",
                "hoverformat": ",.2f",
                "zeroline": False,
                "nticks": 5,
                "title": {"text": "" if column else row_titles[row], "font": {"size": 13}, "standoff": 14},
            }
        # One temperature scale, or a steady neighbour's rounding noise would fill its panel.
        if column:
            layout[f"yaxis{axis_suffix(3 * column)}"]["matches"] = "y"
        layout[f"xaxis{x}"] = {
            "type": "date",
            "domain": [left, min(left + width - _COLUMN_GAP, 1)],
            "anchor": f"y{y}",
            "showgrid": True,
            "tickangle": 0,
            **({"matches": "x"} if column else {}),
        }
        saved = money_change(sum(costs[name].savings for name in zones), result.currency)
        heading = f"<b>{escape(shortened(title, 28))}</b>: {escape(saved)}"
        layout["annotations"].append(
            {"text": heading, "x": left, "y": 1, "xanchor": "left", "yanchor": "bottom", "showarrow": False}
            | {"xref": "paper", "yref": "paper", "font": {"size": 14}}
        )
    listed: set[str] = set()
    for trace in traces:
        trace["showlegend"] = trace["legendgroup"] not in listed
        listed.add(trace["legendgroup"])
    legend = {
        "orientation": "h",
        "x": 0.5,
        "xanchor": "center",
        "y": 0,
        "yref": "container",
        "yanchor": "bottom",
    }
    return figure(
        traces,
        height=height,
        hovermode="x unified",
        legend=legend,
        margin={"l": 76, "r": 8, "t": 26, "b": 8},
        **layout,
    )


def differences(
    result: Simulation,
    groups: Mapping[str, Sequence[str]],
    units: Units,
    days: Days = None,
    height: int = 450,
) -> go.Figure:
    """Experiment minus baseline, with the groups in the same panels, above the savings so far."""
    load_name, sign = _load_axis(result)
    warmer_k = result.experiment.temperature_c - result.baseline.temperature_c
    hours = (warmer_k.index[1] - warmer_k.index[0]) / pd.Timedelta(hours=1)
    # Summed, since the pilot's peaks would flatten a neighbour's small and steady change.
    more_kw = sign * (result.experiment.load_kw - result.baseline.load_kw)
    more_kwh = hours * more_kw.reindex(warmer_k.index).cumsum().shift(fill_value=0.0)

    def lines(table: pd.DataFrame, combine: str, unit: Unit) -> list[Trace]:
        traces = []
        for title, members in groups.items():
            zones = [name for name in members if name in table]
            colour = EXPERIMENT if set(zones) & set(result.controlled) else BASELINE
            values = unit.to_display(table[zones].agg(combine, axis=1)).round(6)
            shown = within(values.tz_convert(result.project.timezone), days)
            fill: Trace = {"fill": "tozeroy", "fillcolor": translucent(colour, 0.15)}
            traces.append(time_line(shown, shortened(title, 28), colour, **fill))
        return traces

    degrees = units.temperature_difference
    panels = [
        (degrees.title("Change in temperature"), lines(warmer_k, "mean", degrees)),
        (units.heat.title(f"Extra {load_name.lower()} so far"), lines(more_kwh, "sum", units.heat)),
        _savings_panel(result, days),
    ]
    return time_panels(panels, height)


def savings_so_far(result: Simulation, days: Days = None) -> go.Figure:
    """The whole ledger, with any air handlers and demand charge. Its lines end at the headline's figures."""
    return time_panels([_savings_panel(result, days)], 230)


def _savings_panel(result: Simulation, days: Days) -> tuple[str, list[Trace]]:
    totals = result.cumulative_savings().tz_convert(result.project.timezone)
    lines = [
        time_line(
            within(totals[kind], days),
            f"{kind.title()}: {money(totals[kind].iloc[-1], result.currency)}",
            colour,
        )
        for kind, colour in (("perceived", PERCEIVED), ("true", TRUE))
    ]
    return f"Savings so far ({currency_symbol(result.currency)})", lines


def _all(zones: Sequence[str], kind: str) -> str:
    return f"Both {kind}" if len(zones) == 2 else f"All {len(zones)} {kind}"


def _load_axis(result: Simulation) -> tuple[str, int]:
    """A title and a sign, so that in a building that only cools, more cooling is drawn higher."""
    load = result.baseline.load_kw.to_numpy()
    heating, cooling = load[load > 0].sum(), -load[load < 0].sum()
    if min(heating, cooling) > 0.01 * max(heating, cooling):
        return "Heat (+), cool (−)", 1
    return ("Cooling", -1) if cooling > heating else ("Heating", 1)


def _rows(result: Simulation, zones: list[str], units: Units, days: Days, sign: int) -> list[list[Trace]]:
    clock = pd.DatetimeIndex(result.baseline.temperature_c.index).tz_convert(result.project.timezone)
    boundaries = clock.tz_localize(None)
    starts = boundaries[:-1]

    def line(values: np.ndarray, name: str, colour: str, **more: Any) -> Trace:
        shown = within(
            pd.Series(values, starts if len(values) == len(starts) else boundaries, copy=False), days
        )
        trace = time_line(shown, name, colour, legendgroup=colour, **more)
        trace["line"]["width"] = 1.3 if colour == LIMITS else 1.8
        if len(shown) > MAX_POINTS:
            # Thinned lines fill their panel, and the top one would hide the rest.
            trace["line"]["width"], trace["opacity"] = 1, 0.6
        return trace

    def together(table: pd.DataFrame, mean: bool = False) -> np.ndarray:
        columns = [table.columns.get_loc(name) for name in zones if name in table]
        total = table.to_numpy()[:, columns].sum(axis=1)
        return (total / len(columns) if mean else total).round(6)

    temperature, load, cost = [], [], []
    if set(zones) <= set(result.comfort_low_c):
        for limit in (result.comfort_high_c, result.comfort_low_c):
            shown = units.temperature.to_display(together(limit, mean=True))
            temperature.append(line(shown, "Comfort limit", LIMITS, dash="dot"))
    for name, colour, run in (
        ("Baseline", BASELINE, result.baseline),
        ("Experiment", EXPERIMENT, result.experiment),
    ):
        degrees = units.temperature.to_display(together(run.temperature_c, mean=True))
        # Dashes let the baseline show through where the two are the same.
        same = run is result.experiment and not set(zones) & set(result.controlled)
        temperature.append(line(degrees, name, colour, dash="dash" if same else "solid"))
        load.append(
            line(units.thermal_power.to_display(sign * together(run.load_kw)), name, colour, steps=True)
        )
        spent = np.append(0.0, together(run.cost).cumsum())
        cost.append(line(spent, name, colour))
    return [temperature, load, cost]
