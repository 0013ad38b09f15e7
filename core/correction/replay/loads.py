"""How much load each zone had to give during the pilot.

The savings do not rest on these loads. They only settle when the baseline's equipment would have switched
off, and what an unlogged zone was doing, so a rough model is enough.
"""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...conditions.gains import sun_aperture_m2
from ...conditions.steps import Conditions
from ...thermal.dynamics import Dynamics
from ...thermal.regimes import UNLIMITED, Regime
from ...thermal.thermostats import baseline_thermostats, run_along
from .heat_or_cool import needs_heat
from .outdoor import daylight
from .signals import jumps_in
from .status import HOLDING_EITHER, UNKNOWN, UNLOGGED, Status

AMPLE_KW = 1e4
"""More load than any change in temperature could take away."""
_DOUBTFUL_SHARE = 0.25
_NOISY_K = 0.05
_SUN_TO_AFTERGLOW = 3
_LOGGED_SUN_ERROR = 0.5
_STORED_SUN_W_PER_M2 = 130
_NOON_SUN_W_PER_M2 = 250
"""A clear day's sun on a facade, as walls and floors pass it on to the air."""


@dataclass(frozen=True)
class Operation:
    """The pilot as it ran, with nothing left unknown. Rows are as in `Status`."""

    status: Status
    to_give_kw: np.ndarray
    """An upper estimate of each zone's load: positive heating, negative cooling."""
    load_kw: np.ndarray
    """A best estimate, for how much capacity was spare."""
    mode: np.ndarray
    """1 where the zone runs, or would run, its heating; −1 for its cooling; 0 without equipment."""
    mode_guessed: np.ndarray


def with_outdoor_log(
    conditions: Conditions, dynamics: Dynamics, status: Status, known_kw: np.ndarray, sun_factor: float
) -> Operation:
    """Drive the model along the logged temperatures, and the unlogged zones by their thermostats.

    `known_kw` has, by step and zone, the loads that were measured or fitted, and NaN elsewhere.
    """
    logged = status.regime != UNLOGGED
    low, high = np.nan_to_num(status.low, nan=-UNLIMITED), np.nan_to_num(status.high, nan=UNLIMITED)
    usual = replace(baseline_thermostats(conditions), heating_setpoint_c=low[1:], cooling_setpoint_c=high[1:])
    run = run_along(conditions, dynamics, usual, status.temperature)

    # To the watt, so that the solver's last digit cannot give an idle zone's load a sign.
    load = np.vstack([run.load_kw[:1], run.load_kw]).round(3)
    noisy = status.tolerance_k > _NOISY_K
    # Noise in a temperature is large in its rate of change; a jump in temperature must stay a jump.
    smooth = pd.DataFrame(load[:, noisy]).rolling(5, center=True, min_periods=1).median().to_numpy()
    jitter = 5 * (status.tolerance_k / dynamics.direct.diagonal()[: dynamics.zones])[noisy]
    load[:, noisy] = np.where(np.abs(load[:, noisy] - smooth) > jitter, load[:, noisy], smooth)
    sun_kw = sun_factor * _possible_sun_kw(conditions, status, load)
    modelled, known_kw = load, np.vstack([known_kw[:1], known_kw]).round(3)
    load, sun_kw = np.where(np.isnan(known_kw), load, known_kw), sun_kw * np.isnan(known_kw)

    regime = np.where(logged, status.regime, np.vstack([run.regime[:1], run.regime]))
    doubt = _DOUBTFUL_SHARE * np.abs(load).mean(axis=0)
    # What the model finds while the equipment is known to rest is its own error. A meter has none.
    resting = pd.DataFrame(load).where(status.regime == Regime.IDLE).quantile([0.01, 0.99]).to_numpy()
    least_kw, most_kw = resting[:, None] * np.isnan(known_kw)
    surely_heating = load > np.fmax(sun_kw + doubt, most_kw)
    # A heater too small to tell from the sun is taken to run where the baseline's thermostat would call it.
    capacity = conditions.heating.capacity_kw
    flat_out = np.abs(load - capacity) < _DOUBTFUL_SHARE * load
    surely_heating |= np.where(
        capacity > sun_kw, flat_out, (status.temperature < low) & (load > capacity / 2)
    )
    surely_cooling = load < np.fmin(-doubt, least_kw)
    status = replace(
        status, regime=regime, temperature=np.where(logged, status.temperature, run.temperature.round(5))
    )
    heats, guessed = needs_heat(conditions, status, surely_heating.astype(int) - surely_cooling)
    running = np.where(heats, surely_heating, surely_cooling)
    running |= _jumps_with(conditions, status, heats) & (np.where(heats, load, -load) > doubt)
    status = _resolved(status, heats, running)
    # An hourly meter hides the peak of a recovery, which the model sees.
    sign = np.sign(status.regime)
    peak_kw = np.where(sign * modelled > np.maximum(sign * load, 0) + doubt, modelled, load)
    return Operation(
        status, _to_give(conditions, status.regime, peak_kw), load, _mode(status, heats), guessed
    )


