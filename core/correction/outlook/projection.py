"""A pattern of setpoints over a year: in the pilot's zones, and in every zone with that equipment."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...messages import Notice, Progress
from ...project.schema import Project
from ..calibration import Posterior
from ..uncertainty import LEVEL, Interval
from .pattern import Pattern
from .year import Year, whole_year_bills

_FLOATED_K = 1.0
_SAMPLED_DAYS = (13, 14, 15)
_OTHER_SEASONS, _UNSEEN_WEATHER, _OTHER_ZONES = 0.08, 0.12, 0.12
"""Half-widths as shares of the savings, by judgement; the second in full if no weather is like the log's."""


@dataclass(frozen=True)
class Projection:
    """A typical year's savings to the whole building."""

    zones: tuple[str, ...]
    true_savings: float
    interval: Interval
    baseline_cost: float
    """The whole building's HVAC bill."""
    share_of_bill: float | None
    share_interval: Interval | None
    energy_kwh: float
    energy_interval: Interval
    kg_co2: float | None
    co2_interval: Interval | None
    scaled_perceived: float
    """What the pilot's own meters would show in a year, times the floor area over the pilot's."""
    scaled_claim: float
    """The same, in proportion to the user's claim where there is one."""
    months: pd.DataFrame = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        plain = {
            key: asdict(value) if isinstance(value, Interval) else value for key, value in vars(self).items()
        }
        months = self.months.astype(object).where(self.months.notna(), None)
        return plain | {"zones": list(self.zones), "months": months.reset_index().to_dict("records")}


@dataclass(frozen=True)
class Outlook:
    annual: Projection
    rollout: Projection
    modes: tuple[str, ...]
    """Those that the pilot showed. Nothing is claimed for the other."""
    weather_outside_share: float | None
    """Of the year's days in those modes, the share that is colder or warmer than any in the log."""
    notices: tuple[Notice, ...]

    def with_claim(self, claim: float | None, perceived: float) -> "Outlook":
        """Both are of the logged period."""
        ratio = claim / perceived if claim is not None and abs(perceived) > 1e-9 else 1.0
        annual, rollout = (
            replace(one, scaled_claim=ratio * one.scaled_perceived) for one in (self.annual, self.rollout)
        )
        return replace(self, annual=annual, rollout=rollout)

    def to_dict(self) -> dict[str, Any]:
        shared = {"modes": list(self.modes), "weather_outside_share": self.weather_outside_share}
        return {"annual": self.annual.to_dict() | shared, "rollout": self.rollout.to_dict() | shared}


@dataclass(frozen=True)
class Doubts:
    building: tuple[Posterior, ...]
    setpoint_k: float
    """How far the pilot's change of setpoint may be from what was seen."""
    below: float
    above: float
    """What else may lower or raise the savings, as shares of them."""
    weather_outside: float = 0.0
    spans_stated: bool = False
    """Whether the interval must also hold what the building as stated would give."""


