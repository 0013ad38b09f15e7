"""What the occupants and the pilot do, in each five minutes of the four weeks."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from core.project import Project
from core.project.schedules import sample

from ..site_files import DAYS

STEP_MINUTES = 5
_HOUR = 60 // STEP_MINUTES
_DAY = 24 * _HOUR
_AIRING_CHANGES_PER_HOUR = 3


@dataclass(frozen=True)
class Occupancy:
    """By step's start, with a column for each zone. It is the same with and without the pilot."""

    gains_w_per_m2: pd.DataFrame
    airing_changes_per_hour: pd.DataFrame
    setpoints_c: pd.DataFrame
    """Of the zones with equipment, as their occupants leave the dial."""
    door_open: pd.Series


def random_occupancy(project: Project, random: np.random.Generator) -> Occupancy:
    assert project.period
    starts = pd.date_range(project.period.start, periods=DAYS * _DAY, freq=f"{STEP_MINUTES}min")
    gains, airing, setpoints = {}, {}, {}
    for zone in project.zones:
        noise = _log_normal(random, 0.35, _DAY) * _log_normal(random, 0.5, 2 * _HOUR)
        gains[zone.name] = (sample(zone.internal_gains_w_per_m2, starts) * noise).round(2)
        airing[zone.name] = _AIRING_CHANGES_PER_HOUR * _spells(random, 1, (0.5, 0.5))
        if zone.equipped:
            usual = sample(zone.heating_setpoint_c or zone.cooling_setpoint_c, starts)
            turned = np.repeat(random.choice([-1, 0, 0, 1], DAYS // 4), 4 * _DAY)
            setpoints[zone.name] = usual if zone.role == "controlled" else usual + turned
    return Occupancy(
        gains_w_per_m2=pd.DataFrame(gains, starts),
        airing_changes_per_hour=pd.DataFrame(airing, starts),
        setpoints_c=pd.DataFrame(setpoints, starts),
        door_open=pd.Series(_spells(random, 3, (0.5, 3)), starts),
    )


def _log_normal(random: np.random.Generator, sigma: float, steps: int) -> np.ndarray:
    """Factors with a mean of one, each held for `steps`."""
    return np.repeat(random.lognormal(-(sigma**2) / 2, sigma, DAYS * _DAY // steps), steps)


def _spells(random: np.random.Generator, per_day: float, hours: tuple[float, float]) -> np.ndarray:
    """One during spells that start between 07:00 and 21:00, and otherwise zero."""
    during = np.zeros(DAYS * _DAY)
    for day in range(DAYS):
        for start in day * _DAY + random.integers(7 * _HOUR, 21 * _HOUR, random.poisson(per_day)):
            during[start : start + round(random.uniform(*hours) * _HOUR)] = 1
    return during


def random_setback_k(off_days: Collection[int], random: np.random.Generator) -> np.ndarray:
    """A plan for each day: a setback, less in the morning and evening, and a charge before the dear hours."""
    hourly = np.zeros((DAYS, 24))
    for day, plan in enumerate(hourly, start=1):
        if day not in off_days:
            plan[:] = random.choice([1.5, 2, 2.5, 3])
            plan[6:9] = 0.5
            plan[random.integers(10, 13) : 14] = -random.choice([0, 0.5, 1, 1.5])
            plan[19:22] = random.choice([0.5, 1, 1.5])
    return np.repeat(hourly.ravel(), _HOUR)
