"""The project's systems and ventilation in each step. Airflows are heat capacity flows, in kW/K."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...building.network import AIR_KWH_PER_M3K, Air
from ...building.surfaces import Building
from ...project.schedules import sample
from ...project.schema import Project
from ...project.systems import System
from ..design_load import leakage
from ..timeline import Timeline
from ..weather.outdoors import Outdoors
from .moisture import COIL_LEAVING_C, dampness_k, dew_point_from_nights
from .sizing import sized_airflow

USUAL_FAN_W_PER_L_PER_S = {"single_zone": 1.16, "vav_reheat": 1.88}
_WARM_SUPPLY_K, _ROOM_C = 19.0, 24.0
_SUPPLY_RESET_C = {10.0: 16.0, 16.0: COIL_LEAVING_C}
"""By outdoor temperature."""
_ECONOMIZER_LIMIT_C = (70 - 32) / 1.8
_LEAST_AIR_CHANGES = 0.1
"""A sealed zone's moisture would all reach the coil the moment that it ran."""


@dataclass(frozen=True)
class AirSystem:
    """One entry of `[[systems]]`. Arrays broadcast to steps × its zones."""

    table: System
    zones: np.ndarray
    """Their positions in the project. Zones without a thermostat are left out."""
    design: np.ndarray
    minimum: np.ndarray
    """What a VAV box lets through while the fan is on."""
    ventilation: np.ndarray
    leakage: np.ndarray
    fan_on: np.ndarray
    economizer: np.ndarray
    """Whether the outdoor air damper may open beyond the ventilation."""
    fan_kw: np.ndarray
    """Each zone's part, at the design airflow."""
    cold_c: np.ndarray
    """An air handler's supply air."""
    warm_k: np.ndarray
    cool_k: np.ndarray
    """Supply air against the room, while a fan runs off its schedule to heat, or a unit's to cool."""
    dampness_k: np.ndarray
    """Of outdoor air; see `moisture`."""


@dataclass(frozen=True)
class Airflow:
    """Air that reaches each zone whatever its thermostat asks for, by step and zone. Loads come on top."""

    conductance: np.ndarray
    temperature_c: np.ndarray
    fan_heat_kw: np.ndarray

    def heat_kw(self, zone_c: np.ndarray, zones: np.ndarray | slice = slice(None)) -> np.ndarray:
        return (
            self.conductance[:, zones] * (self.temperature_c[:, zones] - zone_c) + self.fan_heat_kw[:, zones]
        )


@dataclass(frozen=True)
class Systems:
    zone_names: tuple[str, ...]
    described: tuple[AirSystem, ...] = ()
    ventilation: np.ndarray | None = None
    """By step and zone, as stated. None where no zone has any."""

    @property
    def accounts(self) -> list[str]:
        """What fuel is booked to: each zone, then each air handler."""
        return [*self.zone_names, *(system.table.name for system in self.described if system.table.shared)]

    @property
    def served(self) -> np.ndarray:
        """Whether each zone is in a system."""
        inside = np.zeros(len(self.zone_names), dtype=bool)
        for system in self.described:
            inside[system.zones] = True
        return inside

    def accounts_of(self, zones: tuple[str, ...]) -> np.ndarray:
        """Whether a meter on these zones sees each account. It sees an air handler that serves no others."""
        inside = np.isin(self.zone_names, zones)
        handlers = [inside[system.zones].all() for system in self.described if system.table.shared]
        return np.append(inside, np.array(handlers, dtype=bool))

    def airflow(self, outdoor_c: np.ndarray) -> Airflow | None:
        if self.ventilation is None:
            return None
        conductance, fan_heat = self.ventilation.copy(), np.zeros(self.ventilation.shape)
        temperature = np.repeat(outdoor_c[:, None], len(self.zone_names), axis=1)
        for system in self.described:
            if system.table.shared:
                conductance[:, system.zones] = system.fan_on * system.minimum
                temperature[:, system.zones] = system.cold_c
            else:
                conductance[:, system.zones] = system.fan_on * system.ventilation
                fan_heat[:, system.zones] = system.fan_on * system.fan_kw
        return Airflow(conductance, temperature, fan_heat)


def kw_per_k_of_l_per_s(project: Project) -> float:
    """Of room air at the site."""
    return 3.6 * AIR_KWH_PER_M3K * Air(elevation_m=project.envelope.elevation_m).density_ratio(20.0)


def _supply_c(table: System, clock: pd.DatetimeIndex, outdoor_c: np.ndarray) -> np.ndarray:
    if table.supply_temperature_c is None and table.shared:
        return np.interp(outdoor_c, list(_SUPPLY_RESET_C), list(_SUPPLY_RESET_C.values()))
    return sample(table.supply_temperature_c or COIL_LEAVING_C, clock)


def systems_of(project: Project, building: Building, timeline: Timeline, outdoors: Outdoors) -> Systems:
    names, clock = tuple(project.zone_names), timeline.clock[:-1]
    if not project.systems and not any(zone.ventilation_l_per_s for zone in project.zones):
        return Systems(names)
    per_litre = kw_per_k_of_l_per_s(project)
    for_copies = per_litre * np.array([zone.multiplier for zone in project.zones])
    ventilation = for_copies * np.column_stack(
        [sample(zone.ventilation_l_per_s, clock) for zone in project.zones]
    )
    stated = for_copies * np.array([zone.supply_l_per_s for zone in project.zones], dtype=float)
    design = np.where(np.isnan(stated), sized_airflow(project, building), stated)
    design = np.maximum(design, ventilation.max(axis=0)).clip(1e-6)
    leaks = leakage(project, building, _LEAST_AIR_CHANGES)
    weather_dew_c = outdoors.dew_point_c
    if weather_dew_c is None:
        weather_dew_c = dew_point_from_nights(outdoors.temperature_c, timeline.step_hours)

    def sampled(table: System, zones: np.ndarray) -> AirSystem:
        fan, dew = table.fan_w_per_l_per_s, table.outdoor_dew_point_c
        fan = USUAL_FAN_W_PER_L_PER_S[table.kind] if fan is None else fan
        cold_c = _supply_c(table, clock, outdoors.temperature_c)[:, None]
        return AirSystem(
            table,
            zones,
            design=design[zones],
            minimum=np.maximum(table.minimum_flow_share * design[zones], ventilation[:, zones]),
            ventilation=ventilation[:, zones],
            leakage=leaks[zones],
            fan_on=sample(table.fan_on, clock)[:, None],
            economizer=table.economizer & (outdoors.temperature_c[:, None] < _ECONOMIZER_LIMIT_C),
            fan_kw=design[zones] / per_litre * fan / 1000,
            cold_c=cold_c,
            warm_k=np.array(_WARM_SUPPLY_K),
            cool_k=_ROOM_C - cold_c,
            dampness_k=dampness_k(weather_dew_c if dew is None else sample(dew, clock))[:, None],
        )

    equipped = np.array([zone.equipped for zone in project.zones])
    members = [np.flatnonzero(np.isin(names, table.zones) & equipped) for table in project.systems]
    pairs = zip(project.systems, members, strict=True)
    return Systems(names, tuple(sampled(table, zones) for table, zones in pairs if len(zones)), ventilation)
