"""What was logged in each zone, beside its thermostats, and how noisy each sensor is.

Arrays have a row for each instant of the log. A row's setpoint belongs to the step that ends there.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.ndimage import uniform_filter1d
from scipy.special import ndtri

from ..conditions.timeline import Timeline
from ..project.fabric import Zone
from ..project.schedules import sample
from ..project.schema import Project
from .measurements import Measurements
from .settings import COARSEST_ROUNDING_K, LEAST_NOISE_K, OUTLIER_SDS, SMOOTHING_HOURS

HEATING, COOLING = 1, -1


@dataclass(frozen=True)
class ZoneLog:
    zone: Zone
    readings: np.ndarray
    smoothed: np.ndarray
    noise_k: float
    """The standard deviation of one reading, from noise, rounding or quick on/off cycles."""
    stated: dict[int, np.ndarray]
    """The project's setpoints, for `HEATING` and `COOLING` as far as the zone has them."""
    logged: dict[int, np.ndarray]
    """With the same keys. NaN where there is none."""
    unmarked: np.ndarray
    """In a zone with both kinds of equipment, a logged setpoint that may be either's."""

    @property
    def controlled(self) -> bool:
        return self.zone.role == "controlled"

    @property
    def lacks_setpoint(self) -> np.ndarray:
        return np.isnan(np.fmin.reduce([self.unmarked, *self.logged.values()]))


def step_starts(project: Project, measurements: Measurements) -> pd.DatetimeIndex:
    """On the building's clock, when the step that ends at each row began."""
    times = measurements.temperature_c.index
    return Timeline(times, project.timezone).on_clock(times - (times[1] - times[0]))


def zone_logs(project: Project, measurements: Measurements) -> list[ZoneLog]:
    clock = step_starts(project, measurements)
    return [_zone_log(zone, measurements, clock) for zone in project.zones]


def _zone_log(zone: Zone, measurements: Measurements, clock: pd.DatetimeIndex) -> ZoneLog:
    nothing = np.full(len(clock), np.nan)

    def column(table: pd.DataFrame) -> np.ndarray:
        return table[zone.name].to_numpy() if zone.name in table else nothing

    readings, unmarked = column(measurements.temperature_c), column(measurements.setpoint_c)
    dual = zone.heats and zone.cools
    stated, logged = {}, {}
    for side, schedule, table in (
        (HEATING, zone.heating_setpoint_c, measurements.heating_setpoint_c),
        (COOLING, zone.cooling_setpoint_c, measurements.cooling_setpoint_c),
    ):
        if zone.equipped and schedule is not None:
            stated[side], marked = sample(schedule, clock), column(table)
            logged[side] = marked if dual else np.where(np.isnan(marked), unmarked, marked)
    noise_k = sensor_noise_k(readings)
    return ZoneLog(
        zone=zone,
        readings=readings,
        smoothed=denoised(readings, noise_k, smoothing_rows(measurements.step_hours)),
        noise_k=noise_k,
        stated=stated,
        logged=logged,
        unmarked=unmarked if dual else nothing,
    )


def sensor_noise_k(readings: np.ndarray) -> float:
    """From the smallest of the second or fourth differences, since the larger hold the room's real moves."""
    resolution_k = _resolution_k(readings)
    # Rounding makes many differences zero.
    share = 0.5 if resolution_k else 0.15
    gaussian_mean = math.sqrt(2 / math.pi) * -math.expm1(-(ndtri((1 + share) / 2) ** 2) / 2) / share
    estimates_k = []
    for order in (2, 4):
        sizes = np.abs(np.diff(readings, order))
        smallest = np.sort(sizes)[: math.ceil(share * np.isfinite(sizes).sum())]
        estimates_k.append(smallest.sum() / max(len(smallest), 1) / math.sqrt(math.comb(2 * order, order)))
    noise_k = max(min(estimates_k) / gaussian_mean, resolution_k / math.sqrt(12))
    return float(noise_k) if noise_k > LEAST_NOISE_K else 0.0


def _resolution_k(readings: np.ndarray) -> float:
    """The small change that nearly all changes are multiples of. Zero if there is none."""
    changes = np.abs(np.diff(readings)).round(4)
    changes = changes[changes > 0]
    if len(changes) < 24:
        return 0.0
    step_k = float(np.quantile(changes, 0.25, method="lower"))
    whole = np.abs(changes / step_k - np.round(changes / step_k).clip(1)) < 0.1
    return step_k if step_k <= COARSEST_ROUNDING_K and whole.mean() > 0.7 else 0.0


def smoothing_rows(step_hours: float) -> int:
    return round(SMOOTHING_HOURS / step_hours) // 2 * 2 + 1


def denoised(values: np.ndarray, noise: float, rows: int) -> np.ndarray:
    """Smoothed, except near a change that is too large for this standard deviation of noise."""
    if not noise or rows == 1:
        return values
    mean = _smooth(values, rows)
    bend = np.sqrt(moving_mean((values - mean) ** 2, 3).clip(0))
    kept = np.clip(2 * bend / (OUTLIER_SDS * noise) - 1, 0, 1)
    return mean + kept * (values - mean)


def _smooth(values: np.ndarray, rows: int) -> np.ndarray:
    """Smoothing what a mean leaves over restores most of a peak or a corner (Tukey's twicing)."""
    mean = moving_mean(values, rows)
    return mean + moving_mean(values - mean, rows)


def step_noise_share(rows: int) -> float:
    """The standard deviation of a smoothed reading's change in one step, over that of a raw reading."""
    return float(np.linalg.norm(np.diff(_smooth(np.eye(1, 6 * rows, 3 * rows)[0], rows))))


def moving_mean(values: np.ndarray, rows: int) -> np.ndarray:
    """Centred, over the values that are known. NaN stays NaN."""
    known = ~np.isnan(values)
    total, count = (
        uniform_filter1d(one, rows, mode="constant") for one in (np.nan_to_num(values), known * 1.0)
    )
    return np.divide(total, count, out=np.full(len(values), np.nan), where=known)


def lagged(values: np.ndarray, hours: float, step_hours: float) -> np.ndarray:
    """A first-order lag along the first axis."""
    lag = pd.DataFrame(values).ewm(alpha=-np.expm1(-step_hours / hours)).mean()
    return lag.to_numpy().reshape(values.shape)
