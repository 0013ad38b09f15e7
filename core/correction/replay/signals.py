"""Telling a thermostat's hold from a sensor's noise. Arrays are one zone's readings on an even grid."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

_LEAST_TOLERANCE_K = 0.005
_NARROWEST_PEAK_K = 0.03
_COARSEST_ROUNDING_K = 0.6
_LOOSE_PEAKS_K = (0.06, 0.1, 0.17, 0.28)
_LOOSE_REACH_K = 1.0
_SMOOTHING_HOURS = 1.25
_PLATEAU_HOURS = 1.0
_JUMP_K_PER_HOUR = 2.4


def rolling_median(values: np.ndarray, hours: float, step_hours: float) -> np.ndarray:
    window = max(round(hours / step_hours) // 2 * 2 + 1, 3)
    smooth = pd.Series(values).rolling(window, center=True, min_periods=1).median().to_numpy()
    return np.where(np.isnan(values), np.nan, smooth)


def jumps_in(readings: np.ndarray, step_hours: float, tolerance_k: np.ndarray | float) -> np.ndarray:
    """1 or −1 where the temperature rises or falls faster than weather moves a room."""
    change = np.diff(readings, axis=0, prepend=readings[:1])
    least = np.maximum(_JUMP_K_PER_HOUR * min(step_hours, 0.5), 3 * tolerance_k)
    return (change > least).astype(np.int8) - (change < -least)


@dataclass(frozen=True)
class Hold:
    """Where a thermostat keeps its zone, relative to the setpoint."""

    offset_k: float
    tolerance_k: float


class Sensor:
    """How far a zone's readings scatter, from noise, rounding or a cycling thermostat."""

    def __init__(self, readings: np.ndarray, step_hours: float) -> None:
        self.step_hours = step_hours
        known = readings[~np.isnan(readings)]
        rounding = _rounding(known)
        # A sensor that repeats a reading to the thousandth has no noise, however the room moves in between.
        is_exact = len(known) < 3 or (not rounding and np.mean(np.abs(np.diff(known)) < 1e-3) > 0.15)
        self.noise_k = 0.0 if is_exact else _noise(readings, step_hours)
        self.tolerance_k = max(_LEAST_TOLERANCE_K, 1.5 * self.noise_k, 1.02 * rounding)
        self.peak_k = max(self.tolerance_k, _NARROWEST_PEAK_K)

    def smoothed(self, values: np.ndarray) -> np.ndarray:
        """A short rolling median, except at readings that differ from it by more than noise could."""
        if self.noise_k <= 2 * _LEAST_TOLERANCE_K:
            return values
        median = rolling_median(values, _SMOOTHING_HOURS, self.step_hours)
        return np.where(np.abs(values - median) > 3 * self.tolerance_k, values, median)

    def hold(self, above_setpoint: np.ndarray, reach_k: float) -> Hold:
        """The peak in the readings near the setpoint: sharp under tight control, broad where it wanders."""
        searches = [(self.peak_k, 0.2, reach_k, self.tolerance_k)]
        searches += [
            (width, 0.35, _LOOSE_REACH_K, 2.5 * width) for width in _LOOSE_PEAKS_K if width > self.peak_k
        ]
        for width, least_share, reach, tolerance in searches:
            for offset in _peaks(above_setpoint, width, least_share):
                at_offset, at_setpoint = (
                    np.sum(np.abs(above_setpoint - peak) <= width) for peak in (offset, 0)
                )
                is_distinct = abs(offset) <= min(reach, reach_k) and at_offset >= 3 * at_setpoint
                if abs(offset) <= 2 * width or is_distinct:
                    return Hold(offset, tolerance)
            # A hold that is sharp but seldom needed is no reason to look for a broad one.
            if any(abs(offset) <= width for offset in _peaks(above_setpoint, self.peak_k, 0.05)):
                break
        return Hold(0.0, self.tolerance_k)

    def on_plateau(self, readings: np.ndarray) -> np.ndarray:
        """Where the zone stays at a level that it keeps returning to, as it does only under a thermostat."""
        smooth = self.smoothed(readings)
        least_run = 2 if smooth is readings else max(round(_PLATEAU_HOURS / self.step_hours), 2)
        found = np.zeros(len(readings), dtype=bool)
        for level in _peaks(smooth, self.peak_k, least_share=0.02):
            near = np.abs(smooth - level) <= self.tolerance_k
            run = np.cumsum(~near)
            found |= near & (np.bincount(run, near)[run] >= least_run)
        return found


def _rounding(readings: np.ndarray) -> float:
    """The step between the few values that nearly all readings take; zero if there is none."""
    levels, counts = np.unique(readings.round(3), return_counts=True)
    common = counts >= max(0.005 * len(readings), 2)
    if common.sum() < 2 or counts[common].sum() < 0.9 * len(readings):
        return 0.0
    gaps = np.diff(levels[common])
    step = float(gaps.min())
    evenly_spaced = np.mean(gaps < 1.1 * step) > 0.5
    return step if evenly_spaced and 0.02 < step <= _COARSEST_ROUNDING_K else 0.0


def _noise(readings: np.ndarray, step_hours: float) -> float:
    scatter = np.abs(readings - rolling_median(readings, 2, step_hours))
    scatter = np.sort(scatter[~np.isnan(scatter)])
    # The largest fifth are real moves. For Gaussian noise, the mean of the rest is about half its σ.
    return 2 * float(scatter[: int(0.8 * len(scatter))].mean())


def _peaks(readings: np.ndarray, width: float, least_share: float) -> list[float]:
    """Values at which readings crowd far more than on either side, commonest first."""
    values = np.sort(readings[~np.isnan(readings)])

    def count(centres: np.ndarray) -> np.ndarray:
        return np.searchsorted(values, centres + width, "right") - np.searchsorted(values, centres - width)

    crowd, step = count(values), 2.001 * width
    sharp = (crowd >= least_share * len(values)) & (
        crowd >= 3 * np.maximum(count(values - step), count(values + step))
    )
    peaks = []
    while sharp.any():
        centre = values[np.where(sharp, crowd, 0).argmax()]
        peaks.append(float(np.median(values[np.abs(values - centre) <= width])))
        sharp &= np.abs(values - centre) > step
    return peaks