def without_outdoor_log(conditions: Conditions, status: Status) -> Operation:
    """Take equipment to run where a zone warms by night or cools by day, and unlogged zones as held."""
    logged, own = status.regime != UNLOGGED, conditions.controlled
    heats, guessed = needs_heat(conditions, status, np.zeros(logged.shape))
    follows_pilot = ~logged & conditions.heating.installed & conditions.cooling.installed
    heats = np.where(follows_pilot, heats[:, own].mean(axis=1, keepdims=True) >= 0.5, heats)
    rise = pd.DataFrame(status.temperature).diff().rolling(3, center=True, min_periods=1).median().to_numpy()
    by_day = daylight(conditions.timeline.clock) > 0
    running = np.where(heats, rise * ~by_day, -rise * by_day) > status.tolerance_k
    running |= _jumps_with(conditions, status, heats)
    setpoint = np.where(heats, status.low, status.high)
    regime = np.where(logged, status.regime, np.where(np.isnan(setpoint), Regime.IDLE, HOLDING_EITHER))
    status = replace(status, regime=regime, temperature=np.where(logged, status.temperature, setpoint))
    status = _resolved(status, heats, running)
    to_give = np.sign(status.regime) * AMPLE_KW
    return Operation(status, to_give, np.zeros(regime.shape), _mode(status, heats), guessed)


def _possible_sun_kw(conditions: Conditions, status: Status, load: np.ndarray) -> np.ndarray:
    """Sun that the model lacks makes a sunny room look like a heated one.

    The sun is bounded by a clear day's, and by the heat that the model finds while the zone is cooling down.
    """
    aperture_m2 = sun_aperture_m2(conditions.project, conditions.building)
    clear_day = (
        aperture_m2 * (_STORED_SUN_W_PER_M2 + _NOON_SUN_W_PER_M2 * daylight(conditions.timeline.clock)) / 1000
    )
    coasting = (status.regime == UNKNOWN) & (np.diff(status.temperature, axis=0, prepend=np.nan) < 0)
    evident = pd.DataFrame(load).where(coasting).max().clip(lower=0).fillna(np.inf).to_numpy()
    unknown_share = _LOGGED_SUN_ERROR if conditions.solar.through_windows.any() else 1.0
    return np.minimum(unknown_share * clear_day, _SUN_TO_AFTERGLOW * evident)


def _jumps_with(conditions: Conditions, status: Status, heats: np.ndarray) -> np.ndarray:
    """Where a zone moves the way that its equipment pushes, faster than the sun could move it."""
    jumps = jumps_in(status.temperature, conditions.timeline.step_hours, status.tolerance_k)
    return jumps == np.where(heats, 1, -1)


def _resolved(status: Status, heats: np.ndarray, running: np.ndarray) -> Status:
    unknown = status.regime == UNKNOWN
    holding = (status.regime == HOLDING_EITHER) | unknown & running
    regime = np.select(
        [holding, unknown], [np.where(heats, Regime.HEATING, Regime.COOLING), Regime.IDLE], status.regime
    )
    return replace(status, regime=regime)


def _mode(status: Status, heats: np.ndarray) -> np.ndarray:
    return np.where(heats, 1, -1) * ~(np.isnan(status.low) & np.isnan(status.high))


def _to_give(conditions: Conditions, regime: np.ndarray, load: np.ndarray) -> np.ndarray:
    """The model's load, widened by how wrong the model was wherever the log shows that it was."""
    to_give = np.zeros(load.shape)
    sides = ((1, conditions.heating, Regime.FULL_HEATING), (-1, conditions.cooling, Regime.FULL_COOLING))
    for zone in range(load.shape[1]):
        idle = regime[:, zone] == Regime.IDLE
        for sign, equipment, flat_out in sides:
            running = np.sign(regime[:, zone]) == sign
            modelled, capacity = sign * load[:, zone], equipment.capacity_kw[zone]
            shortfalls = -np.concatenate([modelled[idle], modelled[running & (modelled < 0)]])
            if idle.any() or conditions.controlled[zone]:
                margin = max(np.quantile(shortfalls, 0.95), 0.0) if len(shortfalls) else 0.0
                estimate = np.maximum(modelled + margin, margin / 4) + 1e-5
            else:
                estimate = np.full(len(load), AMPLE_KW)
            estimate[regime[:, zone] == flat_out] = AMPLE_KW
            to_give[running, zone] = sign * np.minimum(estimate, capacity)[running]
    return to_give
