"""What every kind of air system provides. Airflows are heat capacity flows, in kW/K.

A load is what a thermostat adds to the system's steady air. All of a fan's power ends up in its air.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from ...project.systems import System
from .fuel import Draw, Source
from .moisture import COIL_LEAVING_C, latent_kw
from .trend_logs import Logged, known_or

LEAST_K = 2.0
"""Supply air this close to the room's temperature still counts as able to meet a load."""


@dataclass(frozen=True)
class Airflow:
    """Air that reaches each zone whatever its thermostat asks for, by step and zone. Loads come on top."""

    conductance: np.ndarray
    temperature_c: np.ndarray
    fan_heat_kw: np.ndarray

    def heat_kw(self, zone_c: np.ndarray) -> np.ndarray:
        return self.conductance * (self.temperature_c - zone_c) + self.fan_heat_kw


class AirSide(NamedTuple):
    """By step and coil: a column for each unit, or one for an air handler."""

    coil_kw: np.ndarray
    """Heating is positive. It is what the coil would have to give without an economizer."""
    fan_kw: np.ndarray
    flow: np.ndarray
    outdoor_air: np.ndarray
    return_c: np.ndarray
    reheat_kw: np.ndarray
    """By step and zone."""


@dataclass(frozen=True)
class Duty:
    """By step and coil, as `AirSide`. In kW, and kW/K for airflows."""

    heating: np.ndarray
    cooling: np.ndarray
    """Sensible."""
    drying: np.ndarray
    fan: np.ndarray
    flow: np.ndarray
    outdoor_air: np.ndarray
    return_c: np.ndarray
    reheat: np.ndarray
    """By step and zone."""


class Sources(NamedTuple):
    """What a system may draw on."""

    heating: Source
    cooling: Source
    """These two are its zones' own."""
    central: Source
    """Its air handler's heating coil. Without an air handler it has no account."""


@dataclass(frozen=True)
class AirSystem(ABC):
    """One entry of `[[systems]]`. Arrays broadcast to steps × its zones, and `outdoor_c` is a column."""

    label: ClassVar[str]
    summary: ClassVar[str]
    heating_label: ClassVar[str]
    steady_air_label: ClassVar[str]
    own_keys: ClassVar[tuple[str, ...]]
    """The keys of `System` that only this kind reads."""
    usual_fan_w_per_l_per_s: ClassVar[float]
    usual_supply_c: ClassVar[dict[float, float]]
    """While cooling, by outdoor temperature."""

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

    @abstractmethod
    def steady_air(self, outdoor_c: np.ndarray) -> Airflow: ...

    @abstractmethod
    def air_side(self, load_kw: np.ndarray, zone_c: np.ndarray, outdoor_c: np.ndarray) -> AirSide: ...

    @abstractmethod
    def by_coil(self, by_zone: np.ndarray) -> np.ndarray:
        """Summed over the zones that each coil serves."""

    @abstractmethod
    def draws(
        self, duty: Duty, load_kw: np.ndarray, outdoor_c: np.ndarray, sources: Sources
    ) -> list[Draw]: ...

    @abstractmethod
    def fuels(self, building_heating_fuel: str) -> set[str]:
        """Those that it may draw besides its zones' own."""

    @abstractmethod
    def as_trended(self, logged: Logged, outdoor_c: np.ndarray) -> Self:
        """As its trend logs show it, in place of what was stated or assumed."""

    @abstractmethod
    def logged_load_kw(self, logged: Logged, resting: np.ndarray, outdoor_c: np.ndarray) -> np.ndarray:
        """Each zone's load, from the air that it was logged to get. `resting` thermostats ask for none."""

    def off_schedule(self, logged: Logged) -> np.ndarray:
        """The zones whose own fan often rested when it should have run throughout."""
        return self.zones[:0]

    def duty(
        self, load_kw: np.ndarray, zone_c: np.ndarray, outdoor_c: np.ndarray, moisture_kw: np.ndarray
    ) -> Duty:
        """From the zones' loads to the heat at each coil and the power of each fan."""
        coil, fan, flow, outdoor_air, return_c, reheat = self.air_side(load_kw, zone_c, outdoor_c)
        cooling, cooler_by = (-coil).clip(0), return_c - outdoor_c
        free = np.minimum(cooling, (flow - outdoor_air) * cooler_by.clip(0)) * self.economizer
        cooling, outdoor_air = cooling - free, outdoor_air + free / cooler_by.clip(1e-9)
        drying = np.zeros(cooling.shape)
        if self.table.latent_load:
            mixed_c = return_c - cooler_by * outdoor_air / flow.clip(1e-9)
            chilled = np.minimum(flow, cooling / (mixed_c - COIL_LEAVING_C).clip(LEAST_K))
            leakage, sources_kw = self.by_coil(self.leakage), self.by_coil(moisture_kw)
            drying = latent_kw(chilled, flow, outdoor_air, leakage, self.dampness_k, sources_kw)
        return Duty(coil.clip(0), cooling, drying, fan, flow, outdoor_air, return_c, reheat)

    def resized(self, design: np.ndarray) -> Self:
        """NaN keeps a zone's design airflow."""
        design = known_or(design, self.design)
        return replace(self, design=design, fan_kw=self.fan_kw * design / self.design)
