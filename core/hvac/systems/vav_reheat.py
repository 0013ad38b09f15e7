"""One variable-air-volume air handler, with a box in each zone that can reheat its air."""

from dataclasses import replace
from typing import ClassVar, Self

import numpy as np
import pandas as pd

from ...project.fabric import ELECTRICITY
from .fuel import Draw
from .moisture import COIL_LEAVING_C
from .system import LEAST_K, Airflow, AirSide, AirSystem, Duty, Sources
from .trend_logs import Logged, known_or, quantile

_IDLING_FAN_SHARE = 0.05
_CYCLING_LEVELS = 6
_WARMEST_SUPPLY_C = 20.0
_OPENED = 1.1
"""Past this multiple of its minimum, a box or the outdoor air damper has opened."""


class VavReheat(AirSystem):
    label = "VAV with reheat"
    summary = "The zones share one air handler. Each reheats at its heating COP under Equipment."
    heating_label = "Central heating coil"
    steady_air_label = "Minimum flow"
    own_keys = ("minimum_flow_share",)
    usual_fan_w_per_l_per_s = 1.88
    usual_supply_c: ClassVar = {10.0: 16.0, 16.0: COIL_LEAVING_C}

    def steady_air(self, outdoor_c: np.ndarray) -> Airflow:
        return Airflow(self.fan_on * self.minimum, self.cold_c, np.zeros(1))

    def air_side(self, load_kw: np.ndarray, zone_c: np.ndarray, outdoor_c: np.ndarray) -> AirSide:
        """Boxes open beyond their minimum to cool, and reheat at it. Off schedule, they open on demand."""
        total = self.by_coil
        heating, cooling, above_k = load_kw.clip(0), (-load_kw).clip(0), zone_c - self.cold_c
        carrying = np.minimum(self.minimum, heating / self.warm_k) * (1 - self.fan_on)
        least = self.fan_on * self.minimum + carrying
        flows = least + cooling / above_k.clip(LEAST_K)
        flow = total(flows)
        return_c = total(flows * zone_c) / flow.clip(1e-9)
        running = np.maximum(self.fan_on, (flow / total(self.minimum).clip(1e-9)).clip(max=1))
        outdoor_air = np.minimum(flow, running * total(self.ventilation))
        speed = flow / running.clip(1e-9) / self.design.sum()
        # Past its design airflow a fan was evidently larger than assumed, so its power grows only in step.
        power = _IDLING_FAN_SHARE + (1 - _IDLING_FAN_SHARE) * np.minimum(speed**3, speed)
        fan_kw = running * self.fan_kw.sum() * power
        return AirSide(
            coil_kw=outdoor_air * (return_c - outdoor_c) - total(least * above_k + cooling) - fan_kw,
            fan_kw=fan_kw,
            flow=flow,
            outdoor_air=outdoor_air,
            return_c=return_c,
            reheat_kw=(heating + carrying * above_k).clip(0),
        )

    def by_coil(self, by_zone: np.ndarray) -> np.ndarray:
        return by_zone.sum(axis=-1, keepdims=True)

    def draws(self, duty: Duty, load_kw: np.ndarray, outdoor_c: np.ndarray, sources: Sources) -> list[Draw]:
        # The coil's COP is its zones', each in proportion to the cooling that it asks for.
        asked = (-load_kw).clip(0) + self.fan_on * self.minimum + 1e-12
        per_kw = np.average(1 / sources.cooling.cop, axis=1, weights=asked)[:, None]
        account, cooling_fuel = sources.central.accounts, str(sources.cooling.fuels[0])
        return [
            *sources.heating.draws("reheat", duty.reheat),
            *sources.central.draws("heating", duty.heating),
            Draw("cooling", cooling_fuel, account, duty.cooling * per_kw),
            Draw("drying", cooling_fuel, account, duty.drying * per_kw),
            Draw("fans", ELECTRICITY, account, duty.fan),
        ]

    def fuels(self, building_heating_fuel: str) -> set[str]:
        return {ELECTRICITY, self.table.heating_fuel or building_heating_fuel}

    def as_trended(self, logged: Logged, outdoor_c: np.ndarray) -> Self:
        running, share = logged.running, self.table.minimum_flow_share
        scheduled = running & (self.fan_on > 0)
        least = quantile(logged.flow, scheduled if scheduled.any() else running, 0.1)
        sized = self.resized(np.maximum(quantile(logged.flow, running, 0.995), least / (share or 1)))
        # Off its schedule, a fan that one zone starts sends the minimum flow to them all.
        cycling = pd.DataFrame((logged.flow / least).clip(0, 1)).median(axis=1).to_numpy()[:, None]
        fan_on = known_or(np.floor(cycling * _CYCLING_LEVELS + 0.6) / _CYCLING_LEVELS, self.fan_on)
        entering_c = logged.supply_c - known_or(logged.reheat_kw / logged.flow.clip(1e-9), 0)
        coldest_c = pd.DataFrame(np.where(running, entering_c, np.nan)).min(axis=1).to_numpy()[:, None]
        # Where every box may be reheating, even the coldest of them says nothing of the air handler.
        cold_c = known_or(logged.handler_supply_c, np.where(coldest_c < _WARMEST_SUPPLY_C, coldest_c, np.nan))
        outdoor_air = logged.handler_outdoor_air / np.where(fan_on > 0, fan_on, np.nan)
        ventilation, economizer = self.ventilation, self.economizer
        if self.table.economizer:
            # In the cold, free cooling can need less outdoor air than the ventilation brings.
            opened = outdoor_air > _OPENED * self.by_coil(ventilation)
            economizer = np.where(np.isnan(outdoor_air), economizer, opened | (outdoor_c < self.cold_c))
        else:
            ventilation = known_or(outdoor_air * sized.design / sized.design.sum(), ventilation)
        return replace(
            sized,
            minimum=known_or(least, self.minimum),
            fan_on=fan_on,
            cold_c=known_or(np.where(fan_on > 0, cold_c, np.nan), self.cold_c),
            ventilation=ventilation,
            economizer=economizer,
        )

    def logged_load_kw(self, logged: Logged, resting: np.ndarray, outdoor_c: np.ndarray) -> np.ndarray:
        warmed_kw = logged.zeroed(logged.flow * (logged.supply_c - self.cold_c), resting)
        # With its airflow alone, a box that has opened is taken to be cooling.
        opened = logged.flow > _OPENED * self.minimum
        reheat_kw = known_or(known_or(logged.reheat_kw, warmed_kw), np.where(opened, 0.0, np.nan))
        return reheat_kw - (logged.flow - self.minimum).clip(0) * (logged.zone_c - self.cold_c)
