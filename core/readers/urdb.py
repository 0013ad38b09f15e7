"""Tariffs in the JSON of OpenEI's Utility Rate Database."""

import json
import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..messages import Notice, Setting
from .limits import check_size
from .source import Source, quoted
from .text.encoding import find_encoding

_APPLIED = re.compile(r"(energy|demand)(ratestructure|week(day|end)schedule)|flatdemand(structure|months)")
_PRICING = re.compile(
    r"charge|structure|strux|sched|coincident|ratchet|lookback|fuel|adjust|demandwindow|dgrules|attrs|keyvals"
)
# The bulk download wraps each period's tiers in an object, and has its own names for the structures.
_BULK_NAMES = {
    "energyratestrux": "energyratestructure",
    "demandratestrux": "demandratestructure",
    "flatdemandstrux": "flatdemandstructure",
    "energyweekdaysched": "energyweekdayschedule",
    "energyweekendsched": "energyweekendschedule",
    "demandweekdaysched": "demandweekdayschedule",
    "demandweekendsched": "demandweekendschedule",
    "ratename": "name",
}


@dataclass(frozen=True, eq=False)
class _Charge:
    label: str
    rates: np.ndarray
    """By period."""
    periods: np.ndarray
    """By weekend (0 or 1), month and hour."""

    def period_at(self, local: pd.DatetimeIndex) -> np.ndarray:
        return self.periods[(local.day_of_week >= 5).astype(int), local.month - 1, local.hour]


@dataclass(frozen=True, eq=False)
class UrdbTariff:
    """The energy and demand charges of one rate, at one tier. Times are on the building's local clock."""

    name: str
    unapplied: tuple[str, ...]
    """The file's pricing fields that have no effect here."""
    notices: tuple[Notice, ...]
    _energy: _Charge
    _demand: tuple[_Charge, ...]

    def price(self, local: pd.DatetimeIndex) -> np.ndarray:
        """Rate plus adjustment per kWh at each instant."""
        return self._energy.rates[self._energy.period_at(local)]

    def demand_windows(self, local: pd.DatetimeIndex) -> list[tuple[str, float, np.ndarray]]:
        """Each demand charge that the instants meet: its label, price per kW and month, and mask."""
        windows = []
        for charge in self._demand:
            periods = charge.period_at(local)
            windows += [
                (f"{charge.label}, period {period}", float(charge.rates[period]), periods == period)
                for period in np.unique(periods)
                if charge.rates[period]
            ]
        return windows


def read_urdb(data: bytes, name: str, tier: int = 1, demand_tier: int | None = None) -> UrdbTariff:
    """Read one rate. Tiers count from 1, and a period with fewer gives its last. Demand follows `tier`."""
    source = Source(name)
    rate = _load_rate(data, source)
    energy = _charge("Energy", "energy", rate, tier, source)
    tiers = max(len(period) for period in _tiers(rate, "energyratestructure", source))
    if not 1 <= tier <= tiers:
        raise source.error(f"it has no tier {tier}. Choose a tier from 1 to {tiers}.")
    if tiers > 1:
        message = f"its price depends on use. Every kWh is priced at tier {tier} of {tiers}."
        source.notice("tariff_tier", message)
    structures = ("demandratestructure", "flatdemandstructure")
    demand_tiers = max((len(period) for key in structures for period in _tiers(rate, key, source)), default=1)
    if demand_tier is not None and not 1 <= demand_tier <= demand_tiers:
        raise source.error(f"it has no demand tier {demand_tier}. Choose one from 1 to {demand_tiers}.")
    demand_tier, demand = demand_tier or tier, []
    if rate.get("demandratestructure"):
        demand.append(_charge("Time-of-use demand", "demand", rate, demand_tier, source))
    if rate.get("flatdemandstructure"):
        rates = _rates(rate, "flatdemandstructure", demand_tier, source)
        months = _schedule(rate, "flatdemandmonths", (12,), len(rates), source)
        demand.append(_Charge("Flat demand", rates, np.broadcast_to(months[:, None], (2, 12, 24))))
    _note_demand_assumptions(rate, demand_tier, source)
    if any(key.startswith("coincidentratestru") and value for key, value in rate.items()):
        source.notice(
            "tariff_coincident_demand",
            "it charges for demand at the utility's own peak (coincidentRateStrux). That charge is not "
            "applied, so savings from using less at that hour are left out.",
        )
    unapplied = _unapplied(rate, source)
    if unapplied:
        source.notice("tariff_fields_not_applied", f"these fields are not applied: {', '.join(unapplied)}.")
    title = str(rate.get("name") or name)
    return UrdbTariff(title, unapplied, tuple(source.notices), energy, tuple(demand))


