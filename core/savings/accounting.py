"""From two sets of zone loads to money, energy and emissions saved."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np

from ..conditions.steps import Conditions
from ..messages import Notice
from ..project.operation import Measure


@dataclass(frozen=True)
class Savings:
    """Baseline minus experiment. Money is in `currency`."""

    currency: str
    perceived_savings: float
    """In the controlled zones alone."""
    true_savings: float
    overestimation: float
    relative_error: float | None
    """Overestimation ÷ true savings; None where true savings are zero to rounding."""
    perceived_savings_thermal_kwh: float
    true_savings_thermal_kwh: float
    perceived_savings_energy_kwh: float
    true_savings_energy_kwh: float
    """Of electricity and fuel."""
    perceived_savings_kg_co2: float | None
    true_savings_kg_co2: float | None
    """None unless every fuel in use has an emission factor."""
    warnings: tuple[Notice, ...]
    true_savings_by_use: dict[str, float] = field(default_factory=dict, kw_only=True)
    """Money on heating, reheat, cooling, fans and demand: those that the building has."""

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        totals = {key.name: getattr(self, key.name) for key in fields(Savings)}
        return totals | {"warnings": [asdict(notice) for notice in self.warnings]}


def step_costs(conditions: Conditions, load_kw: np.ndarray, measure: Measure = "money") -> np.ndarray:
    """What each zone's load costs in each step. Heating is positive and cooling negative."""
    heating, cooling = (
        conditions.thermal_price(kind, measure) for kind in (conditions.heating, conditions.cooling)
    )
    return load_kw * np.where(load_kw > 0, heating, -cooling) * conditions.timeline.step_hours


def saved(
    conditions: Conditions, baseline_kw: np.ndarray, experiment_kw: np.ndarray, measure: Measure = "money"
) -> np.ndarray:
    """Savings by step and zone."""
    return step_costs(conditions, baseline_kw, measure) - step_costs(conditions, experiment_kw, measure)


def totals(
    conditions: Conditions,
    baseline_kw: np.ndarray,
    experiment_kw: np.ndarray,
    demand_savings: tuple[float, float] = (0.0, 0.0),
) -> dict[str, Any]:
    """The fields of `Savings`, warnings aside. `demand_savings` are the perceived and the true ones."""
    from .ledger import Ledger, Loads

    room_c = np.full(baseline_kw.shape, 22.0)
    return Ledger(conditions, Loads(baseline_kw, room_c), Loads(experiment_kw, room_c)).totals(demand_savings)


def signed_thermal_price(conditions: Conditions, load_kw: np.ndarray) -> np.ndarray:
    """The paper's a by step and zone: positive while heating, negative while cooling.

    An idle zone takes its usual mode, and one that never runs takes the building's.
    """
    usual = np.sign(np.sign(load_kw).sum(axis=0))
    installed = conditions.heating.installed.astype(int) - conditions.cooling.installed
    usual = np.where(usual != 0, usual, np.where(installed != 0, installed, usual.sum() + 0.5))
    heats = np.where(load_kw != 0, load_kw, usual) > 0
    heating, cooling = (conditions.thermal_price(kind) for kind in (conditions.heating, conditions.cooling))
    return np.where(heats, heating, -cooling)
