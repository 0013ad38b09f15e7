"""What a kWh of each fuel costs and emits in each step, and what peak demand costs."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..messages import InputError, Notice, Setting
from ..project.fabric import ELECTRICITY
from ..project.schedules import Schedule, sample, values_of
from ..project.schema import Project
from .data_files import parsed
from .timeline import Timeline

_PRICE_RESOLUTION_MINUTES = 5


@dataclass(frozen=True)
class DemandWindow:
    """The steps of one calendar month whose highest electric load is charged at one rate."""

    label: str
    price_per_kw: float
    """The monthly rate, times the share of the month that the timeline covers."""
    steps: np.ndarray


@dataclass(frozen=True)
class Rates:
    price_per_kwh: dict[str, np.ndarray]
    """By fuel."""
    emissions_kg_per_kwh: dict[str, np.ndarray]
    """By fuel, for those that have a factor."""
    demand: tuple[DemandWindow, ...]
    other_load_kw: np.ndarray
    notices: tuple[Notice, ...]
    billing_edges: np.ndarray | None = None
    """Where the demand meter's intervals start and end, counted in steps. None if no step is shorter."""

    def billed_kw(self, hvac_electricity_kw: np.ndarray) -> np.ndarray:
        """The building's load in each step as the demand meter has it: the mean over the billing interval."""
        load, edges = hvac_electricity_kw + self.other_load_kw, self.billing_edges
        if edges is None:
            return load
        boundaries = np.arange(len(load) + 1)
        means = np.diff(np.interp(edges, boundaries, np.append(0, load.cumsum()))) / np.diff(edges)
        return means[np.searchsorted(edges, boundaries[:-1] + 0.5) - 1]

    def demand_cost(self, hvac_electricity_kw: np.ndarray) -> float:
        return float(self.demand_costs(hvac_electricity_kw).sum())

    def demand_costs(self, hvac_electricity_kw: np.ndarray) -> np.ndarray:
        """By step: each peak's charge, spread evenly over the steps that could have set it."""
        load = self.billed_kw(hvac_electricity_kw)
        costs = np.zeros(len(load))
        for window in self.demand:
            billed = load[window.steps]
            costs[window.steps] += window.price_per_kw * billed.max() / len(billed)
        return costs


def rates_for(project: Project, timeline: Timeline) -> Rates:
    tariff, clock = project.tariff, timeline.clock[:-1]
    notices: list[Notice] = []
    demand: list[tuple[str, float, np.ndarray]] = []

    def scheduled(schedule: Schedule) -> np.ndarray:
        return _step_means(lambda times: sample(schedule, timeline.on_clock(times)), timeline)

    prices = {name: scheduled(fuel.price_per_kwh) for name, fuel in tariff.fuels.items()}
    factors = {name: fuel.emissions_kg_per_kwh for name, fuel in tariff.fuels.items()}
    factors[ELECTRICITY] = tariff.emissions_kg_per_kwh
    emissions = {name: scheduled(factor) for name, factor in factors.items() if factor is not None}

    if tariff.price_per_kwh is not None:
        prices[ELECTRICITY] = scheduled(tariff.price_per_kwh)
    if project.file_names:
        from ..readers import read_rates, read_urdb
    if source := tariff.price_series:
        series = parsed(read_rates, project, source.file, source, project.timezone, "price")
        _check_currency(source.file, series.currency, tariff.currency)
        prices[ELECTRICITY] = _step_means(series.sample, timeline)
        notices += series.notices
    if source := tariff.emissions_series:
        series = parsed(read_rates, project, source.file, source, project.timezone, "emissions")
        emissions[ELECTRICITY] = _step_means(series.sample, timeline)
        notices += series.notices
    if tariff.urdb_file is not None:
        urdb = parsed(read_urdb, project, tariff.urdb_file, tariff.urdb_tier, tariff.urdb_demand_tier)
        _check_currency(tariff.urdb_file, "USD", tariff.currency)
        prices[ELECTRICITY] = _step_means(lambda times: urdb.price(timeline.on_clock(times)), timeline)
        demand += urdb.demand_windows(clock)
        notices += urdb.notices
    if (charge := tariff.demand_charge_per_kw_month) is not None:
        in_force = sample(charge, clock)
        demand += [(f"{rate:g} per kW", rate, in_force == rate) for rate in sorted(set(values_of(charge)))]
    windows = _by_month(demand, timeline)
    edges = _billing_edges(timeline, tariff.demand_window_minutes)
    return Rates(prices, emissions, windows, sample(tariff.other_load_kw, clock), tuple(notices), edges)


def _billing_edges(timeline: Timeline, window_minutes: int) -> np.ndarray | None:
    """Intervals follow the clock. A part of one at either end joins the next, so that none is short."""
    step_minutes, start = round(timeline.step_hours * 60, 9), timeline.clock[0]
    if step_minutes >= window_minutes:
        return None
    first = -(60 * start.hour + start.minute) % window_minutes
    inner = np.arange(first, timeline.steps * step_minutes + 1e-6, window_minutes)[1:-1]
    return np.concatenate([[0], inner / step_minutes, [timeline.steps]])


def _step_means(value_at: Callable[[pd.DatetimeIndex], np.ndarray], timeline: Timeline) -> np.ndarray:
    """A rate may change within a long step."""
    parts = math.ceil(timeline.step_hours * 60 / _PRICE_RESOLUTION_MINUTES - 1e-9)
    spacing = (timeline.times[1] - timeline.times[0]) / parts
    values = value_at(pd.date_range(timeline.times[0], periods=timeline.steps * parts, freq=spacing))
    return values.reshape(-1, parts).mean(axis=1)


def _check_currency(file: str, stated: str | None, expected: str) -> None:
    if stated is not None and stated.upper() != expected.upper():
        raise InputError(
            '{file} gives prices in {stated}, but {currency} is "{expected}". Set the currency to {stated}.',
            id="currency_differs",
            file=file,
            stated=stated,
            currency=Setting("tariff.currency", "the project's currency"),
            expected=expected,
        )


def _by_month(charges: list[tuple[str, float, np.ndarray]], timeline: Timeline) -> tuple[DemandWindow, ...]:
    if not charges:
        return ()
    months = timeline.clock[:-1].to_period("M")
    windows = []
    for month in months.unique():
        inside = np.asarray(months == month)
        # Noon exists on every clock; a clock change makes the month an hour longer or shorter.
        ends = pd.DatetimeIndex([month.start_time, month.end_time.normalize()]) + pd.Timedelta(hours=12)
        first, last = ends.tz_localize(timeline.timezone)
        hours = (last - first) / pd.Timedelta(hours=1) + 24
        share = min(inside.sum() * timeline.step_hours / hours, 1.0)
        windows += [
            DemandWindow(f"{month}, {label}", rate * share, np.flatnonzero(inside & applies))
            for label, rate, applies in charges
            if rate > 0 and (inside & applies).any()
        ]
    return tuple(windows)