def _load_rate(data: bytes, source: Source) -> dict[str, Any]:
    check_size(source, len(data))
    remedy = "Download the rate from OpenEI as JSON, with full detail."
    text = data.decode(find_encoding(data, source), errors="replace")
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise source.error(f"it is not valid JSON ({error.msg}). {remedy}", error.lineno) from error
    except (RecursionError, ValueError) as error:
        raise source.error(f"its JSON is nested too deeply or has an overlong number. {remedy}") from error
    rates = document.get("items", document) if isinstance(document, dict) else document
    rates = rates if isinstance(rates, list) else [rates]
    if not rates or not all(isinstance(rate, dict) for rate in rates):
        raise source.error(f"it holds no rate. {remedy}")
    rate = {_BULK_NAMES.get(key.lower(), key.lower()): value for key, value in rates[0].items()}
    if not rate.get("energyratestructure"):
        raise source.error(f"it has no energyratestructure, so no price per kWh. {remedy}")
    if len(rates) > 1:
        first = quoted(str(rate.get("name", "")))
        source.notice("tariff_first_rate", f"it holds {len(rates)} rates; only the first, {first}, is used.")
    return rate


def _tiers(rate: dict[str, Any], key: str, source: Source) -> list[list[dict[str, Any]]]:
    periods = rate.get(key) or []
    if isinstance(periods, list):
        periods = [next(iter(p.values()), None) if isinstance(p, dict) else p for p in periods]
        if all(isinstance(p, list) and p and all(isinstance(tier, dict) for tier in p) for p in periods):
            return periods
    raise source.error(f"{key} must be a list of periods, each a list of tiers. Download the rate again.")


def _rates(rate: dict[str, Any], key: str, tier: int, source: Source) -> np.ndarray:
    rates = []
    for period, tiers in enumerate(_tiers(rate, key, source)):
        entry = tiers[min(max(tier, 1), len(tiers)) - 1]
        try:
            terms = [entry.get("rate", 0), entry.get("adj") or 0]
            rates.append(sum(math.nan if isinstance(term, bool) else float(term) for term in terms))
        except (TypeError, ValueError, OverflowError):
            rates.append(math.nan)
        if not math.isfinite(rates[-1]) or (key.startswith("energy") and not entry.keys() & {"rate", "adj"}):
            raise source.error(
                f"period {period} of {key} has no numeric rate. Mend it, or download it again."
            )
    return np.array(rates)


def _schedule(
    rate: dict[str, Any], key: str, shape: tuple[int, ...], periods: int, source: Source
) -> np.ndarray:
    if not rate.get(key) and periods == 1:
        return np.zeros(shape, dtype=int)
    try:
        table = np.array(rate.get(key), dtype=float)
    except (TypeError, ValueError, OverflowError):
        table = np.empty(0)
    if table.shape != shape or not np.isin(table, np.arange(periods)).all():
        size = " by ".join(map(str, shape))
        raise source.error(
            f"{key} must be {size} period numbers from 0 to {periods - 1}. Download the rate again."
        )
    return table.astype(int)


def _charge(label: str, prefix: str, rate: dict[str, Any], tier: int, source: Source) -> _Charge:
    rates = _rates(rate, f"{prefix}ratestructure", tier, source)
    days = [
        _schedule(rate, f"{prefix}{day}schedule", (12, 24), len(rates), source)
        for day in ("weekday", "weekend")
    ]
    return _Charge(label, rates, np.stack(days))


def _note_demand_assumptions(rate: dict[str, Any], tier: int, source: Source) -> None:
    for structure, unit_key in (
        ("demandratestructure", "demandrateunit"),
        ("flatdemandstructure", "flatdemandunit"),
    ):
        periods = _tiers(rate, structure, source)
        if any(len(tiers) > 1 for tiers in periods):
            message = (
                "{structure} has tiers. Every kW is priced at tier {tier}, or its last. Choose with {key}."
            )
            key = Setting("tariff.urdb_demand_tier", "the demand tier")
            source.notice("tariff_demand_tier", message, structure=structure, tier=tier, key=key)
        unit = str(rate.get(unit_key) or rate.get(f"{unit_key}s") or rate.get("demandunits") or "kW")
        if periods and unit.lower() != "kw":
            source.notice(
                "tariff_demand_unit", f"{structure} is per {quoted(unit)}, but is applied per kW and month."
            )


def _unapplied(rate: dict[str, Any], source: Source) -> tuple[str, ...]:
    fields = [
        key
        for key, value in rate.items()
        if _PRICING.search(key)
        and not _APPLIED.fullmatch(key)
        and not key.endswith(("unit", "units"))
        and value
    ]
    for key in ("energyratestructure", "demandratestructure", "flatdemandstructure"):
        extras = {
            name for tiers in _tiers(rate, key, source) for tier in tiers for name in tier if tier[name]
        }
        fields += [f"{key}.{name}" for name in extras - {"rate", "adj", "unit"}]
    return tuple(sorted(fields))
