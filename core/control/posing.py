"""From a building and its baseline to the controller's problem."""

from dataclasses import replace

import numpy as np

from ..conditions.equipment import Service
from ..conditions.steps import Conditions
from ..project.fabric import ELECTRICITY
from ..project.schedules import sample
from ..thermal.dynamics import Dynamics
from ..thermal.plant import Run
from ..thermal.regimes import Regime, holds
from ..thermal.thermostats import airflow_kw_per_k
from .problem import Peaks, Problem, Supply
from .response import response_of

MAX_FLOATING_NEIGHBOURS = 12
MAX_FLOATING_WITH_WALL_NODES = 3
"""Beyond this many, the controller takes zones that float as held. The plant never does.

Walls make each one five times as dear to plan for, and shield the controlled zones from it.
"""
_COMFORT_PENALTY = 1e3
_BORROWING_PENALTY = 10
_TIE_BREAK = 1e-6


def comfort_band(conditions: Conditions, baseline: Run) -> tuple[np.ndarray, np.ndarray]:
    """The lowest and highest temperature by boundary and zone. Absolute limits win over the deviation."""
    control, clock = conditions.project.control, conditions.timeline.clock
    floor, ceiling = (
        no_limit if limit is None else sample(limit, clock)[:, None]
        for limit, no_limit in ((control.min_temperature_c, -np.inf), (control.max_temperature_c, np.inf))
    )
    deviation = conditions.max_deviation_k[:, None]
    lowest, highest = baseline.temperature - deviation, baseline.temperature + deviation
    return lowest.clip(floor, ceiling), highest.clip(floor, ceiling)


def electricity_per_kw(equipment: Service) -> np.ndarray:
    return np.equal(equipment.fuel, ELECTRICITY) / equipment.cop


def electricity_kw(conditions: Conditions, load_kw: np.ndarray) -> np.ndarray:
    """What the equipment draws from the grid, by step and zone."""
    heating, cooling = electricity_per_kw(conditions.heating), electricity_per_kw(conditions.cooling)
    return load_kw * np.where(load_kw > 0, heating, -cooling)


def pose(conditions: Conditions, dynamics: Dynamics, baseline: Run) -> Problem:
    """The problem over the whole period. Other zones are taken to keep their baseline regimes."""
    control, controlled = conditions.project.control, conditions.controlled
    network, held = dynamics.modes.network, holds(baseline.regime)
    modulating = ~controlled & ((baseline.regime == Regime.HEATING).mean(axis=0) > 0.5)
    droop = conditions.heating.droop_k_per_kw * modulating
    free = _free_zones(dynamics, controlled, ~held.all(axis=0) & (droop == 0))
    emitting = np.flatnonzero(controlled & network.has_emitter)
    response = response_of(dynamics, free, emitting, airflow_kw_per_k(conditions).mean(axis=0), droop)
    counted = controlled | (control.objective == "building")
    touched = (response.now[: len(counted)] != 0).any(axis=1) & counted
    planned = np.concatenate([free, np.setdiff1d(np.flatnonzero(touched), free), emitting])
    is_emitter = np.arange(len(planned)) >= len(planned) - len(emitting)
    is_emitters_air = np.isin(planned, emitting) & ~is_emitter

    lowest, highest = (limit - baseline.temperature for limit in comfort_band(conditions, baseline))
    # The plan ends where it may start: anywhere in the band if it has settled, else at the baseline.
    start = (lowest[0], highest[0]) if control.settled else (0, 0)
    lowest[-1], highest[-1] = [np.clip(limit, lowest[-1], highest[-1]) for limit in start]
    floating_range = np.where(held, 0, np.inf)
    lowest = np.where(controlled, lowest[1:], -floating_range)
    highest = np.where(controlled, highest[1:], floating_range)
    emitted_range = np.full((len(lowest), len(emitting)), np.inf)
    emitted_range[-1] = np.inf if control.settled else 0

    # Where a neighbour is not free it is held, whatever the baseline did; floating, it costs nothing.
    fixed = ~held & ~controlled & np.isin(np.arange(len(controlled)), free)
    heating, cooling = _supplies(conditions, baseline, counted, held, fixed, planned)
    heating = replace(heating, most=np.where(is_emitters_air, 0, heating.most))
    cooling = replace(cooling, most=np.where(is_emitter, 0, cooling.most))
    baseline_load = baseline.load_kw[:, planned].clip(
        np.where(is_emitter, 0, -np.inf), np.where(is_emitters_air, 0, np.inf)
    )
    seen = heating.electricity * baseline_load.clip(0) - cooling.electricity * baseline_load.clip(None, 0)
    building_kw = electricity_kw(conditions, baseline.load_kw).sum(axis=1) + conditions.rates.other_load_kw

    # Costs are scaled to about 1, where the solvers' tolerances and the penalties are safe.
    scale = max(np.abs(heating.cost).max(), np.abs(cooling.cost).max()) or 1.0
    peaks = _peaks(conditions, scale)
    heating, cooling = (
        replace(supply, cost=supply.cost / scale + _TIE_BREAK) for supply in (heating, cooling)
    )
    dearest_kw = 1 + peaks.cost_per_kw.sum() / 100
    borrowing_cost = np.zeros(conditions.timeline.steps)
    borrowing_cost[-1] = 0 if control.settled else _BORROWING_PENALTY / dynamics.step_hours
    return Problem(
        response=response.of_rows(np.append(planned[~is_emitter], len(counted) + np.arange(len(emitting)))),
        free=np.append(free, emitting),
        planned=planned,
        controlled_count=int(controlled.sum()),
        emitter_count=len(emitting),
        start=np.zeros(len(free) + len(emitting)),
        start_memory=np.zeros(len(response.fading)),
        lowest=np.hstack([lowest[:, free], -emitted_range]),
        highest=np.hstack([highest[:, free], emitted_range]),
        baseline_load=baseline_load,
        heating=heating,
        cooling=cooling,
        comfort_cost=_COMFORT_PENALTY * dearest_kw * np.abs(response.now).max(),
        borrowing_cost=borrowing_cost,
        peaks=peaks,
        other_electricity=building_kw - seen.sum(axis=1),
        periodic=bool(control.settled),
    )


