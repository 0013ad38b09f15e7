"""What a baseline and an experiment cost, through the building's systems."""

from typing import Any

import pandas as pd

from ..conditions.steps import Conditions
from ..conditions.systems import Inputs
from ..savings.ledger import Ledger, Loads, cost
from ..thermal.plant import Run
from .results import Costs, DemandCharge, Trajectory


def billed(conditions: Conditions, baseline: Run, experiment: Run) -> dict[str, Any]:
    """The fields of `Simulation` that follow from the fuel: its savings, costs and trajectories."""
    loads = [Loads(run.load_kw, run.mean_temperature) for run in (baseline, experiment)]
    ledger = Ledger(conditions, loads[0], loads[1])
    before, after = (
        _trajectory(conditions, run, drawn)
        for run, drawn in zip((baseline, experiment), ledger.drawn, strict=True)
    )
    sums = zip(
        ledger.accounts, before.cost.to_numpy().sum(axis=0), after.cost.to_numpy().sum(axis=0), strict=True
    )
    costs = [(name, Costs(float(first), float(second))) for name, first, second in sums]
    zones, demand = len(conditions.project.zones), _demand_charge(ledger)
    return ledger.totals((demand.perceived_savings, demand.savings) if demand else (0.0, 0.0)) | {
        "zones": dict(costs[:zones]),
        "air_handlers": dict(costs[zones:]),
        "demand_charge": demand,
        "savings_by_step": _savings_by_step(ledger, before.cost - after.cost),
        "baseline": before,
        "experiment": after,
    }


def _savings_by_step(ledger: Ledger, by_account: pd.DataFrame) -> pd.DataFrame:
    rates, own = ledger.conditions.rates, ledger.on_pilots_meter
    energy = by_account.to_numpy()
    before, after, perceived = map(rates.demand_costs, ledger.electricity_kw()) if rates.demand else [0.0] * 3
    parts = {
        ("perceived", "energy"): energy[:, own].sum(axis=1),
        ("perceived", "demand"): before - perceived,
        ("true", "energy"): energy.sum(axis=1),
        ("true", "demand"): before - after,
    }
    return pd.DataFrame(parts, by_account.index)


def _trajectory(conditions: Conditions, run: Run, drawn: Inputs) -> Trajectory:
    times, starts = conditions.timeline.times, conditions.timeline.times[:-1]
    names, accounts = pd.Index(conditions.project.zone_names), pd.Index(conditions.systems.accounts)
    return Trajectory(
        pd.DataFrame(run.temperature, times, names),
        pd.DataFrame(run.mean_temperature, starts, names),
        pd.DataFrame(run.load_kw, starts, names),
        pd.DataFrame(drawn.kw(), starts, accounts),
        pd.DataFrame(cost(conditions, drawn), starts, accounts),
    )


def _demand_charge(ledger: Ledger) -> DemandCharge | None:
    rates = ledger.conditions.rates
    if not rates.demand:
        return None
    before, after, perceived = ledger.electricity_kw()
    return DemandCharge(
        rates.demand_cost(before),
        rates.demand_cost(after),
        float(rates.billed_kw(before).max()),
        float(rates.billed_kw(after).max()),
        rates.demand_cost(before) - rates.demand_cost(perceived),
    )
