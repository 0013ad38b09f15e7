"""The building's trend logs, shared out among its systems."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...conditions.steps import Conditions
from ...hvac.systems import AirSystem
from ...hvac.systems.trend_logs import Logged
from ..measurements import Measurements

_AIR_KJ_PER_KGK = 1.006
_DRIFT_K = 0.3
"""Air drifts evenly through a step, but jumps to a new setpoint at its start."""


def systems_with_logs(conditions: Conditions, measured: Measurements) -> Iterator[tuple[AirSystem, Logged]]:
    systems, names = conditions.systems.described, conditions.project.zone_names
    if not systems:
        return
    by_zone, by_system = measured.zone_trends, measured.system_trends

    def of(table: pd.DataFrame, columns: list[str]) -> np.ndarray:
        return table.reindex(index=measured.temperature_c.index, columns=columns).to_numpy(float)[1:]

    copies = np.array([zone.multiplier for zone in conditions.project.zones])
    flow = of(by_zone.airflow_kg_per_s, names) * _AIR_KJ_PER_KGK * copies
    supply_c, reheat_kw = of(by_zone.supply_c, names), of(by_zone.reheat_kw, names) * copies
    rise_k = np.nan_to_num(of(measured.temperature_c.diff(), names))
    zone_c = of(measured.temperature_c, names) - (rise_k / 2).clip(-_DRIFT_K, _DRIFT_K)
    handlers = [system.table.name for system in systems]
    handler_supply_c = of(by_system.supply_c, handlers)
    handler_outdoor_air = of(by_system.outdoor_airflow_kg_per_s, handlers) * _AIR_KJ_PER_KGK
    for index, system in enumerate(systems):
        logged = Logged(
            flow=flow[:, system.zones],
            supply_c=supply_c[:, system.zones],
            reheat_kw=reheat_kw[:, system.zones],
            zone_c=zone_c[:, system.zones],
            handler_supply_c=handler_supply_c[:, [index]],
            handler_outdoor_air=handler_outdoor_air[:, [index]],
        )
        yield system, logged
