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
from .efficiency import as_rated
from .loads import logged_loads
from .metered import Metered, fitted_to_meters

_SIZE_FACTOR = 2.0
_VENTILATION_FACTOR = 1.3
_CONTROLS = 0.12
"""Of the savings, for night cycling and sequences that only trend logs would show."""
_TRENDS = "add the trend logs of airflow and supply temperature, and the systems' meters"


@dataclass(frozen=True)
class Pricing:
    ledger: Ledger
    metered: Metered | None = None
    """None without systems."""
    trended: np.ndarray | None = None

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

    def totals(self, demand_savings: tuple[float, float] = (0.0, 0.0)) -> dict[str, Any]:
        return self.ledger.totals(demand_savings)

    def saved(self) -> np.ndarray:
        """Money by step and account."""
        return self.ledger.saved()

    def savings_with(self, extra_kw: np.ndarray) -> float:
        """Had the baseline's loads been greater by this much."""
        load_kw, zone_c = self.ledger.baseline
        # A small change keeps a zone heating or cooling: past zero, it is priced as the reverse of the same.
        sign = np.sign(np.where(load_kw != 0, load_kw, self.ledger.experiment.load_kw))
        load_kw = load_kw + extra_kw
        short = np.where(sign * load_kw < 0, load_kw, 0)
        pilot = self.ledger.experiment._replace(load_kw=self.ledger.experiment.load_kw - short)
        return float(
            replace(self.ledger, baseline=Loads(load_kw - short, zone_c), experiment=pilot).saved().sum()
        )

    def sensitivities(self) -> list[Sensitivity]:
        """For the zones that are in systems."""
        if self.metered is None or self.trended is None:
            return []
        ledger, conditions = self.ledger, self.ledger.conditions
        by_account = self.saved().sum(axis=0)
        savings = float(by_account.sum())
        rated = [inputs(conditions, *run) for run in (ledger.baseline, ledger.experiment)]
        doubt = self.metered.efficiency.doubt(conditions, *rated)
        basis = "as fitted to the meters" if self.metered.meters else "rated, at any load and weather"
        remedy = "" if self.metered.meters else _TRENDS
        found = [
            Sensitivity("Efficiency of the systems", basis, savings - doubt, savings + doubt, remedy, True)
        ]
        if (self.described & conditions.controlled & ~self.trended).any():
            inside = np.append(self.described, np.ones(len(by_account) - len(self.described), dtype=bool))
            left_out = _CONTROLS * abs(float(by_account[inside].sum()))
            ends = [savings - left_out, savings + left_out]
            found.append(
                Sensitivity("Controls of the systems", f"±{_CONTROLS:.0%}", ends[0], ends[1], _TRENDS)
            )
        unsized = np.array([zone.supply_l_per_s is None for zone in conditions.project.zones]) & ~self.trended
        for name, factor, keys, zones in (
            ("Design airflows", _SIZE_FACTOR, ("design", "minimum", "fan_kw"), unsized),
            ("Ventilation", _VENTILATION_FACTOR, ("ventilation",), ~self.trended),
        ):
            ends = [self._with_airflows(keys, np.where(zones, factor**end, 1.0)) for end in (-1, 1)]
            if ends[0] != ends[1]:
                found.append(
                    Sensitivity(name, f"×{1 / factor:.2f} to ×{factor:.2f}", ends[0], ends[1], _TRENDS, True)
                )
        return found

    def _with_airflows(self, keys: tuple[str, ...], factors: np.ndarray) -> float:
        """The savings with these airflows scaled, and the temperatures of both runs as they were."""
        ledger, old = self.ledger, self.ledger.conditions
        described = tuple(
            replace(system, **{key: getattr(system, key) * factors[system.zones] for key in keys})
            for system in old.systems.described
        )
        new = replace(old, systems=replace(old.systems, described=described))
        assert old.airflow is not None and new.airflow is not None
        drop_k = ledger.baseline.mean_temperature - ledger.experiment.mean_temperature
        extra_kw = (new.airflow.conductance - old.airflow.conductance) * drop_k
        return replace(self, ledger=replace(ledger, conditions=new)).savings_with(extra_kw)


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
    metered = fitted_to_meters(conditions, measured, as_rated(conditions, drawn), drawn, known)
    runs = Loads(pilot_kw + change, pilot_c + comparison.mean_drop), Loads(pilot_kw, pilot_c)
    return Pricing(Ledger(conditions, *runs, metered.efficiency.inputs), metered, known.mean(axis=0) > 0.5)
