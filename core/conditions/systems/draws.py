"""The one function from zone loads to each fuel's input, for simulation, correction and the fit alike."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from ...hvac.systems import AirSystem
from ...hvac.systems.fuel import Draw, Source, along
from ...hvac.systems.moisture import LATENT_SHARE_OF_GAINS
from ...hvac.systems.system import Sources
from ..equipment import Service, cop_at, in_each_zone

if TYPE_CHECKING:
    from ..steps import Conditions

_COOLING_INPUT = {20.0: 0.775, 35.0: 1.0, 50.0: 1.3}
"""Shares of the rated input, by outdoor temperature."""


@dataclass(frozen=True)
class Inputs:
    draws: tuple[Draw, ...]
    shape: tuple[int, int]
    """Steps, and the accounts of `Systems.accounts`."""

    def kw(self, fuel: str | None = None, use: str | None = None) -> np.ndarray:
        """By step and account: of every fuel and use, or only the one given."""
        total = np.zeros(self.shape)
        for draw in self.draws:
            if fuel in (None, draw.fuel) and use in (None, draw.use):
                total[:, draw.accounts] += draw.kw
        return total

    @property
    def fuels(self) -> list[str]:
        return list(dict.fromkeys(draw.fuel for draw in self.draws))


def inputs(conditions: Conditions, load_kw: np.ndarray, zone_c: np.ndarray) -> Inputs:
    """Fuel for these loads and mean temperatures, by step and zone. Outside a system it is load ÷ COP."""
    systems, outdoor_c = conditions.systems, conditions.outdoor_c[:, None]
    plain, accounts = np.flatnonzero(~systems.served), np.array(systems.accounts)
    draws = [
        *_source(conditions.heating, plain).draws("heating", load_kw[:, plain].clip(0)),
        *_source(conditions.cooling, plain).draws("cooling", (-load_kw[:, plain]).clip(0)),
    ]
    constant = np.array(
        [not isinstance(cop, tuple) for cop in in_each_zone(conditions.project, "cooling_cop")]
    )
    for system in systems.described:
        zones = system.zones
        moisture_kw = LATENT_SHARE_OF_GAINS * conditions.internal_gains_kw[:, zones].clip(0)
        duty = system.duty(load_kw[:, zones], zone_c[:, zones], outdoor_c, moisture_kw)
        # A constant COP that has to cover moisture too is a rating, at 35 °C outdoors. Milder air helps it.
        off_rating = np.where(constant[zones] & system.table.latent_load, along(_COOLING_INPUT, outdoor_c), 1)
        cooling = _source(conditions.cooling, zones)
        sources = Sources(
            heating=_source(conditions.heating, zones),
            cooling=replace(cooling, cop=cooling.cop / off_rating),
            central=_central_coil(conditions, system, np.flatnonzero(accounts == system.table.name)),
        )
        draws += system.draws(duty, load_kw[:, zones], outdoor_c, sources)
    return Inputs(tuple(draws), (len(load_kw), len(accounts)))


def _source(service: Service, zones: np.ndarray) -> Source:
    return Source(zones, np.array(service.fuel)[zones], service.cop[:, zones])


def _central_coil(conditions: Conditions, system: AirSystem, account: np.ndarray) -> Source:
    table, project, equipment = system.table, conditions.project, conditions.project.equipment
    cop = cop_at(table.heating_cop or equipment.heating_cop, conditions.outdoor_c, equipment.min_cop)
    fuel = table.heating_fuel or equipment.heating_fuel
    return Source(account, np.array([fuel]), cop[:, None] * project.factors.heating_cop)
