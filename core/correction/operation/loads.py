"""What the heat balance, a meter or a trend log says of each zone's load, and how sure that is."""

from dataclasses import dataclass

import numpy as np

from ...conditions.hours import Hours
from ...conditions.steps import Conditions
from ...thermal.dynamics import Dynamics
from .. import settings
from ..pilot_log import PilotLog
from ..sensors import denoised, lagged, moving_mean, smoothing_rows, step_noise_share
from ..weather import has_outdoor_log, unlogged_sun_kw


@dataclass(frozen=True)
class LoadSignal:
    """One zone's load by row is `kw`, less a bias that is linear in `bias_columns`, plus scatter."""

    kw: np.ndarray
    measured: np.ndarray
    """Where it comes from a meter or a trend log, and not from the heat balance."""
    bias_columns: np.ndarray
    scatter_kw: np.ndarray
    """The prior standard deviation of the model's error. The log rescales it."""
    noise_kw: np.ndarray
    """That of the sensor's noise, or of a meter's timing."""
    detail_kw: np.ndarray
    """What smoothing took out of `kw`. A replay that follows the readings needs it back."""


def by_row(by_step: np.ndarray) -> np.ndarray:
    return np.concatenate([by_step[:1], by_step])


def load_signals(
    conditions: Conditions,
    dynamics: Dynamics,
    log: PilotLog,
    modelled_kw: np.ndarray,
    measured_kw: np.ndarray,
) -> dict[int, LoadSignal]:
    """For each logged zone with equipment. Loads are by row; `measured_kw` is NaN where there is none."""
    network, step_hours = dynamics.modes.network, conditions.timeline.step_hours
    share, rows = settings.LOAD_ERROR_SHARE, smoothing_rows(step_hours)
    hours = Hours.of(conditions)
    outside, outdoor_c = network.zone_to_outside, by_row(conditions.outdoor_c)
    indoors_c = np.where(np.isnan(log.smoothed), outdoor_c[:, None], log.smoothed)
    losses = lagged(outside * (indoors_c - outdoor_c[:, None]), settings.LAGS_HOURS[0], step_hours)
    gains, sun = by_row(conditions.internal_gains_kw), by_row(conditions.solar.through_windows)
    sun_share = share
    if (unlogged := unlogged_sun_kw(conditions)) is not None:
        sun, sun_share = by_row(hours.to_steps(unlogged)), 1.0
    quick_sun, slow_sun = (lagged(sun, lag, step_hours) / 2 for lag in settings.LAGS_HOURS[:2])
    if unlogged is not None:
        # A building that was calibrated without the sun has its mean in its factors.
        sun_kw = quick_sun + slow_sun
        modelled_kw = modelled_kw - sun_kw + sun_kw.mean(axis=0) * bool(conditions.project.fitted)
    unknown_k = 0.0 if has_outdoor_log(log.measured) else settings.UNLOGGED_OUTDOOR_SD_K
    unstated = settings.LOAD_ERROR_W_PER_M2 * conditions.building.floor_m2 / 1000
    steady = np.hypot(unstated, outside * unknown_k) + 0 * losses
    rise_k = np.nan_to_num(by_row(np.diff(log.smoothed, axis=0)))
    stored = settings.STORAGE_ERROR_SHARE * network.capacitance[: dynamics.zones] * rise_k / step_hours
    since_start = np.exp(-np.arange(len(losses))[:, None] * step_hours / settings.LAGS_HOURS[1])
    terms = [
        steady,
        share * losses,
        share * losses * since_start,
        share * gains,
        sun_share * quick_sun,
        sun_share * slow_sun,
    ]
    stiffness_kw_per_k = 1 / dynamics.on_air().direct.diagonal()[: dynamics.zones]

    # A meter gives each hour's energy, and the readings its shape within the hour.
    within_hour_kw = np.nan_to_num(modelled_kw - measured_kw)
    if within_hour_kw.any():
        within_hour_kw -= by_row(hours.to_steps(hours.means(within_hour_kw[1:])))

    signals = {}
    for index, zone in enumerate(log.zones):
        if not zone.stated or np.isnan(zone.readings).all():
            continue
        # Noise in a temperature is large in its rate of change.
        jitter_kw = stiffness_kw_per_k[index] * zone.noise_k * step_noise_share(rows)
        modelled, measured = modelled_kw[:, index], measured_kw[:, index]
        smooth, unmeasured = denoised(modelled, jitter_kw, rows), np.isnan(measured)
        # Smoothed readings answer gradually to gains that come at once.
        blurred_kw = (gains[:, index] - moving_mean(gains[:, index], rows)) * (zone.noise_k > 0)
        columns = np.column_stack([term[:, index] for term in terms]) * unmeasured[:, None]
        signals[index] = LoadSignal(
            kw=np.where(unmeasured, smooth, measured),
            measured=~unmeasured,
            bias_columns=columns,
            # Stored heat is no bias column: with the others it could scale the whole load to nothing.
            scatter_kw=np.hypot(np.linalg.norm(columns, axis=1) / 2, stored[:, index] * unmeasured),
            noise_kw=np.where(
                unmeasured, np.hypot(jitter_kw, blurred_kw), np.hypot(share * measured, unstated[index] / 10)
            ),
            detail_kw=np.where(unmeasured, modelled - smooth, within_hour_kw[:, index]),
        )
    return signals
