"""What a pilot saves, and the linear price of heat that the paper works with."""

from dataclasses import asdict, dataclass, field, fields
from typing import Any

import numpy as np

from ..conditions.steps import Conditions
from ..messages import Notice
from ..messages.notebook import as_html
from ..messages.table import Table
from ..messages.units import PERCENT, format_money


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
    """Money on heating, backup heat, reheat, cooling, fans and demand: those that the building has."""

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data."""
        totals = {key.name: getattr(self, key.name) for key in fields(Savings)}
        return totals | {"warnings": [asdict(notice) for notice in self.warnings]}

    def _repr_html_(self) -> str:
        result = self.to_dict()
        if not result.get("usable", True):
            return as_html("No figure can be trusted yet", Table((), ()), self.warnings)
        rows = [
            ["Perceived savings, in the pilot zones", format_money(self.perceived_savings, self.currency)],
            ["True savings, in the whole building", format_money(self.true_savings, self.currency)],
        ]
        if interval := result.get("interval"):
            ends = (format_money(interval[end], self.currency) for end in ("low", "high"))
            rows.append([f"{interval['level']:.0%} interval of the true savings", " to ".join(ends)])
        if self.relative_error is not None and self.true_savings > 0:
            rows.append(["Error: overestimate ÷ true savings", PERCENT.format(self.relative_error)])
        return as_html("Savings", Table(("Quantity", "Value"), rows, "lr"), self.warnings)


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
