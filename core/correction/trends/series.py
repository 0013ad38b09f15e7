"""One system's trend logs, as arrays by step and its zones. NaN is unknown."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...conditions.systems import AirSystem
from ..measurements import Measurements

_AIR_KJ_PER_KGK = 1.006
_DRIFT_K = 0.3
"""Air drifts evenly through a step, but jumps to a new setpoint at its start."""


@dataclass(frozen=True)
class Logged:
    """Airflows are in kW/K, and of all the copies of a zone."""

    flow: np.ndarray
    supply_c: np.ndarray
    reheat_kw: np.ndarray
    zone_c: np.ndarray
    handler_supply_c: np.ndarray
    handler_outdoor_air: np.ndarray


def logged_for(conditions: Conditions, measured: Measurements, system: AirSystem) -> Logged:
    zones = [conditions.project.zones[index] for index in system.zones]
    names, copies = [zone.name for zone in zones], np.array([zone.multiplier for zone in zones])
    by_zone, by_system = measured.zone_trends, measured.system_trends

    def of(table: pd.DataFrame, columns: list[str]) -> np.ndarray:
        return table.reindex(index=measured.temperature_c.index, columns=columns).to_numpy(float)[1:]

    zone_c, rise_k = (
        of(measured.temperature_c, names),
        np.nan_to_num(of(measured.temperature_c.diff(), names)),
    )
    return Logged(
        of(by_zone.airflow_kg_per_s, names) * _AIR_KJ_PER_KGK * copies,
        of(by_zone.supply_c, names),
        of(by_zone.reheat_kw, names) * copies,
        zone_c - (rise_k / 2).clip(-_DRIFT_K, _DRIFT_K),
        of(by_system.supply_c, [system.table.name]),
        of(by_system.outdoor_airflow_kg_per_s, [system.table.name]) * _AIR_KJ_PER_KGK,
    )


def quantile(values: np.ndarray, where: np.ndarray, share: float, least: int = 8) -> np.ndarray:
    """Of each column, over the known values at `where`. NaN with fewer than `least` of them."""
    table = pd.DataFrame(np.where(where, values, np.nan))
    return table.quantile(share).where(table.count() >= least).to_numpy()


def known_or(values: np.ndarray, otherwise: np.ndarray | float) -> np.ndarray:
    return np.where(np.isnan(values), otherwise, values)
