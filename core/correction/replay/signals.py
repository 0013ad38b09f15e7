"""Telling a thermostat's hold from a sensor's noise. Arrays are one zone's readings on an even grid."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

_LEAST_TOLERANCE_K = 0.005
_NARROWEST_PEAK_K = 0.03
_COARSEST_ROUNDING_K = 0.6
_COMMON_SHARE = 0.005
_LOOSE_PEAKS_K = (0.06, 0.1, 0.17, 0.28)
_REACH_K = 3.0
_LOOSE_REACH_K = 1.0
# In shares of the readings: a large offset needs more evidence, and landing on the setpoint is no accident.
_COST_PER_K, _EXACT_BONUS, _LIKELY_BONUS = 0.05, 0.15, 0.12
_SMOOTHING_HOURS = 1.25
_PLATEAU_HOURS = 1.0
_LEAST_HOLD_HOURS = 3.0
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

    def hold(self, above: dict[int, np.ndarray], likely: int = 0) -> Hold | None:
        """Where the readings crowd beside the setpoints: sharply under tight control, broadly under loose.

        `above` is reading minus setpoint, for heating (1), cooling (−1) and a setpoint that is either (0).
        One offset serves them all, and should leave few readings short of a setpoint. `likely` breaks a tie.
        """
        smooth = {sign: self.smoothed(values) for sign, values in above.items()}
        rows = max(np.isfinite(list(above.values())).any(axis=0).sum(), 1)

        def support(offset_k: float, width: float) -> float:
            at = {sign: np.sum(np.abs(values - offset_k) <= width) / rows for sign, values in smooth.items()}
            short = sum(np.sum(sign * (values - offset_k) < -2 * width) for sign, values in smooth.items())
            return sum(at.values()) + _LIKELY_BONUS * at.get(likely, 0) - short / rows / 2

        searches = [(self.peak_k, 0.05, _REACH_K, self.tolerance_k)]
        searches += [
            (width, 0.35, _LOOSE_REACH_K, 2.5 * width) for width in _LOOSE_PEAKS_K if width > self.peak_k
        ]
        for width, least_share, reach_k, tolerance_k in searches:
            scores = {
                peak: support(peak, width)
                + (_EXACT_BONUS if abs(peak) <= width else -_COST_PER_K * abs(peak))
                for values in smooth.values()
                for peak in _peaks(values, width, least_share)
                if abs(peak) <= reach_k
            }
            best = max(scores, key=scores.__getitem__, default=None)
            if best is not None and scores[best] > support(0.0, width):
                # A median of rounded readings is itself rounded; their mean is not.
                held = [above[sign][np.abs(smooth[sign] - best) <= tolerance_k] for sign in above]
                return Hold(float(np.concatenate([*held, [best]]).mean().round(5)), tolerance_k)
        return None

    def hold_while(self, above: np.ndarray, sign: int, running: np.ndarray) -> Hold | None:
        """A hold that is too rare to crowd the readings, from the rows in which a meter shows it running.

        The zone must sit at one level through most of them, and hardly ever fall short of that level.
        """
        smooth = self.smoothed(above)
        running = running & np.isfinite(above)
        if running.sum() * self.step_hours < _LEAST_HOLD_HOURS:
            return None
        level = np.median(smooth[running])
        held = running & (np.abs(smooth - level) <= self.peak_k)
        short = np.sum(sign * (smooth - level) < -2 * self.peak_k)
        if abs(level) > _LOOSE_REACH_K or held.sum() < running.sum() / 2 or short > held.sum() / 10:
            return None
        return Hold(float(above[held].mean().round(5)), self.tolerance_k)

    def levels(self, values: np.ndarray) -> list[float]:
        """Those that the values keep returning to, commonest first."""
        return _peaks(values, self.peak_k, least_share=0.02)

    def on_plateau(self, readings: np.ndarray) -> np.ndarray:
        """Where the zone stays at a level that it keeps returning to, as it does only under a thermostat."""
        smooth = self.smoothed(readings)
        least_run = 2 if smooth is readings else max(round(_PLATEAU_HOURS / self.step_hours), 2)
        found = np.zeros(len(readings), dtype=bool)
        for level in self.levels(smooth):
            near = np.abs(smooth - level) <= self.tolerance_k
            run = np.cumsum(~near)
            found |= near & (np.bincount(run, near)[run] >= least_run)
        return found


def _rounding(readings: np.ndarray) -> float:
    """The step between the few values that nearly all readings take; zero if there is none."""
    levels, counts = np.unique(readings.round(3), return_counts=True)
    if len(levels) < 2:
        return 0.0
    # Every level as common as the one at which the commonest come to nine readings in ten.
    ranked = np.sort(counts)[::-1]
    rarest = min(ranked[np.searchsorted(ranked.cumsum(), 0.9 * len(readings))], _COMMON_SHARE * len(readings))
    common = counts >= max(rarest, 2)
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
