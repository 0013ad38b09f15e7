"""Heating and cooling equipment: what it is set to, what it can deliver, and what it draws."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pandas as pd

from ..building.surfaces import Building
from ..hvac.emitters import emitter_of
from ..project.fabric import Cop
from ..project.schedules import sample
from ..project.schema import Project
from .design_load import design_heating_kw


@dataclass(frozen=True)
class Service:
    """Heating, or cooling, in every zone. Arrays are by step and zone, or by zone."""

    setpoint_c: np.ndarray
    """NaN where a zone has no such equipment."""
    capacity_kw: np.ndarray
    """Zero without equipment, infinite without a stated limit or a proportional band."""
    cop: np.ndarray
    fuel: tuple[str, ...]
    band_k: np.ndarray
    """The proportional band, whose middle is the setpoint. Zero where that is held exactly."""

    @property
    def droop_k_per_kw(self) -> np.ndarray:
        """How far the temperature must fall for each kW more."""
        return np.divide(self.band_k, self.capacity_kw, out=0 * self.band_k, where=self.capacity_kw > 0)

    @property
    def installed(self) -> np.ndarray:
        return ~np.isnan(self.setpoint_c[0])


def service(
    project: Project, kind: Literal["heating", "cooling"], clock: pd.DatetimeIndex, outdoor_c: np.ndarray
) -> Service:
    setpoints = np.full((len(clock), len(project.zones)), np.nan)
    capacity = np.zeros(len(project.zones))
    for column, zone in enumerate(project.zones):
        if zone.heats if kind == "heating" else zone.cools:
            setpoints[:, column] = sample(getattr(zone, f"{kind}_setpoint_c"), clock)
            stated = getattr(zone, f"{kind}_capacity_kw")
            capacity[column] = np.inf if stated is None else stated * zone.multiplier
    fuels = tuple(in_each_zone(project, f"{kind}_fuel"))
    return Service(setpoints, capacity, zone_cops(project, kind, outdoor_c), fuels, np.zeros(len(fuels)))


def with_bands(heating: Service, project: Project, building: Building, outdoor_c: np.ndarray) -> Service:
    band_k, capacity_kw = valves(project, building, outdoor_c.min())
    return replace(heating, capacity_kw=np.where(band_k > 0, capacity_kw, heating.capacity_kw), band_k=band_k)


def valves(project: Project, building: Building, coldest_c: float = np.inf) -> tuple[np.ndarray, np.ndarray]:
    """Each zone's proportional band, and the heating capacity that it spans: stated, or the design load."""
    band_k = np.array([emitter_of(zone).band_k for zone in project.zones])
    stated_kw = np.array([zone.heating_capacity_kw for zone in project.zones], dtype=float)
    stated_kw *= [zone.multiplier for zone in project.zones]
    if not band_k.any():
        return band_k, stated_kw
    return band_k, np.where(np.isnan(stated_kw), design_heating_kw(project, building, coldest_c), stated_kw)


def in_each_zone(project: Project, key: str) -> list[Any]:
    """A fuel or a COP: the zone's own, else that of its single-zone system, else the building's."""
    return [own or getattr(project.equipment, key) for own in project.own_equipment(key)]


def zone_cops(project: Project, kind: Literal["heating", "cooling"], outdoor_c: np.ndarray) -> np.ndarray:
    curves = in_each_zone(project, f"{kind}_cop")
    values = {curve: cop_at(curve, outdoor_c, project.equipment.min_cop) for curve in set(curves)}
    return np.column_stack([values[curve] for curve in curves]) * getattr(project.factors, f"{kind}_cop")


def cop_at(cop: Cop, outdoor_c: np.ndarray, floor: float) -> np.ndarray:
    """Linear between the points and beyond them. The floor never lifts a COP that was stated lower."""
    if not isinstance(cop, tuple):
        return np.full(len(outdoor_c), float(cop))
    temperatures, values = np.array(cop).T
    if len(cop) == 1:
        return np.full(len(outdoor_c), values[0])
    segment = np.searchsorted(temperatures, outdoor_c).clip(1, len(cop) - 1) - 1
    slope = np.diff(values) / np.diff(temperatures)
    line = values[segment] + slope[segment] * (outdoor_c - temperatures[segment])
    return np.maximum(line, min(floor, values.min()))
