"""A logged pilot in the field's terms: percent of a baseline, comfort given up, and peak demand."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from ...conditions.systems import Inputs
from ...project.fabric import ELECTRICITY
from ...project.measurement import Correction
from ...savings.ledger import cost
from ..calibration import Fit
from ..measurements import Meter
from ..on_off.meter_sets import building_sets, pilot_sets, price_of
from ..savings import Estimate
from ..weather import has_outdoor_log

_LEAST_COVERED = 0.9
_NEGLIGIBLE = 0.02


@dataclass(frozen=True)
class Peak:
    """The highest electric load while savings count, with and without the pilot."""

    baseline_kw: float
    pilot_kw: float
    from_meter: bool
    """Whether it is the building's, on its meter. If not, it is the HVAC's alone, metered or modelled."""
    demand_savings: float | None
    """Beside the true savings, not in them. None without the building's meter and a demand charge."""


@dataclass(frozen=True)
class FieldTerms:
    """Baselines are HVAC costs over the period. Without an outdoor log there are none, nor shares of them."""

    pilot_baseline_cost: float | None
    building_baseline_cost: float | None
    perceived_share_of_pilot: float | None
    true_share_of_pilot: float | None
    true_share_of_building: float | None
    pilot_price_per_kwh: float | None
    """The mean that the pilot's zones paid."""
    claimed_savings: float | None
    """In money, however it was entered."""
    comfort_k_hours: float
    neighbours_comfort_k_hours: float
    """Colder while heating, or warmer while cooling: the pilot zones' mean, and the worst other zone."""
    peak: Peak | None
    pilot_days_baseline_cost: float | None = None
    """The pilot zones' baseline without the off days, which a claim in percent is a share of."""

    def with_claim(self, claim: Correction) -> "FieldTerms":
        money = claim.claimed_savings
        if claim.claimed_percent is not None and self.pilot_days_baseline_cost is not None:
            money = claim.claimed_percent / 100 * self.pilot_days_baseline_cost
        elif claim.claimed_kwh is not None and self.pilot_price_per_kwh is not None:
            money = claim.claimed_kwh * self.pilot_price_per_kwh
        return replace(self, claimed_savings=money)

    def to_dict(self) -> dict[str, Any]:
        return asdict(self)


def field_terms(found: Estimate, fit: Fit | None) -> FieldTerms:
    conditions, own, on_meter = (
        found.conditions,
        found.conditions.controlled,
        found.bill.ledger.on_pilots_meter,
    )
    perceived, true = found.savings[:, on_meter].sum(), found.savings.sum()
    pilot = building = peak = on_pilot_days = None
    logged = _as_logged(found)
    money, kwh = (
        cost(conditions, logged, measure)[found.claimed].sum(axis=0) for measure in ("money", "energy")
    )
    if has_outdoor_log(found.log.measured):
        # The baseline is what was used plus what was saved, so that the shares agree with the savings.
        modelled = cost(conditions, logged, "money")
        own_cost = _as_metered(found, fit, pilot_sets, modelled[:, on_meter].sum(axis=1))[0] * found.claimed
        whole_cost, metered_kw = _as_metered(found, fit, building_sets, modelled.sum(axis=1))
        pilot, building = float(own_cost.sum() + perceived), float(whole_cost[found.claimed].sum() + true)
        floor_m2 = conditions.building.floor_m2
        # Under an air handler, the pilot's zones may have next to nothing on a meter of their own.
        pilot = pilot if pilot > _NEGLIGIBLE * building * floor_m2[own].sum() / floor_m2.sum() else None
        on_pilot_days = pilot and pilot - float(own_cost[found.log.off[1:]].sum())
        peak = _peak(found, fit, logged, metered_kw)
    if kwh[on_meter].sum() < 1e-9:
        money, kwh = (np.abs(found.bill.ledger.saved(measure)).sum(axis=0) for measure in ("money", "energy"))
    lost_k = (found.operation.mode[1:] * found.outcome.comparison.mean_drop).clip(0)
    k_hours = lost_k[found.claimed].sum(axis=0) * conditions.timeline.step_hours

    def share(part: float, whole: float | None) -> float | None:
        return float(part / whole) if whole is not None and whole > 1e-9 else None

    terms = FieldTerms(
        pilot,
        building,
        share(perceived, pilot),
        share(true, pilot),
        share(true, building),
        share(money[on_meter].sum(), kwh[on_meter].sum()),
        None,
        float(np.average(k_hours[own], weights=conditions.building.floor_m2[own])),
        float(k_hours[~own].max(initial=0.0)),
        peak,
        on_pilot_days,
    )
    return terms.with_claim(conditions.project.correction)


