"""A system's trend logs, as arrays by step and its zones. NaN is unknown."""

from dataclasses import dataclass

import numpy as np

_RUNNING_SHARE = 0.05
"""Of a zone's largest airflow. Less is a sensor's drift about zero."""
_LARGEST_OFFSET_K = 1.5
_FEWEST_READINGS = 8


@dataclass(frozen=True)
class Logged:
    """Airflows are in kW/K, and of all the copies of a zone."""

    flow: np.ndarray
    supply_c: np.ndarray
    reheat_kw: np.ndarray
    zone_c: np.ndarray
    handler_supply_c: np.ndarray
    handler_outdoor_air: np.ndarray

    @property
    def running(self) -> np.ndarray:
        return self.flow > _RUNNING_SHARE * np.nan_to_num(self.flow).max(axis=0)

    def zeroed(self, load_kw: np.ndarray, resting: np.ndarray) -> np.ndarray:
        """What seems to be a load while the thermostat rests is the offset between two sensors."""
        offset_k = known_or(quantile(load_kw / self.flow.clip(1e-9), resting, 0.5), 0)
        return load_kw - offset_k.clip(-_LARGEST_OFFSET_K, _LARGEST_OFFSET_K) * self.flow


def quantile(values: np.ndarray, where: np.ndarray, share: float) -> np.ndarray:
    """Of each column, over the known values at `where`. NaN where they are too few."""
    known = where & ~np.isnan(values)
    columns = (column[chosen] for column, chosen in zip(values.T, known.T, strict=True))
    return np.array([np.quantile(it, share) if len(it) >= _FEWEST_READINGS else np.nan for it in columns])


def known_or(values: np.ndarray, otherwise: np.ndarray | float) -> np.ndarray:
    return np.where(np.isnan(values), otherwise, values)