def _peaks(conditions: Conditions, cost_scale: float) -> Peaks:
    priced = conditions.project.control.minimize in ("money", "money_and_carbon")
    windows = conditions.rates.demand if priced else ()
    counts = np.zeros((conditions.timeline.steps + 1, len(windows)), dtype=bool)
    for column, window in enumerate(windows):
        counts[window.steps, column] = True
    costs = np.array([window.price_per_kw for window in windows]) / cost_scale
    return Peaks(costs, np.zeros(len(windows)), counts[:-1], counts[::-1].cumsum(axis=0)[::-1])


def _free_zones(dynamics: Dynamics, controlled: np.ndarray, ever_floats: np.ndarray) -> np.ndarray:
    """The controlled zones, then the floating zones most closely tied to them."""
    network = dynamics.modes.network
    coupling = network.zone_to_zone
    weight = np.maximum(coupling.sum(axis=1), 1e-12)
    free, influence = list(np.flatnonzero(controlled)), controlled.astype(float)
    candidates = ever_floats & ~controlled
    for _ in range(MAX_FLOATING_WITH_WALL_NODES if network.has_wall_nodes else MAX_FLOATING_NEIGHBOURS):
        pull = np.where(candidates, coupling @ influence, 0)
        if pull.max() <= 1e-9:
            break
        zone = pull.argmax()
        free.append(zone)
        candidates[zone], influence[zone] = False, pull[zone] / weight[zone]
    return np.array(free)


def _supplies(
    conditions: Conditions,
    baseline: Run,
    counted: np.ndarray,
    held: np.ndarray,
    fixed: np.ndarray,
    planned: np.ndarray,
) -> list[Supply]:
    controlled, step_hours = conditions.controlled, conditions.timeline.step_hours
    services = conditions.heating, conditions.cooling
    costs = [
        conditions.thermal_price(kind, conditions.project.control.minimize) * step_hours for kind in services
    ]
    # At a negative price, heating and cooling at once would pay; only the nearer of the two may then run.
    gaps = [
        np.nan_to_num(np.abs(kind.setpoint_c - baseline.temperature[1:]), nan=np.inf) for kind in services
    ]
    heats = np.where(baseline.load_kw == 0, gaps[0] <= gaps[1], baseline.load_kw > 0)
    both_would_pay = (costs[0] + costs[1] < 0) & (services[0].capacity_kw > 0) & (services[1].capacity_kw > 0)
    running_cost = np.where(heats, *costs) * held

    supplies = []
    for kind, cost, running, sign in zip(services, costs, (heats, ~heats), (1, -1), strict=True):
        baseline_kw = (sign * baseline.load_kw).clip(0)
        most = np.where(controlled, np.where(both_would_pay & ~running, 0, kind.capacity_kw), np.inf)
        # A neighbour pushed past zero load floats, which costs nothing and earns nothing.
        neighbours_cost = np.where(running, running_cost, (-running_cost).clip(0))
        # An unpriced load needs no split into heating and cooling: the heating alone takes either sign.
        least = np.where(counted | (sign < 0), 0, -np.inf)
        most = np.where(counted | (sign > 0), most, 0)
        supplies.append(
            Supply(
                np.where(fixed, baseline_kw, least)[:, planned],
                np.where(fixed, baseline_kw, most)[:, planned],
                (np.where(controlled, cost, neighbours_cost) * counted)[:, planned],
                (electricity_per_kw(kind) * counted * (controlled | running & held))[:, planned],
            )
        )
    return supplies
