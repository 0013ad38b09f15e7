"""What a pilot did to its zones' setpoints, by mode, kind of day and hour."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...project.schedules import Schedule, sample

SIGNS = {"heating": 1, "cooling": -1}
_LEAST_HOURS = 12
"""Of need for a mode, for the pilot to have shown what it does there."""
_LEAST_DAYS = 2
_HELD_SHARE = 0.3
_FLOATED_QUANTILE = 0.95


@dataclass(frozen=True)
class Seen:
    """One mode of a pilot, by step and zone."""

    eased_k: np.ndarray
    """How far the zone lay from the baseline's setpoint, the way that saves. NaN where that is unknown."""
    running: np.ndarray
    baseline_running: np.ndarray
    setpoint_eased_k: np.ndarray | None = None
    """The same of its logged setpoint."""


@dataclass(frozen=True)
class Pattern:
    """By mode, arrays over weekday or weekend, hour and zone. Other zones have the pilot's mean."""

    eased_k: dict[str, np.ndarray]
    floated: dict[str, np.ndarray]
    """The share of the pilot that never met its setpoint then, which may so lie further off than was seen."""
    schedule_k: Schedule = 0.0
    """A further easing in every mode, for a pilot that is stated and may differ by weekday or month."""

    @classmethod
    def scheduled(cls, year: Conditions) -> "Pattern":
        """The project's setback schedule, in each mode that a controlled zone has."""
        modes = [mode for mode in SIGNS if getattr(year, mode).installed[year.controlled].any()]
        nothing = dict.fromkeys(modes, np.zeros((2, 24, len(year.controlled))))
        return cls(nothing, nothing, year.project.control.setback_k)

    def moved(self, by_k: float, floated_k: float = 0.0) -> "Pattern":
        eased = {mode: k + by_k + floated_k * self.floated[mode] for mode, k in self.eased_k.items()}
        return replace(self, eased_k=eased)

    def applied(self, conditions: Conditions, zones: np.ndarray) -> Conditions:
        clock, services = conditions.timeline.clock[:-1], {}
        stated_k = sample(self.schedule_k, clock)[:, None]
        for mode, eased_k in self.eased_k.items():
            service = getattr(conditions, mode)
            by_step = eased_k[(clock.day_of_week >= 5) * 1, clock.hour] + stated_k
            services[mode] = replace(service, setpoint_c=service.setpoint_c - SIGNS[mode] * by_step * zones)
        return replace(conditions, **services)


def learnt(clock: pd.DatetimeIndex, seen: dict[str, Seen], pilot_m2: np.ndarray) -> Pattern:
    """`clock` has the starts of the pilot's steps; `pilot_m2` is each zone's floor, or zero outside it."""
    eased, floated = {}, {}
    step_hours = float(np.median(np.diff(clock) / pd.Timedelta(hours=1))) if len(clock) > 1 else 0.0
    for mode, log in seen.items():
        # A zone that is left to drift past the baseline's setpoint shows the pilot's hand too.
        shown = log.running | (log.baseline_running & (log.eased_k > 0))
        ran = (pilot_m2 > 0) & (shown.sum(axis=0) * step_hours >= _LEAST_HOURS)
        if not ran.any():
            continue
        found = np.stack([_of_zone(clock, log, int(zone)) for zone in np.flatnonzero(ran)], axis=-1)
        every = np.repeat(np.average(found, axis=-1, weights=pilot_m2[ran])[..., None], len(ran), axis=-1)
        every[..., ran] = found
        eased[mode], floated[mode] = every
    return Pattern(eased, floated)


def _of_zone(clock: pd.DatetimeIndex, log: Seen, zone: int) -> np.ndarray:
    """The easing and whether it floated, for weekdays and weekends: apart if the pilot had enough of each."""
    table = pd.DataFrame({"hour": clock.hour, "eased": log.eased_k[:, zone], "running": log.running[:, zone]})
    table["stated"] = np.nan if log.setpoint_eased_k is None else log.setpoint_eased_k[:, zone]
    kinds = [(clock.day_of_week >= 5) == weekend for weekend in (False, True)]
    if min(clock[kind].normalize().nunique() for kind in kinds) < _LEAST_DAYS:
        kinds = [np.ones(len(clock), dtype=bool)] * 2
    return np.stack([_of_days(table[kind].dropna(subset="eased")) for kind in kinds], axis=1)


def _of_days(table: pd.DataFrame) -> np.ndarray:
    hours, by_hour = pd.RangeIndex(24), table.groupby("hour")
    held = table[table["running"]].groupby("hour")["eased"].mean()
    held = held.where(by_hour["running"].mean() >= _HELD_SHARE)
    known = by_hour["stated"].mean().reindex(hours).fillna(held).to_numpy()
    floated = np.isnan(known)
    # A floating zone is on its way to a setpoint at least as far off as any that it reaches on that way.
    eased = np.where(floated, by_hour["eased"].quantile(_FLOATED_QUANTILE).reindex(hours).fillna(0), known)
    for hour in np.arange(47, -1, -1) % 24:
        if floated[hour]:
            eased[hour] = max(eased[hour], eased[(hour + 1) % 24])
    return np.array([eased, floated])
