"""The water that a cooling coil takes out of the air, from a steady moisture balance of what it serves.

Humidity is carried as the kelvins of sensible cooling that would take the same energy as drying the air to
the state in which it leaves a coil. An airflow in kW/K times that is a latent load in kW.
"""

import numpy as np
import pandas as pd

COIL_LEAVING_C = 13.0
_COIL_LEAVING_HUMIDITY_RATIO = 0.0085
_LATENT_K = 2450 / 1.006
_SEA_LEVEL_KPA = 101.325
_MOST_HUMID_DEW_POINT_C = 25.0
LATENT_SHARE_OF_GAINS = 0.1
"""The occupants' moisture, against all of a zone's sensible gains."""


def dew_point_from_nights(outdoor_c: np.ndarray, step_hours: float) -> np.ndarray:
    """Nights cool the air to about its dew point, which changes little in a day."""
    day = pd.Series(outdoor_c).rolling(max(round(24 / step_hours), 1), center=True, min_periods=1)
    return day.min().to_numpy().clip(max=_MOST_HUMID_DEW_POINT_C)


def dew_point_of(temperature_c: np.ndarray, relative_humidity: np.ndarray) -> np.ndarray:
    """By the Magnus formula."""
    exponent = np.log(relative_humidity.clip(0.01, 1)) + 17.625 * temperature_c / (243.04 + temperature_c)
    return 243.04 * exponent / (17.625 - exponent)


def dampness_k(dew_point_c: np.ndarray) -> np.ndarray:
    vapour_kpa = 0.61094 * np.exp(17.625 * dew_point_c / (243.04 + dew_point_c))
    return _LATENT_K * (0.622 * vapour_kpa / (_SEA_LEVEL_KPA - vapour_kpa) - _COIL_LEAVING_HUMIDITY_RATIO)


def latent_kw(
    chilled: np.ndarray,
    flow: np.ndarray,
    outdoor_air: np.ndarray,
    leakage: np.ndarray,
    outdoor_k: np.ndarray,
    sources_kw: np.ndarray,
) -> np.ndarray:
    """Of the supply `flow`, which includes `outdoor_air`, the part `chilled` passes a cold coil.

    The more air is chilled, the drier the zones get, so each further kW of cooling condenses less.
    """
    fresh = outdoor_air / flow.clip(1e-9)
    undried = leakage + outdoor_air - fresh * chilled
    indoor_k = (undried * outdoor_k + sources_kw) / (chilled + undried)
    return (chilled * (fresh * outdoor_k + (1 - fresh) * indoor_k)).clip(0)