def projections(
    conditions: Conditions, pattern: Pattern, doubts: Doubts, progress: Progress
) -> tuple[Projection, Projection]:
    """For the pilot's zones, and for the rollout."""
    pilot = conditions.controlled
    everywhere = np.any([pilot, *(getattr(conditions, mode).installed for mode in pattern.eased_k)], axis=0)
    progress(0.1, "Running a typical year")

    def scopes(variant: Pattern) -> list[Conditions]:
        return [variant.applied(conditions, zones) for zones in (pilot, everywhere)]

    setpoints = scopes(pattern)
    baseline, *eased = whole_year_bills(conditions, [conditions, *setpoints])
    values = _outcomes(baseline, eased)
    done = iter(np.linspace(0.5, 1, 25))

    def sampled(project: Project, variants: list[Conditions] = setpoints) -> np.ndarray:
        progress(next(done, 1.0), "Varying the year's uncertain inputs")
        days = Year(conditions.under(project.fitted), _SAMPLED_DAYS)
        return _outcomes(days.bills(conditions), [days.bills(one) for one in variants])

    usual = sampled(conditions.project)
    moved = sampled(conditions.project, scopes(pattern.moved(doubts.setpoint_k))) - usual
    further = sampled(conditions.project, scopes(pattern.moved(0.0, _FLOATED_K))) - usual
    building = sum(spread**2 for doubt in doubts.building for spread in doubt.half_widths(sampled).values())
    method = conditions.project.uncertainty.method_percent / 100
    judged = method**2 + _OTHER_SEASONS**2 + (_UNSEEN_WEATHER * doubts.weather_outside) ** 2
    floor_m2 = conditions.building.floor_m2
    area_ratio = floor_m2[everywhere].sum() / floor_m2[pilot].sum()
    judged_by_scope = judged + np.array([0, _OTHER_ZONES * (1 - 1 / area_ratio)])[:, None, None] ** 2
    both = building + moved**2 + judged_by_scope * values**2
    ends = values[None] * np.array([-doubts.below, doubts.above])[:, None, None, None]
    low = values - np.sqrt(both + ends.min(axis=0) ** 2 + further.clip(None, 0) ** 2)
    high = values + np.sqrt(both + ends.max(axis=0) ** 2 + further.clip(0) ** 2)
    if doubts.spans_stated:
        stated = sampled(conditions.under(None).project)
        ratio = np.divide(stated, usual, out=np.ones_like(usual), where=stated * usual > 1e-12)
        low, high = np.minimum(low, low * ratio), np.maximum(high, high * ratio)

    own = conditions.systems.accounts_of(tuple(conditions.project.controlled_names))
    claim = (baseline["money"] - eased[0]["money"])[:, own].sum()
    names, bill = np.array(conditions.project.zone_names), baseline["money"].sum(axis=1)
    return (
        _projection(names[pilot], values[0], low[0], high[0], bill, claim),
        _projection(names[everywhere], values[1], low[1], high[1], bill, claim * area_ratio),
    )


def _outcomes(baseline: dict[Any, np.ndarray], eased: list[dict[Any, np.ndarray]]) -> np.ndarray:
    """Savings by scope, then share of the bill and each measure, then the twelve months and the year."""

    def with_year(bills: dict[Any, np.ndarray]) -> np.ndarray:
        months = np.array([by_account.sum(axis=1) for by_account in bills.values()])
        return np.column_stack([months, months.sum(axis=1)])

    before = with_year(baseline)
    saved = np.array([before - with_year(bills) for bills in eased])
    return np.concatenate([saved[:, :1] / np.maximum(before[0], 1e-9), saved], axis=1)


def _projection(
    zones: np.ndarray, values: np.ndarray, low: np.ndarray, high: np.ndarray, bill: np.ndarray, claim: float
) -> Projection:
    share, money, energy, *co2 = (
        (float(value), Interval(LEVEL, float(least), float(most)))
        for value, least, most in zip(values[:, -1], low[:, -1], high[:, -1], strict=True)
    )
    months = pd.DataFrame({"baseline_cost": bill}, pd.RangeIndex(1, 13, name="month"))
    months[["true_savings", "low", "high"]] = np.column_stack([values[1], low[1], high[1]])[:12]
    months["energy_kwh"], months["kg_co2"] = values[2, :12], values[3, :12] if co2 else np.nan
    has_bill = bill.sum() > 1e-9
    return Projection(
        zones=tuple(zones.tolist()),
        true_savings=money[0],
        interval=money[1],
        baseline_cost=float(bill.sum()),
        share_of_bill=share[0] if has_bill else None,
        share_interval=share[1] if has_bill else None,
        energy_kwh=energy[0],
        energy_interval=energy[1],
        kg_co2=co2[0][0] if co2 else None,
        co2_interval=co2[0][1] if co2 else None,
        scaled_perceived=float(claim),
        scaled_claim=float(claim),
        months=months,
    )