def _as_metered(
    found: Estimate, fit: Fit | None, sets_of: Callable[..., list[tuple[Meter, ...]]], modelled: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """By step, some zones' HVAC cost by their meters, or as `modelled` without; and their metered kW."""
    conditions = found.conditions
    sound = [
        meter
        for meter in found.log.measured.meters
        if meter.covers != "building" and not meter.suspect and not (fit and meter.name in fit.left_out)
    ]
    for meters in sets_of(conditions, sound)[-1:]:
        kw = np.array([meter.kw.to_numpy(dtype=float)[1:] for meter in meters])
        prices = np.array([price_of(conditions, meter, "money") for meter in meters])
        metered = (kw * prices).sum(axis=0) * conditions.timeline.step_hours
        electric = all(meter.fuel == ELECTRICITY and meter.interval_hours <= 1 for meter in meters)
        return np.where(np.isnan(metered), modelled, metered), kw.sum(axis=0) * (1 if electric else np.nan)
    return modelled, np.nan * modelled


def _as_logged(found: Estimate) -> Inputs:
    """What the pilot drew, by the best estimate of its loads."""
    operation = found.operation
    mode, zone_c = operation.mode[1:], np.nan_to_num(operation.temperature_c[1:], nan=21.0)
    return found.bill.ledger.inputs_of(
        found.conditions, mode * (mode * operation.load_kw[1:]).clip(0), zone_c
    )


def _peak(found: Estimate, fit: Fit | None, logged: Inputs, metered_kw: np.ndarray) -> Peak | None:
    rates, step_hours, counted = found.conditions.rates, found.conditions.timeline.step_hours, found.claimed
    without_kw, with_kw, _ = found.bill.ledger.electricity_kw()
    during_kw = np.where(np.isnan(metered_kw), logged.kw(ELECTRICITY).sum(axis=1), metered_kw)
    before_kw = during_kw + without_kw - with_kw
    mains = [
        meter
        for meter in found.log.measured.meters
        if meter.covers == "building" and meter.fuel == ELECTRICITY and meter.interval_hours <= 1
        if not (fit and meter.name in fit.left_out)
        and meter.kw.iloc[1:][counted].notna().mean() >= _LEAST_COVERED
    ]
    # A meter cannot show a peak shorter than its own interval, so the change is averaged over that too.
    interval = max(mains[0].interval_hours if mains else 1.0, step_hours)
    clock = found.conditions.timeline.times[:-1]
    number = np.unique(clock.floor(f"{round(interval * 60)}min"), return_inverse=True)[1]
    before_kw, during_kw = (
        (np.bincount(number, kw) / np.bincount(number))[number] for kw in (before_kw, during_kw)
    )
    if mains:
        metered = mains[0].kw.to_numpy(dtype=float)[1:]
        before_kw, during_kw = metered + before_kw - during_kw, metered
    before_kw, during_kw = (np.where(counted, np.nan_to_num(kw), 0) for kw in (before_kw, during_kw))
    if not before_kw.any():
        return None
    before, during = (rates.demand_cost(kw - rates.other_load_kw) for kw in (before_kw, during_kw))
    priced = before - during if mains and rates.demand else None
    return Peak(float(before_kw.max()), float(during_kw.max()), bool(mains), priced)
