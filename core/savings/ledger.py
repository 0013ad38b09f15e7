"""Two runs of a building, billed through its systems."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..conditions.steps import Conditions
from ..conditions.systems import USES, Inputs, inputs
from ..project.fabric import ELECTRICITY
from ..project.operation import Measure

_ROUNDING = 1e-6


class Loads(NamedTuple):
    """One run, by step and zone."""

    load_kw: np.ndarray
    mean_temperature: np.ndarray


def cost(conditions: Conditions, drawn: Inputs, measure: Measure = "money") -> np.ndarray:
    """What the fuel costs, by step and account, in any measure but heat."""
    total = np.zeros(drawn.shape)
    for draw in drawn.draws:
        total[:, draw.accounts] += draw.kw * conditions.fuel_price(draw.fuel, measure)[:, None]
    return total * conditions.timeline.step_hours


@dataclass(frozen=True)
class Ledger:
    """Savings are baseline minus experiment, booked to the zones and then the air handlers."""

    conditions: Conditions
    baseline: Loads
    experiment: Loads
    inputs_of: Callable[[Conditions, np.ndarray, np.ndarray], Inputs] = inputs
    """`inputs`, or that function as meters have corrected it."""

    @cached_property
    def drawn(self) -> tuple[Inputs, Inputs]:
        return self.inputs_of(self.conditions, *self.baseline), self.inputs_of(
            self.conditions, *self.experiment
        )

    @property
    def accounts(self) -> list[str]:
        return self.conditions.systems.accounts

    @property
    def on_pilots_meter(self) -> np.ndarray:
        """By account: the controlled zones, and any air handler that serves them alone."""
        return self.conditions.systems.accounts_of(tuple(self.conditions.project.controlled_names))

    def saved(self, measure: Measure = "money") -> np.ndarray:
        """By step and account."""
        if measure == "heat":
            heat_kw = np.abs(self.baseline.load_kw) - np.abs(self.experiment.load_kw)
            handlers = len(self.accounts) - heat_kw.shape[1]
            return np.pad(heat_kw, ((0, 0), (0, handlers))) * self.conditions.timeline.step_hours
        before, after = (cost(self.conditions, drawn, measure) for drawn in self.drawn)
        return before - after

    def by_use(self) -> dict[str, float]:
        """Money saved on each use that drew anything."""
        saved: dict[str, float] = {}
        for sign, drawn in zip((1, -1), self.drawn, strict=True):
            for draw in (draw for draw in drawn.draws if draw.kw.any()):
                money = self.conditions.fuel_price(draw.fuel) @ draw.kw.sum(axis=1)
                use = draw.part if draw.part in USES else draw.use
                saved[use] = saved.get(use, 0.0) + sign * float(money)
        return {use: saved[use] * self.conditions.timeline.step_hours for use in USES if use in saved}

    def electricity_kw(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """By step: in the baseline, in the experiment, and had only the pilot's meter changed."""
        before, after = (drawn.kw(ELECTRICITY) for drawn in self.drawn)
        perceived = np.where(self.on_pilots_meter, after, before)
        return before.sum(axis=1), after.sum(axis=1), perceived.sum(axis=1)

    def totals(self, demand_savings: tuple[float, float] = (0.0, 0.0)) -> dict[str, Any]:
        """The fields of `Savings`, warnings aside. `demand_savings` are the perceived and the true ones."""
        own, money = self.on_pilots_meter, self.saved().sum(axis=0)
        true = float(money.sum() + demand_savings[1])
        overestimation = float(demand_savings[0] - demand_savings[1] - money[~own].sum())
        is_zero = abs(true) <= _ROUNDING * (np.abs(money).sum() + 0.01)
        result = {
            "currency": self.conditions.project.tariff.currency,
            "perceived_savings": float(money[own].sum() + demand_savings[0]),
            "true_savings": true,
            "overestimation": overestimation,
            "relative_error": None if is_zero else overestimation / true,
            "perceived_savings_kg_co2": None,
            "true_savings_kg_co2": None,
            "true_savings_by_use": self.by_use()
            | ({"demand": demand_savings[1]} if demand_savings[1] else {}),
        }
        measures: dict[Measure, str] = {"heat": "thermal_kwh", "energy": "energy_kwh"}
        if not self.conditions.fuels_without_emissions:
            measures["emissions"] = "kg_co2"
        for measure, suffix in measures.items():
            by_account = self.saved(measure).sum(axis=0)
            result[f"perceived_savings_{suffix}"] = float(by_account[own].sum())
            result[f"true_savings_{suffix}"] = float(by_account.sum())
        return result
