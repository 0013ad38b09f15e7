"""Whether a zone with both kinds of equipment was in need of heating or of cooling."""

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...thermal.regimes import Regime
from .status import Status

_WIDE_DEADBAND_K = 2.0
_CONTEXT_HOURS = 48
_CLEAR_MAJORITY = 0.6


def needs_heat(
    conditions: Conditions, status: Status, load_sign: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """True for heating, and where that is a guess. `load_sign` is ±1 where the model leaves no doubt, else 0.

    Inside the deadband a preheated room looks like a precooled one, so the hours round it decide.
    """
    at_low = status.temperature <= status.low + status.tolerance_k
    at_high = status.temperature >= status.high - status.tolerance_k
    by_position = at_low.astype(int) - at_high
    by_setpoint = np.sign(status.regime) * (status.regime <= Regime.FULL_HEATING)
    window = round(_CONTEXT_HOURS / conditions.timeline.step_hours) + 1

    def prevailing(signs: np.ndarray) -> np.ndarray:
        votes = pd.DataFrame(signs).where(signs != 0)
        return votes.rolling(window, center=True, min_periods=1).mean().fillna(0).to_numpy()

    # A pilot can push a zone across a narrow deadband, but hardly across a wide one.
    telling = (status.high - status.low >= _WIDE_DEADBAND_K) | (by_position * prevailing(load_sign) > 0)
    evidence = _first_of(by_setpoint, by_position * telling, load_sign, by_position)
    context = prevailing(evidence)
    nearer = np.sign(np.nan_to_num((status.low + status.high) / 2 - status.temperature))
    heating, cooling = conditions.heating.installed, conditions.cooling.installed
    guessed = heating & cooling & (evidence == 0) & (np.abs(context) < _CLEAR_MAJORITY)
    clear = np.sign(context) * (np.abs(context) >= _CLEAR_MAJORITY)
    heats = _first_of(evidence, clear, nearer, np.sign(context)) >= 0
    return np.where(heating & cooling, heats, heating), guessed


def _first_of(*signs: np.ndarray) -> np.ndarray:
    return np.select([sign != 0 for sign in signs], list(signs))
