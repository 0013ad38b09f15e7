"""A constant-volume unit in each zone: a rooftop unit, a split system or a heat pump."""

from dataclasses import replace
from typing import ClassVar, Self

import numpy as np

from ...project.fabric import ELECTRICITY
from .fuel import Draw, along
from .moisture import COIL_LEAVING_C
from .system import LEAST_K, Airflow, AirSide, AirSystem, Duty, Sources
from .trend_logs import Logged, quantile

_COMPRESSOR_RISE_K = 15.4
"""A heat pump's rated output over its airflow: 400 cfm to the ton."""
_COMPRESSOR_SHARE = {-25.0: 0.2, 8.3: 1.0, 20.0: 1.3}
_AFTER_DEFROST = {-12.0: 0.95, -3.0: 0.8, 1.7: 0.8, 5.0: 1.0}
"""Shares of the rated output and of the heating COP, by outdoor temperature."""
_ASTRAY_SHARE = 0.2


class SingleZoneUnits(AirSystem):
    label = "Single-zone units"
    summary = "Each zone has a unit of its own, at the COPs under Equipment unless stated here."
    heating_label = "Heating and backup"
    steady_air_label = "Ventilation"
    own_keys = ("backup_fuel", "backup_cop", "compressor_off_below_c")
    usual_fan_w_per_l_per_s = 1.16
    usual_supply_c: ClassVar = {0.0: COIL_LEAVING_C}

    def steady_air(self, outdoor_c: np.ndarray) -> Airflow:
        return Airflow(self.fan_on * self.ventilation, outdoor_c, self.fan_on * self.fan_kw)

    def air_side(self, load_kw: np.ndarray, zone_c: np.ndarray, outdoor_c: np.ndarray) -> AirSide:
        """Off its schedule a fan runs, and ventilates, for the share of the time that the load needs."""
        heats = load_kw > 0
        rise_k = np.where(heats, self.warm_k, self.cool_k)
        running = np.maximum(self.fan_on, (np.abs(load_kw) / (self.design * rise_k)).clip(max=1))
        coil = load_kw + (running - self.fan_on) * (self.ventilation * (zone_c - outdoor_c) - self.fan_kw)
        return AirSide(
            # Where the fan's own heat or the outdoor air would meet the load, the other coil does not start.
            coil_kw=np.where(heats, coil.clip(0), coil.clip(max=0)),
            fan_kw=running * self.fan_kw,
            flow=running * self.design,
            outdoor_air=running * self.ventilation,
            return_c=zone_c,
            reheat_kw=np.zeros(load_kw.shape),
        )

    def by_coil(self, by_zone: np.ndarray) -> np.ndarray:
        return by_zone

    def draws(self, duty: Duty, load_kw: np.ndarray, outdoor_c: np.ndarray, sources: Sources) -> list[Draw]:
        table, heating_kw, backup = self.table, duty.heating, []
        if table.has_backup:
            pumped_kw = np.minimum(heating_kw, self._compressor_kw(outdoor_c))
            backup_kw = (heating_kw - pumped_kw) / (table.backup_cop or 1)
            backup = [Draw("backup", table.backup_fuel or ELECTRICITY, self.zones, backup_kw)]
            heating_kw = pumped_kw / along(_AFTER_DEFROST, outdoor_c)
        return [
            *backup,
            *sources.heating.draws("heating", heating_kw),
            *sources.cooling.draws("cooling", duty.cooling),
            *sources.cooling.draws("drying", duty.drying),
            Draw("fans", ELECTRICITY, self.zones, duty.fan),
        ]

    def _compressor_kw(self, outdoor_c: np.ndarray) -> np.ndarray:
        most = self.design * _COMPRESSOR_RISE_K * along(_COMPRESSOR_SHARE, outdoor_c)
        most = most * along(_AFTER_DEFROST, outdoor_c)
        lockout_c = self.table.compressor_off_below_c
        return most if lockout_c is None else most * (outdoor_c >= lockout_c)

    def fuels(self, building_heating_fuel: str) -> set[str]:
        return {ELECTRICITY, self.table.backup_fuel or ELECTRICITY}

    def as_trended(self, logged: Logged, outdoor_c: np.ndarray) -> Self:
        running = logged.running
        most, often = quantile(logged.flow, running, 0.995), quantile(logged.flow, running, 0.97)
        # A fan that always cycled within the log's step never showed its full airflow.
        sized = self.resized(np.where(often > 0.97 * most, most, np.maximum(most, self.design)))
        fan_on = self.fan_on * (running | np.isnan(logged.flow))
        rise_k, cycling = logged.supply_c - logged.zone_c, running & (fan_on == 0)

        def usual_k(sign: int, assumed: np.ndarray) -> np.ndarray:
            weights = np.where(cycling & (sign * rise_k > 0), logged.flow, 0)
            if not weights.any():
                return assumed
            return np.array(max(np.average(sign * np.nan_to_num(rise_k), weights=weights), LEAST_K))

        return replace(
            sized,
            fan_on=fan_on,
            ventilation=np.minimum(self.ventilation, sized.design),
            warm_k=usual_k(1, self.warm_k),
            cool_k=usual_k(-1, self.cool_k),
        )

    def logged_load_kw(self, logged: Logged, resting: np.ndarray, outdoor_c: np.ndarray) -> np.ndarray:
        delivered = logged.flow * (logged.supply_c - logged.zone_c)
        return logged.zeroed(delivered - self.steady_air(outdoor_c).heat_kw(logged.zone_c), resting)

    def off_schedule(self, logged: Logged) -> np.ndarray:
        due = (self.fan_on == 1) & ~np.isnan(logged.flow)
        return self.zones[(due & ~logged.running).sum(axis=0) > _ASTRAY_SHARE * due.sum(axis=0)]
