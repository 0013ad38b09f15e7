"""The project's systems and ventilation in each step. Airflows are heat capacity flows, in kW/K."""

from dataclasses import dataclass

import numpy as np

from ...building.network import AIR_KWH_PER_M3K, Air
from ...building.surfaces import Building
from ...hvac.systems import SYSTEMS, AirSystem
from ...hvac.systems.fuel import along
from ...hvac.systems.moisture import dampness_k, dew_point_from_nights
from ...hvac.systems.system import Airflow
from ...project.schedules import sample
from ...project.schema import Project
from ...project.systems import System
from ..design_load import leakage
from ..timeline import Timeline
from ..weather.outdoors import Outdoors
from .sizing import sized_airflow

_WARM_SUPPLY_K, _ROOM_C = 19.0, 24.0
_ECONOMIZER_LIMIT_C = (70 - 32) / 1.8
_LEAST_AIR_CHANGES = 0.1
"""A sealed zone's moisture would all reach the coil the moment that it ran."""


@dataclass(frozen=True)
class Systems:
    zone_names: tuple[str, ...]
    described: tuple[AirSystem, ...] = ()
    ventilation: np.ndarray | None = None
    """By step and zone, as stated. None where no zone has any."""

    @property
    def air_handlers(self) -> list[AirSystem]:
        """The systems whose coils and fan belong to no one zone."""
        return [system for system in self.described if system.table.shared]

    @property
    def accounts(self) -> list[str]:
        """What fuel is booked to: each zone, then each air handler."""
        return [*self.zone_names, *(system.table.name for system in self.air_handlers)]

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
        handlers = [inside[system.zones].all() for system in self.air_handlers]
        return np.append(inside, np.array(handlers, dtype=bool))

    def airflow(self, outdoor_c: np.ndarray) -> Airflow | None:
        if self.ventilation is None:
            return None
        conductance, fan_heat = self.ventilation.copy(), np.zeros(self.ventilation.shape)
        temperature = np.repeat(outdoor_c[:, None], len(self.zone_names), axis=1)
        for system in self.described:
            steady = system.steady_air(outdoor_c[:, None])
            conductance[:, system.zones] = steady.conductance
            temperature[:, system.zones] = steady.temperature_c
            fan_heat[:, system.zones] = steady.fan_heat_kw
        return Airflow(conductance, temperature, fan_heat)


def kw_per_k_of_l_per_s(project: Project) -> float:
    """Of room air at the site."""
    return 3.6 * AIR_KWH_PER_M3K * Air(elevation_m=project.envelope.elevation_m).density_ratio(20.0)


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
        kind, supply_c = SYSTEMS[table.kind], table.supply_temperature_c
        fan = kind.usual_fan_w_per_l_per_s if fan is None else fan
        usual_c = along(kind.usual_supply_c, outdoors.temperature_c)
        cold_c = (usual_c if supply_c is None else sample(supply_c, clock))[:, None]
        return kind(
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
