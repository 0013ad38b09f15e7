"""The pilot and its replayed baseline, priced through the systems."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...conditions.steps import Conditions
from ...conditions.systems import inputs
from ...messages import Notice, listed
from ...savings.ledger import Ledger, Loads
from ...savings.theorem import Comparison
from ..measurements import Measurements
from ..uncertainty import Sensitivity
from ..weather import has_outdoor_log
from .doubts import doubts, savings_with, with_extra
from .efficiency import as_rated
from .loads import logged_loads
from .metered import Metered, fitted_to_meters


@dataclass(frozen=True)
class Pricing:
    ledger: Ledger
    metered: Metered | None = None
    """None without systems."""
    trended: np.ndarray | None = None
    weather_known: bool = True

    @property
    def accounts(self) -> list[str]:
        return self.ledger.accounts

    @property
    def described(self) -> np.ndarray:
        """Whether each zone is in a system."""
        return self.ledger.conditions.systems.served

    @property
    def notices(self) -> tuple[Notice, ...]:
        return self.metered.notices if self.metered else ()

    @property
    def assumptions(self) -> tuple[str, ...]:
        if self.metered is None or self.trended is None:
            return ()
        names = np.array(self.ledger.conditions.project.zone_names)
        said = []
        if (unlogged := self.described & ~self.trended).any():
            said.append(
                f"The airflows and loads of {listed(names[unlogged])} were not logged. They are modelled, "
                "and priced through the systems as stated, with usual values for what is not."
            )
        if self.trended.any():
            said.append(
                f"The loads of {listed(names[self.trended])} come from logged airflows and temperatures."
            )
        if self.metered.meters:
            said.append(f"The systems' efficiencies are fitted to {listed(self.metered.meters)}.")
        return tuple(said)

    def saved(self) -> np.ndarray:
        """Money by step and account."""
        return self.ledger.saved()

    def savings_with(self, extra_kw: np.ndarray) -> float:
        """Had the baseline's loads been greater by this much."""
        return savings_with(self.ledger, extra_kw)

    def with_extra(self, extra_kw: np.ndarray, mode: np.ndarray) -> "Pricing":
        return replace(self, ledger=with_extra(self.ledger, extra_kw, mode))

    def totals(self, demand_savings: tuple[float, float] = (0.0, 0.0)) -> dict[str, Any]:
        return self.ledger.totals(demand_savings)

    def sensitivities(self) -> list[Sensitivity]:
        """For the zones that are in systems."""
        if self.metered is None or self.trended is None:
            return []
        return list(doubts(self.ledger, self.metered, self.trended, self.weather_known))


def pricing(
    conditions: Conditions,
    measured: Measurements,
    comparison: Comparison,
    pilot_c: np.ndarray,
    rough_kw: np.ndarray,
) -> Pricing:
    """`pilot_c` and `rough_kw` are the pilot's mean temperatures and best known loads, by step and zone.

    The comparison's own loads may be stand-ins that are too large, so long as their signs are right.
    """
    stand_in, change = comparison.experiment_kw, comparison.baseline_kw - comparison.experiment_kw
    if not conditions.systems.described:
        return Pricing(Ledger(conditions, Loads(comparison.baseline_kw, pilot_c), Loads(stand_in, pilot_c)))
    pilot_c = np.nan_to_num(pilot_c, nan=22.0)
    logged = logged_loads(conditions, measured)[1:]
    known, sign = ~np.isnan(logged), np.sign(stand_in)
    best_kw = np.where(known, logged, sign * (sign * rough_kw).clip(0))
    # The pilot had at least the load that the baseline did without.
    size = np.minimum(np.maximum(sign * best_kw, -sign * change).clip(0), np.abs(stand_in))
    pilot_kw = np.where(conditions.systems.served, sign * size, stand_in)

    drawn = inputs(conditions, best_kw, pilot_c)
    rated, weather_known = as_rated(conditions, drawn), has_outdoor_log(measured)
    metered = fitted_to_meters(conditions, measured, rated, drawn, known) if weather_known else Metered(rated)
    runs = Loads(pilot_kw + change, pilot_c + comparison.mean_drop), Loads(pilot_kw, pilot_c)
    return Pricing(
        Ledger(conditions, *runs, metered.efficiency.inputs), metered, known.mean(axis=0) > 0.5, weather_known
    )
